//! Rewritings of a network, each proved once, for the counts of its mutants and under any filter.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use bnfix_check::internal::mutants::Mutants;
use bnfix_count::internal::{Job, respelled, shared_rewriting};
use bnfix_network::Network;
use bnfix_proof::Rewriting;
use bnfix_work::trial;

use crate::base::{Error, Options, tuning};

/// Each part is made when it is first needed. `network` has to be the same in every call.
#[derive(Debug, Default)]
pub(crate) struct Preparation {
    hint: Mutex<Option<Arc<Rewriting>>>,
    rewritten: Mutex<Option<Arc<Mutants>>>,
    /// For unchecked runs, and for checked ones.
    spelled: [Mutex<Option<Arc<Mutants>>>; 2],
    mutant_work: Mutex<Option<Option<u64>>>,
    asked: AtomicUsize,
}

impl Preparation {
    /// Mutants whose stand-ins the counter can take as they are. An unchecked run needs their proof too, since
    /// that finds which premises each rule has.
    pub(crate) fn rewritten(
        &self,
        network: &Network,
        options: &Options,
    ) -> Result<Arc<Mutants>, Error> {
        self.asked.store(tuning::COUNTS_BEFORE_PREPARING, Ordering::Relaxed);
        once(&self.rewritten, || {
            Ok(Arc::new(Mutants::new(network, &*self.hint(network, options)?, &options.stop)?))
        })
    }

    /// Whether this is past the first few calls. A single question does not repay a preparation.
    pub(crate) fn is_often_asked(&self) -> bool {
        self.asked.fetch_add(1, Ordering::Relaxed) >= tuning::COUNTS_BEFORE_PREPARING
    }

    /// The work that a mutant may take as it is. `None` if the wild type is hard, or does better with the steps
    /// of rewriting that no mutant can share.
    pub(crate) fn mutant_work(
        &self,
        network: &Network,
        options: &Options,
    ) -> Result<Option<u64>, Error> {
        once(&self.mutant_work, || {
            let (hint, mut work) = (self.hint(network, options)?, rewriting_work(network));
            let mut is_quick = as_it_is(&hint.rewritten, false, work, options)?.is_some();
            if !is_quick
                && let Some(job) = Job::plan_if_easy(
                    network,
                    false,
                    tuning::WILD_TYPE_WORK,
                    &options.for_counter(None),
                )?
            {
                work += job.stats().work;
                is_quick = as_it_is(&hint.rewritten, false, work, options)?.is_some();
            }
            Ok(is_quick.then_some(tuning::MUTANT_WORK_FACTOR * work))
        })
    }

    /// Mutants in which each rule is a constant or the function that it was, so that the model's plan fits them.
    pub(crate) fn spelled(
        &self,
        network: &Network,
        options: &Options,
    ) -> Result<Arc<Mutants>, Error> {
        once(&self.spelled[usize::from(options.verify)], || {
            let is_shorter = |new: &Network| {
                tuning::RESPELLING_GAIN * new.node_count() <= network.node_count()
                    && trial::allows("respelling")
            };
            let spelling = Some(respelled(network, &options.for_counter(None))?).filter(is_shorter);
            let spelling = spelling.as_ref().unwrap_or(network);
            let trusted = if options.verify { network } else { spelling };
            Ok(Arc::new(Mutants::new(trusted, &spelling.clone().into(), &options.stop)?))
        })
    }

    fn hint(&self, network: &Network, options: &Options) -> Result<Arc<Rewriting>, Error> {
        once(&self.hint, || Ok(Arc::new(shared_rewriting(network, &options.for_counter(None))?)))
    }
}

/// About the work that rewriting `network` and proving that take as long as.
pub(crate) fn rewriting_work(network: &Network) -> u64 {
    tuning::REWRITING_WORK + tuning::REWRITING_WORK_PER_NODE * network.node_count() as u64
}

/// Other threads wait for the value. After an error, the next call tries again.
fn once<T: Clone>(
    slot: &Mutex<Option<T>>,
    make: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
    let value = slot.take().map_or_else(make, Ok)?;
    Ok(slot.insert(value).clone())
}

/// The finished job of `network` with no rewriting, unless that takes more than `work`.
pub(crate) fn as_it_is(
    network: &Network,
    is_traced: bool,
    work: u64,
    options: &Options,
) -> Result<Option<Job>, Error> {
    let mut limits = options.for_counter(None);
    limits.techniques.simplify = false;
    Ok(Job::plan_if_easy(network, is_traced, work, &limits)?)
}
