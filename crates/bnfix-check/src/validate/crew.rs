//! Validating on several threads. A solver cannot move between threads, so each thread keeps its
//! own share of the constraints, and all of them look at every block.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use bnfix_network::{Network, States};

use super::Validator;
use super::group::contradiction;
use crate::{Error, Options, tuning};

/// Invariant: each share is with one helper or in `own`, and a block passes only if all say so.
pub(crate) struct Crew {
    own: Vec<Validator>,
    helpers: Vec<Helper>,
}

/// A thread that ends when this is dropped.
struct Helper {
    blocks: Sender<Arc<States>>,
    verdicts: Receiver<Result<bool, Error>>,
}

impl Crew {
    pub(crate) fn new(network: &Arc<Network>, options: &Options) -> Self {
        let shares =
            options.thread_count().min(1 + network.node_count() / tuning::NODES_PER_THREAD);
        let (mut kept, mut helpers) = (vec![0], Vec::new());
        for index in 1..shares {
            let (network, stop) = (network.clone(), options.stop.clone());
            let ((blocks, inbox), (outbox, verdicts)) = (mpsc::channel(), mpsc::channel());
            let serve = move || {
                let mut validator = Validator::share(&network, index, shares, &stop);
                let _ = inbox
                    .iter()
                    .try_for_each(|block: Arc<States>| outbox.send(validator.all_pass(&block)));
            };
            match thread::Builder::new().spawn(serve) {
                Ok(_) => helpers.push(Helper { blocks, verdicts }),
                Err(_) => kept.push(index),
            }
        }
        let share = |index| Validator::share(network, index, shares, &options.stop);
        Self { own: kept.into_iter().map(share).collect(), helpers }
    }

    /// Fails with the first of `states` that is not fixed.
    pub(crate) fn check_all(&mut self, network: &Network, states: &States) -> Result<(), Error> {
        let gone = || Error::bad_proof("a thread of the checker ended without an answer");
        if !self.helpers.is_empty() {
            let block = Arc::new(states.clone());
            // A helper that is gone shows below.
            self.helpers.iter().for_each(|helper| drop(helper.blocks.send(block.clone())));
        }
        // Every verdict is collected before any is acted on, so that none is left for the next block.
        let mut verdicts: Vec<_> = self.own.iter_mut().map(|own| own.all_pass(states)).collect();
        verdicts
            .extend(self.helpers.iter().map(|helper| helper.verdicts.recv().map_err(|_| gone())?));
        if verdicts.into_iter().collect::<Result<Vec<bool>, Error>>()?.contains(&false) {
            // One validator of all constraints names the same fault whatever the threads.
            Validator::new(network, &self.own[0].stop).check_all(network, states)?;
            return Err(contradiction());
        }
        Ok(())
    }
}
