//! The branching heuristic. It prefers a node that many gates read and that took part in recent
//! conflicts, as VSADS does, and one that is central in the tree decomposition if there is one.
//!
//! # References
//!
//! - Sang, Beame and Kautz, *Heuristics for fast exact model counting* (SAT 2005): VSADS.

use bnfix_circuit::{Assignment, Circuit, Lit};

use super::split::Splitter;
use super::tall::Intake;
use crate::tuning;

/// The score for a place in a strict order, which outweighs any reads.
const RANK: f32 = 1e9;

/// What a node is worth beyond its reads.
#[derive(Clone)]
pub(super) struct Heuristic {
    fixed: Vec<f32>,
    activity: Vec<f32>,
    conflicts: u32,
    /// The score for taking part in a conflict.
    bump: f32,
}

impl Heuristic {
    /// Reads and conflicts.
    pub(super) fn vsads(circuit: &Circuit) -> Self {
        let zeros = vec![0.0; circuit.node_count()];
        let mut fixed = zeros.clone();
        circuit
            .tiers()
            .iter()
            .for_each(|&(node, tier)| fixed[node] = tuning::TIER_SCORE * f32::from(tier));
        Self { fixed, activity: zeros, conflicts: 0, bump: 1.0 }
    }

    /// Variables alone, strictly in the order of `intake`.
    pub(super) fn in_order(circuit: &Circuit, intake: &Intake) -> Self {
        let score = |node| intake.rank(node).map_or(f32::MIN, |rank| -RANK * rank as f32);
        Self { fixed: (0..circuit.node_count()).map(score).collect(), ..Self::vsads(circuit) }
    }

    /// Mostly reads. In a wide circuit, conflicts are rare and say little.
    pub(super) fn by_reads(circuit: &Circuit) -> Self {
        Self { bump: 0.2, ..Self::vsads(circuit) }
    }

    /// Outwards from the centre of a tree decomposition, in which each node has this depth.
    pub(super) fn by_decomposition(circuit: &Circuit, depths: &[u32]) -> Self {
        let score = |(node, &depth): (usize, &u32)| {
            let is_variable = circuit.variable(Lit::new(node, true)).is_some();
            tuning::VARIABLE_SCORE * f32::from(is_variable) - tuning::DEPTH_SCORE * depth as f32
        };
        Self { fixed: depths.iter().enumerate().map(score).collect(), ..Self::vsads(circuit) }
    }

    /// Notes that assuming `lit` led to a conflict at `gate`.
    pub(super) fn conflict(&mut self, circuit: &Circuit, gate: usize, lit: Lit) {
        let operands = circuit.operands(gate).iter().map(|operand| operand.node());
        operands.chain([gate, lit.node()]).for_each(|node| self.activity[node] += self.bump);
        self.conflicts += 1;
        if self
            .conflicts
            .is_multiple_of(tuning::ACTIVITY_HALF_LIFE.max(self.activity.len() as u32 / 256))
        {
            // Tiny floats are slow.
            let halved = |score: f32| if score > 0.01 { score / 2.0 } else { 0.0 };
            self.activity.iter_mut().for_each(|score| *score = halved(*score));
        }
    }

    /// The best unassigned node among `nodes`, a part that `splitter` made.
    pub(super) fn choose(
        &self,
        assignment: &Assignment,
        splitter: &Splitter,
        nodes: &[u32],
    ) -> usize {
        let mut best = (f32::NEG_INFINITY, 0);
        for node in nodes.iter().map(|&node| node as usize) {
            let score = splitter.weight(node) + self.fixed[node] + self.activity[node];
            if score > best.0 && assignment.is_unset(node) {
                best = (score, node);
            }
        }
        best.1
    }
}
