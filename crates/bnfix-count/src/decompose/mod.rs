//! A tree decomposition of the live circuit, as a guide for branching.
//!
//! Nodes in a central bag separate the circuit, so branching on them first makes it fall apart.
//! The tree comes from an elimination order: least degree while that is cheap, then least fill-in.
//!
//! # References
//!
//! - Korhonen and Järvisalo, *Integrating tree decompositions into decision heuristics of
//!   propositional model counters* (CP 2021): SharpSAT-TD.

mod bag;
mod min_degree;
mod min_fill;
mod tree;

use bnfix_circuit::{Assignment, Circuit};
use bnfix_network::{Stop, Stopped};

use crate::tuning;
use bag::Bag;

/// For each node, how far from the centre of the tree it first appears. `None` if the circuit is
/// too wide for a decomposition to say anything. Each of the seeded `tries` may improve the tree.
pub(crate) fn depths(
    circuit: &Circuit,
    assignment: &Assignment,
    seed: u64,
    tries: usize,
    stop: &Stop,
) -> Result<Option<Vec<u32>>, Stopped> {
    let mut graph = vec![Vec::new(); circuit.node_count()];
    for gate in (0..graph.len()).filter(|&node| assignment.is_live(node)) {
        for node in circuit.operands(gate).iter().map(|operand| operand.node()) {
            if assignment.is_unset(node) && node != gate {
                graph[gate].push(node as u32);
                graph[node].push(gate as u32);
            }
        }
    }
    let live = (0..graph.len() as u32).filter(|&node| assignment.is_live(node as usize)).collect();
    let bags = eliminate(graph, live, tuning::MIN_FILL_WIDTH, (seed, tries), stop)?;
    Ok(bags.map(|bags| tree::depths(&bags, circuit.node_count())))
}

/// An order in which to eliminate the nodes that the `scopes` hold, each scope being a clique.
/// `None` if it would be too wide to be of use.
pub(crate) fn order(
    scopes: &[Vec<u32>],
    node_count: usize,
    seeded_tries: (u64, usize),
    stop: &Stop,
) -> Result<Option<Vec<u32>>, Stopped> {
    if scopes.iter().any(|scope| scope.len() > tuning::DTREE_WIDTH) {
        return Ok(None);
    }
    let (mut graph, mut is_held) = (vec![Vec::new(); node_count], vec![false; node_count]);
    for scope in scopes {
        for &node in scope {
            is_held[node as usize] = true;
            graph[node as usize].extend(scope.iter().filter(|&&other| other != node));
        }
    }
    let nodes = (0..node_count as u32).filter(|&node| is_held[node as usize]).collect();
    let bags = eliminate(graph, nodes, tuning::DTREE_WIDTH, seeded_tries, stop)?;
    Ok(bags.map(|bags| bags.iter().map(|bag| bag.node).collect()))
}

fn eliminate(
    mut graph: Vec<Vec<u32>>,
    mut nodes: Vec<u32>,
    max_width: usize,
    (seed, tries): (u64, usize),
    stop: &Stop,
) -> Result<Option<Vec<Bag>>, Stopped> {
    for neighbours in &mut graph {
        neighbours.sort_unstable();
        neighbours.dedup();
    }
    let mut bags = min_degree::eliminate(&mut graph, &mut nodes);
    let core = min_fill::eliminate(&graph, &nodes, max_width, seed, tries, stop)?;
    Ok(core.map(|core| {
        bags.extend(core);
        bags
    }))
}
