//! The cross-check of a list of fixed points.

pub(crate) mod diagram;
mod export;
pub(crate) mod partition;
pub(crate) mod prove;
mod scratch;
pub(crate) mod store;

use std::fmt;

use bnfix_network::{Network, States};
use varisat::CnfFormula;

use crate::validate::Validator;
use crate::{Disagreement, Error, Options, cnf};
use partition::{Partitions, Step};
use store::Store;

/// Checks a list of fixed points as it streams by, in any order and in bounded memory.
///
/// It holds SAT solvers, which cannot move to another thread.
pub struct ListChecker {
    pub(crate) network: Network,
    pub(crate) options: Options,
    pub(crate) store: Store,
    validator: Validator,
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
            network: network.clone(),
            options: options.clone(),
            store: Store::new(network.len(), options.memory),
            validator: Validator::new(network, &options.stop),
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
        self.validator.check_all(&self.network, points)
    }

    /// Shows that no point of a partial list is repeated, and returns their number.
    ///
    /// # Errors
    /// With a repeated point; if stopped; if a temporary file fails.
    pub fn prove_distinct(self) -> Result<u64, Error> {
        let len = self.store.len();
        let mut partitions = Partitions::new(&self.network, self.store, &self.options);
        while partitions.next_step()?.is_some() {}
        Ok(len)
    }

    /// Proves that no fixed point is missing or repeated, and returns their number.
    ///
    /// # Errors
    /// With a missing or repeated point; if stopped; if a temporary file fails.
    pub fn prove_complete(self) -> Result<u64, Error> {
        let base = cnf::fixed_points(&self.network);
        self.refute(&base, false, |_, _| Ok(()))
    }

    /// Proves that the list holds every model of `base`, the network's clauses. `visit` sees each
    /// step, and each refutation if `keep_proofs`.
    pub(crate) fn refute(
        self,
        base: &CnfFormula,
        keep_proofs: bool,
        mut visit: impl FnMut(&Step, Option<prove::Drat>) -> Result<(), Error>,
    ) -> Result<u64, Error> {
        let Self { network, options, store, validator } = self;
        drop(validator);
        let len = store.len();
        let mut partitions = Partitions::new(&network, store, &options);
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
