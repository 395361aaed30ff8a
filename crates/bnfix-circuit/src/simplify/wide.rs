//! Splitting very wide conjunctions into balanced trees.
//!
//! A search takes a flat gate apart one operand at a time, and visits all the others at each step.
//! A branch on half of the gate settles or strips half of the operands, so n² becomes n log n.

use bnfix_network::{Expr, NodeId};

use crate::Rules;
use crate::tuning;

/// A copy of `rules` with the wide gates split, if there are any.
pub(super) fn split(rules: &Rules) -> Option<Rules> {
    let gates = || (rules.width() + 1..rules.node_count()).map(NodeId::new);
    if gates().all(|gate| rules.operands(gate).len() <= tuning::FLAT_OPERANDS) {
        return None;
    }
    let mut heights = vec![0; rules.node_count()];
    Some(rules.map_gates(|split, gate, copies| {
        let (mut low, mut kept) = (Vec::new(), Vec::new());
        for (operand, &copy) in rules.operands(gate).iter().zip(&*copies) {
            let height = heights[operand.node().index()];
            heights[gate.index()] = heights[gate.index()].max(height + 1);
            if height <= tuning::SPLIT_OPERAND_HEIGHT { low.push(copy) } else { kept.push(copy) }
        }
        if low.len() <= tuning::FLAT_OPERANDS {
            return split.and(copies);
        }
        kept.push(tree(split, &mut low).0);
        split.and(&mut kept)
    }))
}

/// The conjunction of `operands`, and its tier. The recursion is logarithmic.
fn tree(rules: &mut Rules, operands: &mut [Expr]) -> (Expr, u8) {
    let (gate, tier) = if operands.len() <= tuning::LEAF_OPERANDS {
        (rules.and(operands), 1)
    } else {
        let (left, right) = operands.split_at_mut(operands.len() / 2);
        let ((left, _), (right, below)) = (tree(rules, left), tree(rules, right));
        (rules.and(&mut [left, right]), below + 1)
    };
    rules.tiers.push((gate.node(), tier));
    (gate, tier)
}
