//! Recognising tall, broad rules, such as the counter of a threshold.
//!
//! Such a rule takes in one regulator after another. In that order, only the sum so far matters and
//! there are few distinct components. In any other, and in a tree decomposition, there are
//! exponentially many.

use std::cmp::Reverse;

use bnfix_circuit::{Circuit, Lit};

use crate::tuning;

/// The variables of a circuit, in the order in which its tallest rules take them in.
pub(crate) struct Intake {
    /// By node.
    ranks: Vec<Option<u32>>,
    is_tall: Vec<bool>,
    tall: usize,
}

impl Intake {
    /// `None` unless the tallest rules of `circuit` are tall and broad.
    pub(crate) fn of(circuit: &Circuit) -> Option<Self> {
        let heights = heights(circuit);
        let is_tall: Vec<bool> =
            heights.iter().map(|&height| height >= tuning::TALL_PATH).collect();
        let tall = is_tall.iter().filter(|&&is_tall| is_tall).count();
        let tallest = *heights.iter().max()? as usize;
        if tall <= tuning::TALL_BREADTH * tallest {
            return None;
        }
        // A depth-first walk that takes the tallest operand first. A variable's own regulators
        // follow it at once, which keeps them near.
        let mut pending: Vec<usize> = (0..heights.len()).collect();
        pending.sort_by_key(|&node| heights[node]);
        let (mut seen, mut ranks) = (vec![false; heights.len()], vec![None; heights.len()]);
        let (mut next, mut operands) = (0, Vec::new());
        while let Some(node) = pending.pop() {
            if std::mem::replace(&mut seen[node], true) {
                continue;
            }
            if is_variable(circuit, node) {
                ranks[node] = Some(next);
                next += 1;
            }
            operands.clear();
            operands.extend(circuit.operands(node).iter().map(|operand| operand.node()));
            operands.sort_by_key(|&operand| {
                (height_read(circuit, &heights, operand), Reverse(operand))
            });
            pending.extend(&operands);
        }
        Some(Self { ranks, is_tall, tall })
    }

    /// Whether tall gates make up most of the circuit.
    pub(crate) fn fills_circuit(&self) -> bool {
        2 * self.tall >= self.is_tall.len()
    }

    /// Whether tall gates make up most of `nodes`.
    pub(super) fn fills(&self, nodes: &[u32]) -> bool {
        let tall = || nodes.iter().filter(|&&node| self.is_tall[node as usize]).count();
        2 * self.tall >= nodes.len() && 2 * tall() >= nodes.len()
    }

    /// The place of `node` in the order, if it is a variable.
    pub(super) fn rank(&self, node: usize) -> Option<u32> {
        self.ranks[node]
    }
}

/// For each node, the longest path from it down to a variable.
fn heights(circuit: &Circuit) -> Vec<u32> {
    let mut heights = vec![0; circuit.node_count()];
    // A gate comes after the gates that it reads, but a variable may come before its rule.
    for variables in [false, true] {
        for node in (0..heights.len()).filter(|&node| is_variable(circuit, node) == variables) {
            let operands = circuit.operands(node).iter();
            let below = operands.map(|operand| height_read(circuit, &heights, operand.node()) + 1);
            heights[node] = below.max().unwrap_or(0);
        }
    }
    heights
}

/// The height of `node` to those that read it: paths end at variables.
fn height_read(circuit: &Circuit, heights: &[u32], node: usize) -> u32 {
    if is_variable(circuit, node) { 0 } else { heights[node] }
}

fn is_variable(circuit: &Circuit, node: usize) -> bool {
    circuit.variable(Lit::new(node, true)).is_some()
}
