//! The branching heuristic. It prefers a node that many gates read and that took part in recent
//! conflicts, as VSADS does, and one that is central in the tree decomposition if there is one.
//!
//! # References
//!
//! - Sang, Beame and Kautz, *Heuristics for fast exact model counting* (SAT 2005): VSADS.

use bnfix_circuit::{Assignment, Circuit, Lit};
use bnfix_work::trial;

use super::lookahead;
use super::split::Splitter;
use super::tall::Intake;
use crate::tuning;

/// The score for a place in a strict order, which outweighs any reads.
const RANK: f32 = 1e9;

/// What a node is worth beyond its reads.
#[derive(Clone)]
pub(crate) struct Heuristic {
    fixed: Vec<f32>,
    activity: Vec<f32>,
    conflicts: u32,
    /// The score for taking part in a conflict.
    bump: f32,
    /// Whether the best few nodes are tried out before one is taken.
    looks_ahead: bool,
}

impl Heuristic {
    /// Reads and conflicts.
    pub(crate) fn vsads(circuit: &Circuit) -> Self {
        let zeros = vec![0.0; circuit.node_count()];
        let mut fixed = zeros.clone();
        for &(node, tier) in circuit.tiers().iter() {
            fixed[node] = tuning::TIER_SCORE * f32::from(tier);
        }
        Self { fixed, activity: zeros, conflicts: 0, bump: 1.0, looks_ahead: false }
    }

    /// Variables alone, strictly in the order of `intake`.
    pub(super) fn in_order(circuit: &Circuit, intake: &Intake) -> Self {
        let score = |node| intake.rank(node).map_or(f32::MIN, |rank| -RANK * rank as f32);
        Self { fixed: (0..circuit.node_count()).map(score).collect(), ..Self::vsads(circuit) }
    }

    /// For a wide circuit, in which conflicts are rare and say little.
    pub(crate) fn by_lookahead(circuit: &Circuit) -> Self {
        Self { looks_ahead: trial::allows("look-ahead"), ..Self::vsads(circuit).frozen() }
    }

    /// This heuristic with no more regard for new conflicts, so that its choice in a component is
    /// always the same.
    pub(crate) fn frozen(self) -> Self {
        Self { bump: 0.0, ..self }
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
        if self.bump == 0.0 {
            return;
        }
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

    /// The best unassigned node among `nodes`, a part that `splitter` made. Adds the cost to `work`.
    pub(super) fn choose(
        &self,
        assignment: &mut Assignment,
        splitter: &Splitter,
        nodes: &[u32],
        work: &mut u64,
    ) -> usize {
        let score = |node: usize| splitter.weight(node) + self.fixed[node] + self.activity[node];
        let wanted = if self.looks_ahead { lookahead::breadth(splitter.excess(nodes)) } else { 1 };
        // The best so far, best first. A node has to beat `least` to join them.
        let (mut best, mut least) =
            ([(f32::NEG_INFINITY, 0); tuning::LOOKAHEAD_NODES], f32::NEG_INFINITY);
        for node in nodes.iter().map(|&node| node as usize) {
            let score = score(node);
            if score > least && assignment.is_unset(node) {
                let place = best.iter().position(|&(other, _)| score > other).unwrap_or(0);
                best.copy_within(place..wanted - 1, place + 1);
                best[place] = (score, node);
                least = best[wanted - 1].0;
            }
        }
        if wanted == 1 {
            return best[0].1;
        }
        let found = best[..wanted].iter().take_while(|(score, _)| *score > f32::NEG_INFINITY);
        lookahead::best(assignment, splitter, nodes, found.map(|&(_, node)| node), work)
    }
}
