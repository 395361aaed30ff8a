//! The cross-check of a list of fixed points.

mod compact;
pub(crate) mod diagram;
mod distinct;
mod export;
pub(crate) mod partition;
pub(crate) mod prove;
mod scratch;
pub(crate) mod store;

use std::fmt;
use std::sync::Arc;

use bnfix_network::{Network, States, Stop, VarId};
use varisat::CnfFormula;

use crate::both::both;
use crate::validate::crew::Crew;
use crate::{CountProof, Disagreement, Error, Options, check_count, count_exhaustively, tuning};
use partition::{Partitions, Step};
use store::Store;

/// A way for [`ListChecker::prove_complete_by`] to find the number of fixed points. Nothing in it
/// is trusted.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Counting<'a> {
    /// By [`check_count`] of this proof.
    Replay(&'a CountProof),
    /// By [`count_exhaustively`] with this hint.
    Exhaustive(&'a [VarId]),
}

/// Checks a list of fixed points as it streams by, in any order and in bounded memory.
///
/// It holds SAT solvers, which cannot move to another thread.
pub struct ListChecker {
    pub(crate) network: Arc<Network>,
    pub(crate) options: Options,
    pub(crate) store: Store,
    /// Made for the first point, since many lists have none.
    crew: Option<Crew>,
}

impl fmt::Debug for ListChecker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ListChecker").field("points", &self.store.len()).finish_non_exhaustive()
    }
}

impl ListChecker {
    /// A checker that has seen no point yet.
    pub fn new(network: &Network, options: &Options) -> Self {
        Self {
            network: Arc::new(network.clone()),
            options: options.clone(),
            store: Store::new(network.len(), options.memory),
            crew: None,
        }
    }

    /// Shows that each of `points` is fixed, and adds them to the list.
    ///
    /// # Errors
    /// As [`Self::validate_samples`], in which case none is added, or if the temporary file fails.
    pub fn validate(&mut self, points: &States) -> Result<(), Error> {
        self.validate_samples(points)?;
        Ok(self.store.push(points.words())?)
    }

    /// Shows that each of `points` is fixed. They may repeat, and are not added to the list.
    ///
    /// # Errors
    /// With the first point that is not fixed; if the width is not the network's; if stopped.
    pub fn validate_samples(&mut self, points: &States) -> Result<(), Error> {
        let (found, expected) = (points.width(), self.network.len());
        if found != expected {
            let cause = format!("states of {found} variables for a network of {expected}");
            return Err(Error::Invalid(cause));
        }
        if points.is_empty() {
            return Ok(());
        }
        let crew = self.crew.get_or_insert_with(|| Crew::new(&self.network, &self.options));
        crew.check_all(&self.network, points)
    }

    /// Shows that no point of a partial list is repeated, and returns their number.
    ///
    /// # Errors
    /// With a repeated point; if stopped; if a temporary file fails.
    pub fn prove_distinct(self) -> Result<u64, Error> {
        distinct::prove(&self.network, &self.store, &self.options)?;
        Ok(self.store.len())
    }

    /// Proves that no fixed point is missing or repeated, and returns their number.
    ///
    /// # Errors
    /// With a missing or repeated point; if stopped; if a temporary file fails.
    pub fn prove_complete(self) -> Result<u64, Error> {
        let (base, splits) = compact::fixed_points(&self.network);
        self.refute(&base, &splits, false, |_, _| Ok(()))
    }

    /// [`Self::prove_complete`] by counting, which is often far quicker: fixed points that are all
    /// different, and as many as there are, leave none out. If `counting` gives no number, or
    /// another one, this goes on as that method does, which finds the point that is missing.
    ///
    /// # Errors
    /// As [`Self::prove_complete`], or if a proof of the count does not hold.
    pub fn prove_complete_by(self, counting: Counting<'_>) -> Result<u64, Error> {
        let Self { network, options, store, .. } = &self;
        let count = |stop: &_| {
            let options = &options.clone().with_stop(Stop::clone(stop));
            match counting {
                Counting::Replay(proof) => check_count(network, proof, options).map(Some),
                Counting::Exhaustive(fvs) => {
                    Ok(count_exhaustively(network, fvs, options)?.map(Into::into))
                }
            }
        };
        let is_long = options.thread_count() > 1 && store.len() > tuning::POINTS_FOR_A_THREAD;
        let ((), count) =
            both(is_long, &options.stop, |_| distinct::prove(network, store, options), count)?;
        let len = store.len();
        match count {
            Some(count) if count == len.into() => Ok(len),
            Some(count) => {
                self.prove_complete()?;
                Err(Error::bad_proof(format!(
                    "it counts {count} fixed points, where there are {len}"
                )))
            }
            None => self.prove_complete(),
        }
    }

    /// Proves that the list holds every model of `base`, the network's clauses. `visit` sees each
    /// step, and each refutation if `keep_proofs`.
    pub(crate) fn refute(
        self,
        base: &CnfFormula,
        splits: &[VarId],
        keep_proofs: bool,
        mut visit: impl FnMut(&Step, Option<prove::Drat>) -> Result<(), Error>,
    ) -> Result<u64, Error> {
        let Self { network, options, store, crew } = self;
        drop(crew);
        let len = store.len();
        let mut partitions = Partitions::new(&network, store, &options);
        partitions.splits = splits;
        loop {
            let batch = prove::next_batch(&mut partitions, base, keep_proofs, &options)?;
            if batch.is_empty() {
                return Ok(len);
            }
            for (step, outcome) in batch {
                if let Some(state) = outcome.missing {
                    return Err(Disagreement::missing(&network, state.view()).into());
                }
                visit(&step, outcome.drat)?;
            }
        }
    }
}
