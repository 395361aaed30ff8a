//! Choosing the node to branch on: one that many gates read, that took part in recent conflicts,
//! and that is central in the tree decomposition if there is one.

use bnfix_circuit::{Assignment, Circuit, Lit};

use super::split::Splitter;
use super::tall::Intake;

/// Scores, in reads: for a level nearer the centre of the tree, and for a variable over a gate.
const LEVEL: f32 = 15.0;
const VARIABLE: f32 = 10.0;
/// The score for each tier of a split conjunction, which only pays if it is halved from the top.
const TIER: f32 = 4.0;
/// The score for a place in a strict order, which outweighs any reads.
const RANK: f32 = 1e9;
/// Conflicts after which all activity is halved.
const HALF_LIFE: u32 = 128;

/// What a node is worth beyond its reads.
#[derive(Clone)]
pub(super) struct Preferences {
    fixed: Vec<f32>,
    activity: Vec<f32>,
    conflicts: u32,
    /// The score for taking part in a conflict.
    bump: f32,
}

impl Preferences {
    /// Reads and conflicts.
    pub(super) fn plain(circuit: &Circuit) -> Self {
        let zeros = vec![0.0; circuit.node_count()];
        let mut fixed = zeros.clone();
        circuit.tiers().iter().for_each(|&(node, tier)| fixed[node] = TIER * f32::from(tier));
        Self { fixed, activity: zeros, conflicts: 0, bump: 1.0 }
    }

    /// Variables alone, strictly in the order of `intake`.
    pub(super) fn in_order(circuit: &Circuit, intake: &Intake) -> Self {
        let score = |node| intake.rank(node).map_or(f32::MIN, |rank| -RANK * rank as f32);
        Self { fixed: (0..circuit.node_count()).map(score).collect(), ..Self::plain(circuit) }
    }

    /// Mostly reads. In a wide circuit, conflicts are rare and say little.
    pub(super) fn wide(circuit: &Circuit) -> Self {
        Self { bump: 0.2, ..Self::plain(circuit) }
    }

    /// Outwards from the centre of a tree decomposition, in which each node has this depth.
    pub(super) fn guided(circuit: &Circuit, depths: &[u32]) -> Self {
        let score = |(node, &depth): (usize, &u32)| {
            let is_variable = circuit.variable(Lit::new(node, true)).is_some();
            VARIABLE * f32::from(is_variable) - LEVEL * depth as f32
        };
        Self { fixed: depths.iter().enumerate().map(score).collect(), ..Self::plain(circuit) }
    }

    /// Notes that assuming `lit` led to a conflict at `gate`.
    pub(super) fn conflict(&mut self, circuit: &Circuit, gate: usize, lit: Lit) {
        let operands = circuit.operands(gate).iter().map(|operand| operand.node());
        operands.chain([gate, lit.node()]).for_each(|node| self.activity[node] += self.bump);
        self.conflicts += 1;
        if self.conflicts.is_multiple_of(HALF_LIFE.max(self.activity.len() as u32 / 256)) {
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
