//! The counts of the mutants of one network, and the work that they share.
//!
//! Verbose rules are spelled anew, and proved the same, once for all mutants. A species that nothing
//! feeds back from does not change a count, so its mutants take that of the wild type, or in a pair
//! that of the other species.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use bnfix_check::internal::mutants::{Held, Mutants};
use bnfix_count::internal::respelled;
use bnfix_network::Network;
use bnfix_work::trial;

use crate::base::{Error, Grade, Options, tuning};
use crate::model::definition::Model;
use crate::solve::{Count, count};

/// Clones share what has been worked out, which is kept apart for checked and unchecked counts.
#[derive(Clone, Debug)]
pub(super) struct Family {
    pub(super) model: Model,
    shared: Arc<[Mutex<Option<Arc<Shared>>>; 2]>,
}

#[derive(Debug)]
pub(super) struct Shared {
    mutants: Mutants,
    /// The counts of the wild type and of single mutants.
    known: Mutex<BTreeMap<Held, Count>>,
}

impl Family {
    pub(super) fn new(model: Model) -> Self {
        Self { model, shared: Arc::default() }
    }

    /// Works out what the mutants share, unless that has been done.
    pub(super) fn prepare(&self, options: &Options) -> Result<Arc<Shared>, Error> {
        let mut slot =
            self.shared[usize::from(options.verify)].lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(shared) = &*slot {
            return Ok(shared.clone());
        }
        let network = self.model.network();
        let is_shorter = |new: &Network| {
            tuning::RESPELLING_GAIN * new.node_count() <= network.node_count()
                && trial::allows("respelling")
        };
        let respelled = Some(respelled(network, &options.for_counter(None))?).filter(is_shorter);
        let mutants = match respelled {
            Some(respelled) if !options.verify => Mutants::new(&respelled, None, &options.stop)?,
            respelled => Mutants::new(network, respelled, &options.stop)?,
        };
        Ok(slot.insert(Arc::new(Shared { mutants, known: Mutex::default() })).clone())
    }

    /// The count of the mutant with these `levels`. `planned` is the model whose plan it may follow.
    pub(super) fn count(
        &self,
        shared: &Shared,
        planned: &Model,
        levels: &[(usize, u32)],
        options: &Options,
    ) -> Result<Count, Error> {
        let (network, mutants) = (self.model.network(), &shared.mutants);
        let values = |&(at, level): &(usize, u32)| {
            network.species()[at].variables().zip(1..).map(move |(var, own)| (var, own <= level))
        };
        let held: Held = levels.iter().flat_map(values).collect();
        let essential = mutants.essential(&held);
        let known = || shared.known.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = known().get(&essential).filter(|_| trial::allows("downstream")).cloned();
        let count = earlier
            .map_or_else(|| count::count(planned, &mutants.network(&essential), options), Ok)?;
        let species = |at: usize| network.species_of(essential[at].0);
        if essential.is_empty() || species(0) == species(essential.len() - 1) {
            known().insert(essential, count.clone());
        }
        let Some(total) = count.proof() else { return Ok(count) };
        let (value, grade) = Grade::split(mutants.count(&held, total)?);
        Ok(count.algorithm.into_iter().fold(Count::new(value, grade), Count::by))
    }
}
