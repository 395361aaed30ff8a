//! Bucket elimination: counting a component with few cycles by arithmetic in place of search.
//!
//! In a sparse network, such components would take most of the decisions. The component becomes a
//! graph with a small matrix on each edge. Vertices with up to two edges are summed out at once, and
//! the core that is left with tables, if an order for that is found in which they stay small.
//!
//! All arithmetic is modulo 2^128, so it is used only where the count is known to be below that.
//!
//! A table has no order of its fixed points, so a search that is kept as a decision-DNNF never takes
//! this step.
//!
//! # References
//!
//! - Dechter, *Bucket elimination: a unifying framework for reasoning* (Artificial Intelligence, 1999).

mod graph;
mod order;
mod tables;

use bnfix_circuit::{Assignment, Circuit};

use crate::freedom::Freedom;
use crate::tuning;
use graph::{Core, Graph};
use order::Order;
use tables::Tables;

#[derive(Default)]
pub(super) struct Eliminator {
    freedom: Freedom,
    graph: Graph,
    order: Order,
    tables: Tables,
}

impl Eliminator {
    /// The count of the component with these `nodes` and this excess of edges over nodes, if its
    /// treewidth is small. Adds the cost to `work`.
    pub(super) fn count(
        &mut self,
        circuit: &Circuit,
        assignment: &Assignment,
        (nodes, excess): (&[u32], i64),
        work: &mut u64,
    ) -> Option<u128> {
        if nodes.len() > tuning::ELIMINATE_NODES || excess > tuning::ELIMINATE_CYCLES as i64 {
            return None;
        }
        *work += nodes.len() as u64;
        let inputs =
            nodes.iter().filter(|&&node| circuit.operands(node as usize).is_empty()).count();
        // No feedback vertex set needs more nodes than there are independent cycles.
        if inputs as i64 + excess + 1 >= 128
            && (inputs >= 128 || self.freedom.bits(circuit, assignment, nodes) >= 128)
        {
            return None;
        }
        let core = self.graph.reduce(circuit, assignment, nodes);
        let entries = find_order(&mut self.order, &core)?;
        *work += (nodes.len() + 4 * core.weights.len() + entries / 8) as u64;
        Some((core.factor * self.tables.sum(&core, &self.order)).0)
    }
}

/// Counting bits takes one instruction, but not on every x86 processor.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+popcnt"))]
fn find_order(order: &mut Order, core: &Core) -> Option<usize> {
    order.find(core, tuning::ELIMINATE_ENTRIES)
}
