//! Following states that differ in one variable each, at the cost of what that changes.
//!
//! A variable that nothing reads is taken to equal its rule, whatever the state says. So a state is a fixed
//! point if each of the others equals its rule, and the filter holds.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bnfix_network::{Cones, Expr, Network, Node, Stop, VarId};
use bnfix_proof::Tour;

use crate::Error;
use crate::kernel::cnf;

/// For each of `demands`, whether a state of `tours` is a fixed point that meets just the others.
pub(super) fn needed(
    network: &Network,
    demands: &[VarId],
    tours: &[Tour],
    stop: &Stop,
) -> Result<Vec<bool>, Error> {
    let len = network.node_count();
    let (mut is_read, mut readers) = (vec![false; len], vec![Vec::new(); len]);
    for &id in
        Cones::new(network).nodes(cnf::constraints(network).map(|one| cnf::sides(network, one)[1]))
    {
        is_read[id.index()] = true;
        if let Node::And(operands) = network.node(id) {
            for &operand in operands {
                readers[operand.node().index()].push((id.index(), operand));
            }
        }
    }
    // Pairs of expressions that have to be equal: first the demands, then the constraints.
    let is_own = |var: VarId| is_read[network.expr(var).node().index()];
    let demand = |&var: &VarId| {
        [Expr::TRUE, if is_own(var) { network.expr(var) } else { network.rule(var) }]
    };
    let constraints = cnf::constraints(network).filter(|one| one.is_none_or(is_own));
    let pairs: Vec<[Expr; 2]> =
        demands.iter().map(demand).chain(constraints.map(|one| cnf::sides(network, one))).collect();
    let mut pairs_of = vec![Vec::new(); len];
    for (at, pair) in pairs.iter().enumerate() {
        for side in pair {
            pairs_of[side.node().index()].push(at);
        }
    }

    let mut is_shown = vec![false; demands.len()];
    for (start, flips) in tours {
        if start.view().width() != network.len()
            || flips.iter().any(|var| var.index() >= network.len())
        {
            return Err(Error::bad_proof("a tour does not fit the network"));
        }
        let value = network.evaluate(start.view());
        let mut values: Vec<bool> =
            network.nodes().map(|(id, _)| value(Expr::new(id, false))).collect();
        let mut against = vec![0i64; len];
        for &(gate, operand) in readers.iter().flatten() {
            against[gate] += i64::from(!value(operand));
        }
        let mut is_unequal: Vec<bool> =
            pairs.iter().map(|&[left, right]| value(left) != value(right)).collect();
        // How many pairs are unequal, and the exclusive or of their positions, which names a lone one.
        let unequal = (0..pairs.len()).filter(|&at| is_unequal[at]);
        let (mut number, mut which) =
            unequal.fold((0i64, 0), |(number, which), at| (number + 1, which ^ at));
        for flip in [None].into_iter().chain(flips.iter().map(Some)) {
            stop.check()?;
            let variable = flip.map(|&var| network.expr(var).node().index());
            let mut due: BinaryHeap<_> = variable.map(Reverse).into_iter().collect();
            while let Some(Reverse(node)) = due.pop() {
                if Some(node) == variable || values[node] != (against[node] == 0) {
                    values[node] = !values[node];
                    for &(gate, operand) in &readers[node] {
                        against[gate] += if values[node] == operand.is_negated() { 1 } else { -1 };
                        due.push(Reverse(gate));
                    }
                    for &at in &pairs_of[node] {
                        is_unequal[at] = !is_unequal[at];
                        (number, which) =
                            (number + if is_unequal[at] { 1 } else { -1 }, which ^ at);
                    }
                }
            }
            if number == 1 && which < demands.len() {
                is_shown[which] = true;
            }
        }
    }
    Ok(is_shown)
}
