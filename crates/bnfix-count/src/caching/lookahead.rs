//! Trying a few nodes before branching on one.
//!
//! In a wide circuit, a branch is worth the cycles that it removes. Reads only hint at that: a
//! value can strip a whole cone, or keep one alive.
//!
//! # References
//!
//! - Li and Anbulagan, *Heuristics based on unit propagation for satisfiability problems*
//!   (IJCAI 1997): look-ahead on a few preselected variables.

use bnfix_circuit::{Assignment, Lit};

use super::split::Splitter;
use crate::tuning;

/// How many nodes to try in a component with this [`Splitter::excess`].
pub(super) fn breadth(excess: i64) -> usize {
    (excess.max(0) as usize / tuning::CYCLES_PER_TRIAL).clamp(1, tuning::LOOKAHEAD_NODES)
}

/// The one of `candidates`, nodes of the part `nodes`, whose two arms look easiest.
pub(super) fn best(
    assignment: &mut Assignment,
    splitter: &Splitter,
    nodes: &[u32],
    candidates: impl Iterator<Item = usize>,
    work: &mut u64,
) -> usize {
    let (excess, mut best) = (splitter.excess(nodes), (f64::INFINITY, 0));
    for node in candidates {
        let mut cost = 0.0;
        for value in [false, true] {
            if cost < best.0 {
                cost += hardness(assignment, splitter, excess, Lit::new(node, value), work);
            }
        }
        if cost < best.0 {
            best = (cost, node);
        }
    }
    best.1
}

/// How hard a part with this `excess` looks once `lit` is assumed, from 0 to about 1.
pub(super) fn hardness(
    assignment: &mut Assignment,
    splitter: &Splitter,
    excess: i64,
    lit: Lit,
    work: &mut u64,
) -> f64 {
    let mark = assignment.mark();
    let mut ratio = 0.0;
    if assignment.assume(lit).is_ok() {
        assignment.strip();
        // An edge goes with its gate, or else because its operand has a value.
        let assigned = assignment.assigned_since(mark).iter();
        let loose: i64 = assigned.map(|lit| i64::from(assignment.reads(lit.node()))).sum();
        let left = excess - loose - splitter.excess(assignment.retired_since(mark));
        ratio = (left.max(0) + 2) as f64 / (excess + 2) as f64;
    }
    *work += assignment.retired_since(mark).len() as u64;
    assignment.undo(mark);
    ratio * ratio * ratio
}
