//! The ways to count a component without branching in it.

use bnfix_circuit::{Assignment, Circuit, Component};
use bnfix_network::Stopped;
use bnfix_proof::Whole;
use bnfix_work::trial;

use super::diagram::Diagrams;
use super::eliminate::Eliminator;
use super::tall::Intake;
use crate::number::Number;
use crate::{Options, Stats, tuning};

pub(super) struct Counted {
    pub(super) count: Number,
    pub(super) how: Whole,
    /// The nodes that a sweep guessed.
    pub(super) hint: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Shortcuts {
    eliminator: Eliminator,
    diagrams: Diagrams,
}

impl Shortcuts {
    /// The count of the component with these sorted `nodes`, if some way suits it.
    pub(super) fn count(
        &mut self,
        (circuit, intake, options): (&Circuit, Option<&Intake>, &Options),
        assignment: &Assignment,
        (nodes, excess): (&[u32], i64),
        stats: &mut Stats,
    ) -> Result<Option<Counted>, Stopped> {
        // Where conflicts abound, propagation prunes more than tables can save.
        if tuning::DECISIONS_PER_CONFLICT * stats.conflicts <= stats.decisions
            && trial::allows("tables")
            && let Some(count) =
                self.eliminator.count(circuit, assignment, (nodes, excess), &mut stats.work)
        {
            stats.eliminations += 1;
            return Ok(Some(Counted { count: count.into(), how: Whole::Tables, hint: vec![] }));
        }
        let work = &mut stats.work;
        if let Some(intake) = intake
            && trial::allows("diagram")
            && let Some(count) =
                self.diagrams.count((circuit, intake), assignment, nodes, options, work)?
        {
            return Ok(Some(Counted { count: count.into(), how: Whole::Diagram, hint: vec![] }));
        }
        // Where most branches end in a conflict, a dense component is quicker to sweep.
        let (density, variables) = (tuning::SWEEP_DENSITY, tuning::SWEEP_VARIABLES);
        if stats.conflicts >= tuning::SWEEP_CONFLICTS
            && tuning::SWEEP_DECISIONS_PER_CONFLICT * stats.conflicts >= stats.decisions
            && trial::allows("sweep")
            && let Some(dense) = Component::new(circuit, assignment, nodes, density, variables)
            && dense.cost() <= tuning::SWEEP_OPERANDS
        {
            stats.sweeps += 1;
            let count = u128::from(dense.count()).into();
            stats.work += 8 * nodes.len() as u64 + dense.cost() / 32;
            let hint = dense.guessed().iter().map(|&at| nodes[at as usize]).collect();
            return Ok(Some(Counted { count, how: Whole::Sweep, hint }));
        }
        Ok(None)
    }
}
