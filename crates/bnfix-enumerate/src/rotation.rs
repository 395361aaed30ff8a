//! Showing many demands of a conflict to be needed, from one state that meets all but one.
//!
//! Flipping a variable of the broken demand often breaks just one other, which is then needed too. That goes
//! on from there, so a negative cycle takes one call of the solver, and not one for each of its rules.
//!
//! # References
//!
//! - Belov and Marques-Silva, *Accelerating MUS extraction with recursive model rotation* (FMCAD 2011).

use std::collections::BTreeSet;

use bnfix_network::{Cones, Expr, Network, Node, NodeId, State, VarId};
use bnfix_proof::Tour;

/// The value of every node under flips of variables.
struct Simulation {
    /// For each node, the gates that read it, and whether negated.
    readers: Vec<Vec<(NodeId, bool)>>,
    values: Vec<bool>,
    false_operands: Vec<u32>,
    /// For each node, the conditions that are that node or its negation.
    watched: Vec<Vec<usize>>,
    broken: BTreeSet<usize>,
}

/// Visits states that meet all of `demands` but one, starting from the fixed point `start`, and marks each such
/// demand as `needed`. A demand that no rule reads just follows its own, and is never flipped.
pub(crate) fn rotate(
    network: &Network,
    demands: &[VarId],
    start: State,
    needed: &mut [bool],
) -> Tour {
    let mut builder = network.to_builder();
    let mut is_read = vec![false; network.len()];
    let rules = network.variables().map(|var| network.rule(var)).chain([network.filter()]);
    for &id in Cones::new(network).nodes(rules) {
        if let Node::Var(var) = network.node(id) {
            is_read[var.index()] = true;
        }
    }
    let holds =
        |&var: &VarId| if is_read[var.index()] { network.expr(var) } else { network.rule(var) };
    let mut conditions: Vec<Expr> = demands.iter().map(holds).collect();
    for var in network
        .variables()
        .filter(|&var| is_read[var.index()] && network.rule(var) != network.expr(var))
    {
        conditions.push(!builder.xor(network.expr(var), network.rule(var)));
    }
    conditions.push(network.filter());

    let whole = builder.network();
    let (mut simulation, mut cones) =
        (Simulation::new(whole, &conditions, &start), Cones::new(whole));
    // Each entry has the flip that led to a state, and those still to try from it.
    let (mut path, mut flips) = (Vec::<(Option<VarId>, Vec<VarId>)>::new(), Vec::new());
    let mut last = None;
    loop {
        let only = simulation.broken.first().filter(|_| simulation.broken.len() == 1);
        match only.and_then(|&at| Some((at, demands.get(at)?))) {
            Some((at, demand)) if !std::mem::replace(&mut needed[demand.index()], true) => {
                flips.extend(last);
                path.push((last, cones.variables(conditions[at])));
            }
            _ => last.into_iter().for_each(|var| simulation.flip(network.expr(var).node())),
        }
        while let Some((back, _)) = path.pop_if(|(_, left)| left.is_empty()) {
            back.into_iter().for_each(|var| simulation.flip(network.expr(var).node()));
            flips.extend(back);
        }
        let Some(var) = path.last_mut().and_then(|(_, left)| left.pop()) else {
            return (start, flips);
        };
        simulation.flip(network.expr(var).node());
        last = Some(var);
    }
}

impl Simulation {
    fn new(network: &Network, conditions: &[Expr], state: &State) -> Self {
        let (len, value) = (network.node_count(), network.evaluate(state.view()));
        let (mut readers, mut watched) = (vec![Vec::new(); len], vec![Vec::new(); len]);
        let mut false_operands = vec![0; len];
        for &gate in Cones::new(network).nodes(conditions.iter().copied()) {
            let Node::And(operands) = network.node(gate) else { continue };
            for &operand in operands {
                readers[operand.node().index()].push((gate, operand.is_negated()));
                false_operands[gate.index()] += u32::from(!value(operand));
            }
        }
        (0..).zip(conditions).for_each(|(at, one)| watched[one.node().index()].push(at));
        let values = network.nodes().map(|(id, _)| value(Expr::new(id, false))).collect();
        let broken = (0..conditions.len()).filter(|&at| !value(conditions[at])).collect();
        Self { readers, values, false_operands, watched, broken }
    }

    /// Operands precede their readers, so taking the least node first settles each gate once.
    fn flip(&mut self, variable: NodeId) {
        let mut due = BTreeSet::from([variable]);
        while let Some(node) = due.pop_first() {
            let at = node.index();
            if node != variable && self.values[at] == (self.false_operands[at] == 0) {
                continue;
            }
            self.values[at] ^= true;
            for &(gate, is_negated) in &self.readers[at] {
                let count = &mut self.false_operands[gate.index()];
                *count = if self.values[at] == is_negated { *count + 1 } else { *count - 1 };
                due.insert(gate);
            }
            for &condition in &self.watched[at] {
                if !self.broken.remove(&condition) {
                    self.broken.insert(condition);
                }
            }
        }
    }
}
