//! Counting one component without branching in it.

use std::num::Wrapping;

use bnfix_network::{Expr, Network, NetworkBuilder, Node, NodeId, Stop, VarId};
use bnfix_proof::Whole;
use num_bigint::{BigInt, BigUint};
use rustc_hash::FxHashMap;

use crate::kernel::{Assignment, Count};
use crate::rules::tables::{Gates, Tables};
use crate::rules::{exhaustive, recount};
use crate::{Error, Options};

/// A network, an assignment of its nodes, and the live nodes of whole components.
type Part<'a> = (&'a Network, &'a Assignment<'a>, &'a [NodeId]);

#[derive(Default)]
pub(super) struct Wholes {
    /// For each node of the network, its position in the component.
    positions: Vec<u32>,
    gates: Gates,
    tables: Tables<Wrapping<u128>>,
}

impl Wholes {
    /// The number of solutions of `part`, unless it is too hard to find in this way.
    pub(super) fn count(
        &mut self,
        part: Part<'_>,
        how: Whole,
        hint: &[NodeId],
        stop: &Stop,
    ) -> Result<Option<Count>, Error> {
        let options = || Options::default().with_threads(1).with_stop(stop.clone());
        let count = match how {
            Whole::Tables => self.by_tables(part),
            Whole::Sweep => {
                let (network, copies) = as_network(part);
                let variable = |node| match network.node(copies.get(node)?.node()) {
                    Node::Var(var) => Some(var),
                    _ => None,
                };
                let fvs: Vec<VarId> = hint.iter().filter_map(variable).collect();
                exhaustive::count_exhaustively(&network, &fvs, &options())?
                    .map(|count| Count::Small(count.into()))
            }
            Whole::Diagram => recount::by_diagram(&as_network(part).0, stop).map(Count::from),
        };
        stop.check()?;
        Ok(count)
    }

    fn by_tables(&mut self, (network, assignment, nodes): Part<'_>) -> Option<Count> {
        self.positions.resize(network.node_count(), 0);
        for (position, node) in (0..).zip(nodes) {
            self.positions[node.index()] = position;
        }
        self.gates.clear();
        for &node in nodes {
            let operand =
                |operand: Expr| (self.positions[operand.node().index()], !operand.is_negated());
            self.gates
                .push(assignment.is_assigned(node), assignment.open_operands(node).map(operand));
        }
        // Arithmetic modulo 2^128 is exact if the true count is below that.
        if self.gates.deciding_nodes() < 128 {
            return Some(Count::Small(self.tables.count(&self.gates)?.0));
        }
        BigUint::try_from(Tables::<BigInt>::default().count(&self.gates)?).ok().map(Count::from)
    }
}

/// A network with one fixed point for each solution of `part`, and its copy of each unassigned node.
fn as_network((network, assignment, nodes): Part<'_>) -> (Network, FxHashMap<NodeId, Expr>) {
    let (mut builder, mut copies) = (NetworkBuilder::new(), FxHashMap::default());
    let mut nodes = nodes.to_vec();
    nodes.sort_unstable();
    let is_variable = |node| matches!(network.node(node), Node::Var(_));
    let mut variables = Vec::new();
    for &node in nodes.iter().filter(|&&node| is_variable(node) && !assignment.is_assigned(node)) {
        let var = builder.add_variable(&node.index().to_string()).expect("distinct names");
        copies.insert(node, builder.expr(var));
        variables.push((var, node));
    }
    let conjunction = |builder: &mut NetworkBuilder, copies: &FxHashMap<NodeId, Expr>, gate| {
        let copy = |operand: Expr| copies[&operand.node()].negate_if(operand.is_negated());
        builder.and(&assignment.open_operands(gate).map(copy).collect::<Vec<_>>())
    };
    // A gate comes after the gates that it reads.
    for &node in nodes.iter().filter(|&&node| !is_variable(node) && !assignment.is_assigned(node)) {
        let gate = conjunction(&mut builder, &copies, node);
        copies.insert(node, gate);
    }
    for (var, node) in variables {
        if assignment.open_operands(node).next().is_some() {
            let rule = conjunction(&mut builder, &copies, node);
            builder.set_rule(var, rule);
        }
    }
    let open = nodes.iter().filter(|&&node| assignment.is_assigned(node));
    let conditions: Vec<Expr> =
        open.map(|&gate| !conjunction(&mut builder, &copies, gate)).collect();
    let filter = builder.and(&conditions);
    builder.add_filter(filter);
    (builder.finish(), copies)
}
