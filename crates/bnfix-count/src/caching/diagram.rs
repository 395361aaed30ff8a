//! Counting a component of tall rules as one BDD.
//!
//! A search in the order of [`Intake`] meets the same cases as the BDD has nodes, but visits the
//! whole component for each of them.

use bnfix_circuit::{Assignment, Bdd, Circuit, Manager};
use bnfix_network::{Stopped, VarId};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::tall::Intake;
use crate::Options;
use crate::models::{STEP_BYTES, models};
use crate::tuning;

/// Keeps the attempts that fail to a small share of a search.
#[derive(Default)]
pub(super) struct Diagrams {
    /// The work of the search before which there is no new attempt.
    resume_at: u64,
}

impl Diagrams {
    /// The count of the component with these sorted `nodes`, if its BDD is small. Adds the cost to
    /// `work`.
    pub(super) fn count(
        &mut self,
        (circuit, intake): (&Circuit, &Intake),
        assignment: &Assignment,
        nodes: &[u32],
        options: &Options,
        work: &mut u64,
    ) -> Result<Option<BigUint>, Stopped> {
        if nodes.len() < tuning::BDD_MIN_NODES || *work < self.resume_at || !intake.fills(nodes) {
            return Ok(None);
        }
        let steps = (tuning::BDD_STEPS_PER_NODE * nodes.len()).min(options.max_memory / STEP_BYTES);
        let mut manager = Manager::new();
        manager.allow(steps);
        let mut builder = Builder { circuit, assignment, manager, values: FxHashMap::default() };
        let count = builder.count(intake, nodes, options);
        let cost = tuning::BDD_STEP_WORK * (nodes.len() + builder.manager.node_count()) as u64;
        *work += cost;
        if count.is_none() {
            options.stop.check()?;
            self.resume_at = *work + 4 * cost.max(tuning::BDD_STEP_WORK * steps as u64);
        }
        Ok(count)
    }
}

struct Builder<'a> {
    circuit: &'a Circuit,
    assignment: &'a Assignment<'a>,
    manager: Manager,
    /// The function of each unassigned node, in terms of the unassigned variables.
    values: FxHashMap<usize, Bdd>,
}

impl Builder<'_> {
    fn count(&mut self, intake: &Intake, nodes: &[u32], options: &Options) -> Option<BigUint> {
        let nodes = || nodes.iter().map(|&node| node as usize);
        let is_level = |node| self.assignment.is_unset(node) && intake.rank(node).is_some();
        let (mut levels, mut gates): (Vec<_>, Vec<_>) = nodes().partition(|&node| is_level(node));
        if levels.len() > Manager::MAX_VARIABLES {
            return None;
        }
        // What a rule takes in last goes on top, so that each gate adds to the BDDs below it.
        levels.sort_unstable_by_key(|&node| std::cmp::Reverse(intake.rank(node)));
        for (level, &node) in levels.iter().enumerate() {
            self.values.insert(node, self.manager.variable(VarId::new(level)));
        }
        // Unassigned gates come first, in order, since the other nodes read them.
        gates.sort_by_key(|&node| !self.assignment.is_unset(node));
        gates.extend(levels.iter().filter(|&&node| !self.circuit.operands(node).is_empty()));
        let mut constraints = Vec::new();
        for gate in gates {
            options.stop.check().ok()?;
            let conjunction = self.conjunction(gate)?;
            if !self.assignment.is_unset(gate) {
                constraints.push(!conjunction);
            } else if let Some(&variable) = self.values.get(&gate) {
                constraints.push(self.manager.or(!variable, conjunction)?);
                constraints.push(self.manager.or(variable, !conjunction)?);
            } else {
                self.values.insert(gate, conjunction);
            }
        }
        let solutions = self.manager.and_all(&mut constraints)?;
        models(&self.manager, solutions, levels.len(), options)
    }

    /// The assigned operands of a live gate are all true.
    fn conjunction(&mut self, gate: usize) -> Option<Bdd> {
        let operands = self.circuit.operands(gate).iter();
        let mut factors: Vec<Bdd> = operands
            .filter(|operand| self.assignment.is_unset(operand.node()))
            .map(|operand| self.values[&operand.node()].negate_if(!operand.value()))
            .collect();
        self.manager.and_all(&mut factors)
    }
}
