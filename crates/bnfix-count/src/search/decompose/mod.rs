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

/// For each node, how far from the centre of the tree it first appears. `None` if the circuit is
/// too wide for a decomposition to say anything. Each of the seeded `tries` may improve the tree.
pub(super) fn depths(
    circuit: &Circuit,
    assignment: &Assignment,
    seed: u64,
    tries: usize,
    stop: &Stop,
) -> Result<Option<Vec<u32>>, Stopped> {
    let mut graph = vec![Vec::new(); circuit.node_count()];
    let mut live: Vec<u32> = (0..graph.len() as u32).collect();
    live.retain(|&node| assignment.is_live(node as usize));
    for &gate in &live {
        for node in circuit.operands(gate as usize).iter().map(|operand| operand.node()) {
            if assignment.is_unset(node) && node != gate as usize {
                graph[gate as usize].push(node as u32);
                graph[node].push(gate);
            }
        }
    }
    for neighbours in &mut graph {
        neighbours.sort_unstable();
        neighbours.dedup();
    }
    let mut bags = min_degree::eliminate(&mut graph, &mut live);
    let Some(core) = min_fill::eliminate(&graph, &live, seed, tries, stop)? else {
        return Ok(None);
    };
    bags.extend(core);
    Ok(Some(tree::depths(&bags, graph.len())))
}
