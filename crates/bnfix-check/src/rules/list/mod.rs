//! Whole lists.
//!
//! - **Claim:** the points that were given are the fixed points, each once.
//! - **Trusts:** the rule `points`; and either a proved total, or varisat and the rule `equivalence`.
//! - **Sound because** fixed points that are all different, and as many as there are, leave none out. Without
//!   a total, "a fixed point is not listed" is refuted: by the lemmas of a search, or by varisat in each of some
//!   cubes that cover the state space.

mod compact;
mod distinct;
pub(super) mod exclusion;
mod export;
mod lemmas;
pub(crate) mod partition;
pub(crate) mod refute;
pub(crate) mod stored;

use std::fmt;
use std::sync::Arc;

use bnfix_network::{Network, States, Stop, VarId};
use bnfix_proof::Lemmas;
use varisat::CnfFormula;

use super::points;
use crate::kernel::{Listed, Proved, Subject, Total};
use crate::run::{both::both, pool::Pool, store::Store};
use crate::{Disagreement, Error, Options, tuning};
use partition::{Partitions, Step};

/// [`ListChecker::prove`] for a list in memory.
pub fn prove_all<E: From<Error>>(
    network: &Network,
    points: States,
    lemmas: Option<&Lemmas>,
    options: &Options,
    total: impl FnOnce() -> Result<Option<Proved<Total>>, E>,
) -> Result<Proved<States>, E> {
    let mut checker = ListChecker::new(network, options);
    checker.validate(&points)?;
    Ok(checker.prove(lemmas, total)?.hence(points))
}

/// Checks a list of fixed points as it streams by, in any order and in bounded memory.
///
/// It holds SAT solvers, which cannot move to another thread.
pub struct ListChecker {
    pub(crate) network: Arc<Network>,
    pub(crate) options: Options,
    pub(crate) store: Store,
    /// Made for the first point, since many lists have none.
    pool: Option<Pool>,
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
            pool: None,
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
        let pool = self.pool.get_or_insert_with(|| points::pool(&self.network, &self.options));
        let fault = || points::first_fault(&self.network, points, &self.options.stop);
        pool.all_pass(points)?.then_some(()).ok_or_else(fault)
    }

    /// Shows that no point of a partial list is repeated, and returns their number.
    ///
    /// # Errors
    /// With a repeated point; if stopped; if a temporary file fails.
    pub fn prove_distinct(self) -> Result<u64, Error> {
        distinct::prove(&self.network, &self.store, &self.options)?;
        Ok(self.store.len())
    }

    /// Proves that no fixed point is missing or repeated: by `total`, or if that gives none or another
    /// number, by `lemmas`. If those fail too, a refutation finds the point that is missing.
    #[doc(hidden)]
    pub fn prove<E: From<Error>>(
        self,
        lemmas: Option<&Lemmas>,
        total: impl FnOnce() -> Result<Option<Proved<Total>>, E>,
    ) -> Result<Proved<Listed>, E> {
        let Self { network, options, store, .. } = &self;
        let len = store.len();
        let is_long = options.thread_count() > 1 && len > tuning::POINTS_FOR_A_THREAD;
        let distinct =
            |stop: &Stop| distinct::prove(network, store, &options.clone().with_stop(stop.clone()));
        let (total, ()) = both(is_long, &options.stop, |_| total(), distinct)?;
        if let Some(total) = &total
            && total.about(Subject::of(network))?.0 == len.into()
        {
            return Ok(total.hence(Listed(len)));
        }
        if let Some(lemmas) = lemmas.filter(|_| total.is_none())
            && self.is_refuted_by(lemmas)?
        {
            return Ok(Proved::new(Listed(len), Subject::of(network)));
        }
        let (base, splits) = compact::fixed_points(network);
        let listed = self.refute(&base, &splits, false, |_, _| Ok(()))?;
        let Some(Total(count)) = total.as_deref() else { return Ok(listed) };
        Err(Error::bad_proof(format!("it counts {count} fixed points, where there are {len}"))
            .into())
    }

    /// Whether `lemmas` show that no fixed point is missing.
    #[doc(hidden)]
    pub fn is_refuted_by(&self, lemmas: &Lemmas) -> Result<bool, Error> {
        lemmas::refute(&self.network, &self.store.read(0, usize::MAX)?, lemmas, &self.options)
    }

    /// [`Self::prove`], as a claim of the number alone.
    #[doc(hidden)]
    pub fn prove_total<E: From<Error>>(
        self,
        lemmas: Option<&Lemmas>,
        total: impl FnOnce() -> Result<Option<Proved<Total>>, E>,
    ) -> Result<Proved<Total>, E> {
        self.prove(lemmas, total).map(|listed| listed.hence(Total(listed.0.into())))
    }

    /// Proves that the list holds every model of `base`, the network's clauses. `visit` sees each
    /// step, and each refutation if `keep_proofs`.
    pub(crate) fn refute(
        self,
        base: &CnfFormula,
        splits: &[VarId],
        keep_proofs: bool,
        mut visit: impl FnMut(&Step, Option<refute::Drat>) -> Result<(), Error>,
    ) -> Result<Proved<Listed>, Error> {
        let Self { network, options, store, pool } = self;
        drop(pool);
        let (len, mut seen) = (store.len(), 0);
        let mut partitions = Partitions::new(&network, store, &options);
        partitions.splits = splits;
        loop {
            let batch = refute::next_batch(&mut partitions, base, keep_proofs, &options)?;
            if batch.is_empty() {
                assert_eq!(seen, len, "each point is in one part");
                return Ok(Proved::new(Listed(len), Subject::of(&network)));
            }
            for (step, outcome) in batch {
                if let Some(state) = outcome.missing {
                    return Err(Disagreement::missing(&network, state.view()).into());
                }
                if let Step::Part(part) = &step {
                    seen += part.points.len() as u64;
                }
                visit(&step, outcome.drat)?;
            }
        }
    }
}
