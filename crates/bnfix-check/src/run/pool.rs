//! Threads that each test every block of points. A solver cannot move between threads, so each thread
//! makes its own share of the test, and keeps it.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use bnfix_network::States;

use crate::Error;

/// One share of a test: whether all of some points pass it.
pub(crate) type Share = Box<dyn FnMut(&States) -> Result<bool, Error>>;

/// Invariant: each share is with one helper or in `own`, and a block passes only if all say so.
pub(crate) struct Pool {
    own: Vec<Share>,
    helpers: Vec<Helper>,
}

/// A thread that ends when this is dropped.
struct Helper {
    blocks: Sender<Arc<States>>,
    verdicts: Receiver<Result<bool, Error>>,
}

impl Pool {
    pub(crate) fn new(
        shares: usize,
        make: impl Fn(usize) -> Share + Clone + Send + 'static,
    ) -> Self {
        let (mut kept, mut helpers) = (vec![0], Vec::new());
        for index in 1..shares {
            let ((blocks, inbox), (outbox, verdicts)) = (mpsc::channel(), mpsc::channel());
            let make = make.clone();
            let serve = move || {
                let mut share = make(index);
                let _ = inbox.iter().try_for_each(|block: Arc<States>| outbox.send(share(&block)));
            };
            match thread::Builder::new().spawn(serve) {
                Ok(_) => helpers.push(Helper { blocks, verdicts }),
                Err(_) => kept.push(index),
            }
        }
        Self { own: kept.into_iter().map(make).collect(), helpers }
    }

    pub(crate) fn all_pass(&mut self, states: &States) -> Result<bool, Error> {
        let gone = || Error::bad_proof("a thread of the checker ended without an answer");
        let mut block = None;
        for helper in &self.helpers {
            // A helper that is gone shows below.
            let _ =
                helper.blocks.send(block.get_or_insert_with(|| Arc::new(states.clone())).clone());
        }
        // Every verdict is collected before any is acted on, so that none is left for the next block.
        let own = self.own.iter_mut().map(|share| share(states));
        let others =
            self.helpers.iter().map(|helper| helper.verdicts.recv().map_err(|_| gone())?);
        let verdicts: Vec<_> = own.chain(others).collect();
        verdicts.into_iter().try_fold(true, |all, verdict| Ok(verdict? && all))
    }
}
