//! A few rules, and a solver that looks for a state that breaks one of them.

use std::rc::Rc;

use bnfix_network::{Network, State, StateRef, Stop, VarId};
use itertools::Itertools;
use rustc_hash::FxHashSet;
use varisat::{ExtendFormula, Lit};

use crate::Error;
use crate::kernel::{Constraint, Encoder, Sat, cnf};

/// Values of some variables, and so the states that have them.
pub(super) type Cube = Rc<[(VarId, bool)]>;

pub(super) struct Group {
    pub(super) sat: Sat<'static>,
    /// Each constraint, with a literal that can be true only where it is broken.
    faults: Vec<(Constraint, Lit)>,
    any_fault: Lit,
    pub(super) variables: Vec<(VarId, Lit)>,
    /// `variables` as pairs of word index and mask.
    pub(super) masks: Vec<(usize, u64)>,
    pub(super) passed: FxHashSet<Box<[u64]>>,
}

impl Group {
    pub(super) fn new(
        network: &Network,
        encoder: &mut Encoder,
        members: &[Constraint],
        stop: &Stop,
    ) -> Self {
        let mut sat = Sat::new(stop);
        encoder.clear();
        encoder.define(&mut sat, members.iter().flat_map(|&member| cnf::sides(network, member)));
        let mut faults = Vec::new();
        for &member in members {
            let [left, right] = cnf::sides(network, member).map(|side| encoder.lit(side));
            let fault = sat.new_lit();
            sat.add_clause(&[!fault, left, right]);
            sat.add_clause(&[!fault, !left, !right]);
            faults.push((member, fault));
        }
        let any_fault = sat.new_lit();
        sat.add_clause(&faults.iter().map(|&(_, fault)| fault).chain([!any_fault]).collect_vec());
        let variables = encoder.variables();
        let masks = variables
            .iter()
            .map(|(var, _)| (var.index() / 64, 1 << (var.index() % 64)))
            .coalesce(|a, b| if a.0 == b.0 { Ok((a.0, a.1 | b.1)) } else { Err((a, b)) })
            .collect();
        Self { sat, faults, any_fault, variables, masks, passed: FxHashSet::default() }
    }

    /// The number of constraints.
    pub(super) fn len(&self) -> usize {
        self.faults.len()
    }

    /// A cube around `point` in which no state breaks constraint `index`, unless `point` does.
    pub(super) fn safe_cube(
        &mut self,
        index: usize,
        point: StateRef<'_>,
    ) -> Result<Option<Cube>, Error> {
        let values = self.variables.iter().map(|&(var, lit)| lit ^ !point.get(var));
        if self.sat.solve(&values.chain([self.faults[index].1]).collect_vec())? {
            return Ok(None);
        }
        let mut core = self.sat.core().ok_or_else(contradiction)?.to_vec();
        core.sort_unstable();
        let is_needed =
            |&&(var, lit): &&(VarId, Lit)| core.binary_search(&(lit ^ !point.get(var))).is_ok();
        let needed = self.variables.iter().filter(is_needed);
        Ok(Some(needed.map(|&(var, _)| (var, point.get(var))).collect()))
    }

    /// The first constraint that a state of the cube breaks, and that state.
    pub(super) fn ask(
        &mut self,
        values: StateRef<'_>,
        known: Option<StateRef<'_>>,
    ) -> Result<Option<(State, Constraint)>, Error> {
        let given = self.variables.iter().filter(|(var, _)| known.is_none_or(|k| k.get(*var)));
        let mut assumptions = given.map(|&(var, lit)| lit ^ !values.get(var)).collect_vec();
        let last = assumptions.len();
        assumptions.push(self.any_fault);
        if !self.sat.solve(&assumptions)? {
            return Ok(None);
        }
        for &(constraint, fault) in &self.faults {
            assumptions[last] = fault;
            if self.sat.solve(&assumptions)? {
                let (model, mut state) = (self.sat.model(), values.to_state());
                for &(var, lit) in &self.variables {
                    state.set(var, model[lit.index()]);
                }
                return Ok(Some((state, constraint)));
            }
        }
        Err(contradiction())
    }
}

pub(super) fn contradiction() -> Error {
    Error::bad_proof("the SAT solver contradicted itself")
}
