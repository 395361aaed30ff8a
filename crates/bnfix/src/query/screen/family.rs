//! The counts of the mutants of one network, and the work that they share.
//!
//! The rules are rewritten, and that is proved, once for all mutants. A species that nothing feeds back from
//! does not change a count, so its mutants take that of the wild type, or in a pair that of the other species.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use bnfix_check::internal::mutants::Held;
use bnfix_work::trial;

use crate::base::{Error, Options};
use crate::model::definition::Model;
use crate::solve::Count;
use crate::solve::variants::Shared;

/// Clones share what has been worked out.
#[derive(Clone, Debug)]
pub(super) struct Family {
    pub(super) model: Model,
    /// The counts of the wild type and of single mutants, by whether they were to be checked.
    known: Arc<Mutex<BTreeMap<(bool, Held), Count>>>,
}

impl Family {
    pub(super) fn new(model: Model) -> Self {
        Self { model, known: Arc::default() }
    }

    /// The count of the mutant with these `levels`.
    pub(super) fn count(
        &self,
        shared: &Shared,
        levels: &[(usize, u32)],
        options: &Options,
    ) -> Result<Count, Error> {
        let network = self.model.network();
        let values = |&(at, level): &(usize, u32)| {
            network.species()[at].variables().zip(1..).map(move |(var, own)| (var, own <= level))
        };
        let held: Held = levels.iter().flat_map(values).collect();
        let key = (options.verify, shared.mutants.essential(&held));
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(count) = known().get(&key).filter(|_| trial::allows("downstream")) {
            return Ok(count.clone());
        }
        let count = shared.count(&self.model, &held, options)?;
        let species = |at: Option<&(_, bool)>| at.map(|&(var, _)| network.species_of(var));
        if species(key.1.first()) == species(key.1.last()) {
            known().insert(key, count.clone());
        }
        Ok(count)
    }
}
