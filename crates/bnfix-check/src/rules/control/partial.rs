//! Checking a counterexample that gives only some of the values.
//!
//! The given values must imply each kept value's rule, the filter and the lack of the phenotype. The
//! nodes that they leave unknown must have no negative cycle. Each strong component of those is then
//! monotone once some of its nodes are negated, and stays so if any are held, so by Tarski's theorem it
//! has a fixed point whatever it reads from upstream. Together they extend the given values to a fixed point.

use bnfix_network::{Expr, Network, Node, NodeId, VarId};

/// Whether every intervention that sets the `held` values and none against `kept` leaves a fixed point
/// in which `phenotype` is off.
pub(super) fn is_counterexample(
    network: &Network,
    phenotype: VarId,
    held: impl Iterator<Item = (VarId, bool)>,
    kept: &[(VarId, bool)],
) -> bool {
    let mut values = vec![None; network.node_count()];
    for (var, value) in held.chain(kept.iter().copied()) {
        if values[network.expr(var).node().index()].replace(value) == Some(!value) {
            return false;
        }
    }
    let read = |values: &[Option<bool>], expr: Expr| {
        values[expr.node().index()].map(|value: bool| value != expr.is_negated())
    };
    for (id, node) in network.nodes() {
        values[id.index()] = match node {
            Node::True => Some(true),
            Node::Var(_) => continue,
            Node::And(all) if all.iter().any(|&one| read(&values, one) == Some(false)) => {
                Some(false)
            }
            Node::And(all) => all.iter().all(|&one| read(&values, one).is_some()).then_some(true),
        };
    }
    read(&values, network.expr(phenotype)) == Some(false)
        && read(&values, network.filter()) == Some(true)
        && kept.iter().all(|&(var, value)| read(&values, network.rule(var)) == Some(value))
        && !has_negative_cycle(network, values.iter().map(Option::is_some).collect())
}

/// Whether a cycle of nodes that are not `done` has an odd number of negations.
///
/// This is the path-based search for strong components. Each node gets the sign of its path from the root.
/// An arc to a node whose component is not finished stays within a component, and must agree with those signs.
fn has_negative_cycle(network: &Network, mut done: Vec<bool>) -> bool {
    let arc = |node: usize, index: usize| match network.node(NodeId::new(node)) {
        Node::Var(var) if index == 0 => Some(network.rule(var)),
        Node::And(operands) => operands.get(index).copied(),
        _ => None,
    };
    // For each node that was entered, its place in `unfinished` and its sign.
    let mut entered: Vec<Option<(usize, bool)>> = vec![None; done.len()];
    let (mut unfinished, mut borders, mut path) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..done.len() {
        let mut next = Some((root, false));
        loop {
            if let Some((node, sign)) = next.take().filter(|&(node, _)| !done[node]) {
                match entered[node] {
                    Some((_, own)) if own != sign => return true,
                    Some((place, _)) => while borders.pop_if(|&mut last| last > place).is_some() {},
                    None => {
                        entered[node] = Some((unfinished.len(), sign));
                        path.push((node, unfinished.len(), sign, 0));
                        borders.push(unfinished.len());
                        unfinished.push(node);
                    }
                }
            }
            let Some((node, place, sign, index)) = path.pop() else { break };
            if let Some(read) = arc(node, index) {
                path.push((node, place, sign, index + 1));
                next = Some((read.node().index(), sign != read.is_negated()));
            } else if borders.pop_if(|&mut last| last == place).is_some() {
                for member in unfinished.drain(place..) {
                    done[member] = true;
                }
            }
        }
    }
    false
}
