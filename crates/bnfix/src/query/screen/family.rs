//! The counts of the mutants of one network, and the work that they share.
//!
//! Verbose rules are spelled anew, and proved the same, once for all mutants. A species that nothing
//! feeds back from does not change a count, so its mutants take that of the wild type, or in a pair
//! that of the other species.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use bnfix_check::pieces::{check_same_rules, downstream_variables};
use bnfix_count::pieces::respelled;
use bnfix_network::{Expr, Network};

use crate::base::error::Error;
use crate::base::options::Options;
use crate::base::tuning;
use crate::model::definition::Model;
use crate::solve::count::{self, Count};

/// The position of a species, and its level.
type Levels = Vec<(usize, u32)>;

/// Clones share what has been worked out, which is kept apart for checked and unchecked counts.
#[derive(Clone, Debug)]
pub(super) struct Family {
    pub(super) model: Model,
    shared: Arc<[Mutex<Option<Arc<Shared>>>; 2]>,
}

#[derive(Debug)]
pub(super) struct Shared {
    /// The network with shorter rules, if there are any.
    respelled: Option<Network>,
    is_downstream: Vec<bool>,
    /// The counts of the wild type and of single mutants.
    known: Mutex<BTreeMap<Levels, Count>>,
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
        let is_shorter =
            |new: &Network| tuning::RESPELLING_GAIN * new.node_count() <= network.node_count();
        let respelled = Some(respelled(network, &options.for_counter(None))?).filter(is_shorter);
        if let Some(respelled) = respelled.as_ref().filter(|_| options.verify) {
            check_same_rules(network, respelled, &options.stop)?;
        }
        let is_downstream = downstream_variables(respelled.as_ref().unwrap_or(network), &[]);
        Ok(slot
            .insert(Arc::new(Shared { respelled, is_downstream, known: Mutex::default() }))
            .clone())
    }

    /// The count of the mutant with these `levels`. `planned` is the model whose plan it may follow.
    pub(super) fn count(
        &self,
        shared: &Shared,
        planned: &Model,
        levels: &[(usize, u32)],
        options: &Options,
    ) -> Result<Count, Error> {
        let (network, mut levels) = (self.model.network(), levels.to_vec());
        let variables = |at: usize| network.species()[at].variables();
        levels.retain(|&(at, _)| !variables(at).all(|var| shared.is_downstream[var.index()]));
        let known = || shared.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(count) = known().get(&levels) {
            return Ok(count.clone());
        }
        let mut builder = shared.respelled.as_ref().unwrap_or(network).to_builder();
        for &(at, level) in &levels {
            (1..)
                .zip(variables(at))
                .for_each(|(own, var)| builder.set_rule(var, Expr::constant(own <= level)));
        }
        let count = count::count(planned, &builder.finish(), options)?;
        if levels.len() < 2 {
            known().insert(levels, count.clone());
        }
        Ok(count)
    }
}
