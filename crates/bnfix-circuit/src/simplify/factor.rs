//! Giving operands that always appear together a gate of their own.
//!
//! Rule-based models repeat "this protein exists" as the same few clauses in dozens of rules. As
//! one gate, that condition is one branch.

use std::hash::BuildHasher;

use bnfix_network::{Expr, NodeId};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::Rules;

/// A copy of `rules` with the common groups factored out, if there are any.
pub(super) fn common_groups(rules: &Rules) -> Option<Rules> {
    let gates = || (rules.width() + 1..rules.node_count()).map(NodeId::new);
    let slot = |expr: Expr| 2 * expr.node().index() + usize::from(expr.is_negated());
    // A hash of each operand's readers. A collision would only group operands needlessly.
    let mut readers = vec![(0u32, 0u64); 2 * rules.node_count()];
    for gate in gates() {
        for &operand in rules.operands(gate) {
            let (count, hash) = &mut readers[slot(operand)];
            (*count, *hash) = (*count + 1, FxBuildHasher.hash_one((*hash, gate)));
        }
    }
    let mut sizes = FxHashMap::<u64, u32>::default();
    for &(_, hash) in readers.iter().filter(|(count, _)| *count > 1) {
        *sizes.entry(hash).or_default() += 1;
    }
    if sizes.values().all(|&size| size == 1) {
        return None;
    }
    let (mut pairs, mut group, mut groups) = (Vec::new(), Vec::new(), Vec::new());
    Some(rules.map_gates(|factored, gate, copies| {
        pairs.clear();
        pairs.extend(
            rules.operands(gate).iter().map(|&old| readers[slot(old)]).zip(copies.iter().copied()),
        );
        pairs.sort_unstable_by_key(|&(readers, _)| readers);
        groups.clear();
        for together in pairs.chunk_by(|(left, _), (right, _)| left.0 > 1 && left == right) {
            group.clear();
            group.extend(together.iter().map(|&(_, copy)| copy));
            groups.push(factored.and(&mut group));
        }
        factored.and(&mut groups)
    }))
}
