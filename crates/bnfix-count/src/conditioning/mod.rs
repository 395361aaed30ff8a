//! Recursive conditioning: a search whose components are known in advance.
//!
//! A *dtree* is a binary tree with one gate at each leaf. The search assigns the nodes that the two
//! sides of a fork share, and then counts each side on its own. It propagates and strips as the
//! other search does, but never looks for components, so a step costs only what it changes. In a
//! circuit of moderate treewidth, that is ten to fifty times less.
//!
//! # References
//!
//! - Darwiche, *Recursive conditioning* (Artificial Intelligence, 2001).

mod anneal;
mod contraction;
mod layout;
mod search;
mod shape;

use bnfix_circuit::{Assignment, Circuit};
use bnfix_network::{Stop, Stopped};

use crate::{decompose, tuning};
use contraction::{Contraction, cost};
pub(crate) use layout::Dtree;
pub(crate) use search::Conditioner;

/// How hard to look for a good dtree.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Effort {
    pub(crate) seed: u64,
    /// Work for improving the first tree.
    pub(crate) work: u64,
}

/// A dtree of the gates that are live when the `pinned` nodes are not stripped. `None` if the circuit
/// is too wide for one, or if propagation refutes it.
pub(crate) fn build(
    circuit: &Circuit,
    pinned: &[usize],
    effort: Effort,
    stop: &Stop,
) -> Result<Option<Dtree>, Stopped> {
    let Some(mut root) = search::root(circuit, pinned) else { return Ok(None) };
    root.strip_all();
    let is_gate = |&node: &usize| root.is_live(node) && !circuit.operands(node).is_empty();
    let gates: Vec<usize> = (0..circuit.node_count()).filter(is_gate).collect();
    let scopes: Vec<Vec<u32>> = gates.iter().map(|&gate| scope(circuit, &root, gate)).collect();
    let tries = if effort.work == 0 { 0 } else { tuning::ORDERS_PER_DTREE };
    let Some(order) = decompose::order(&scopes, circuit.node_count(), (effort.seed, tries), stop)?
    else {
        return Ok(None);
    };
    let mut tree = Contraction::new(&scopes, &order, circuit.node_count());
    anneal::improve(&mut tree, effort.seed, effort.work, stop)?;
    let leaves = shape::leaves(&tree).into_iter();
    let leaves = leaves.map(|(leaf, depth)| (gates[leaf], depth, &scopes[leaf][..]));
    let cost = tree.forks.iter().map(|&sides| cost(tree.width(sides))).sum();
    Ok(Some(Dtree::new(leaves, circuit.node_count(), cost)))
}

/// The unassigned ones among `gate` and its operands, in order.
fn scope(circuit: &Circuit, root: &Assignment, gate: usize) -> Vec<u32> {
    let nodes = circuit.operands(gate).iter().map(|operand| operand.node()).chain([gate]);
    let mut scope: Vec<u32> =
        nodes.filter(|&node| root.is_unset(node)).map(|node| node as u32).collect();
    scope.sort_unstable();
    scope.dedup();
    scope
}
