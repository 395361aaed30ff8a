//! Bucket elimination: counting a component of small treewidth by arithmetic in place of search.
//!
//! In a sparse network, such components would take most of the decisions. Each gate becomes a table
//! of weights. The leaves of the undirected graph fold into their neighbours, and the core that is
//! left is summed out one node at a time, if an order for that is found whose tables stay small.
//!
//! The checker cannot replay this step, so a search that is kept as a decision-DNNF never takes it.
//!
//! # References
//!
//! - Dechter, *Bucket elimination: a unifying framework for reasoning* (Artificial Intelligence, 1999).

mod order;
mod peel;
mod tables;

use bnfix_circuit::{Assignment, Circuit};

use order::Order;
use peel::Peeler;
use tables::Tables;

use crate::tuning;

#[derive(Default)]
pub(super) struct Eliminator {
    peeler: Peeler,
    order: Order,
    tables: Tables,
}

impl Eliminator {
    /// The count of the component with these `nodes`, if its treewidth is small. Adds the cost to `work`.
    pub(super) fn count(
        &mut self,
        circuit: &Circuit,
        assignment: &Assignment,
        nodes: &[u32],
        work: &mut u64,
    ) -> Option<u128> {
        if nodes.len() > tuning::ELIMINATE_NODES {
            return None;
        }
        let reads = |&node: &u32| {
            assignment.reads(node as usize) as usize
                * usize::from(assignment.is_unset(node as usize))
        };
        if nodes.iter().map(reads).sum::<usize>() > nodes.len() + tuning::ELIMINATE_CYCLES {
            return None;
        }
        *work += 2 * nodes.len() as u64;
        let core = self.peeler.peel(circuit, assignment, nodes)?;
        if core.nodes.is_empty() {
            return Some(core.factor);
        }
        let entries = self.order.find(&core, tuning::ELIMINATE_ENTRIES)?;
        *work += (3 * core.nodes.len() + entries / 8) as u64;
        Some(core.factor * self.tables.sum(&core, &self.order))
    }
}
