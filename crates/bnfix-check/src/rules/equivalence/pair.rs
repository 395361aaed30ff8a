//! Two networks in one expression graph, so that rules written alike become the same expression.

use bnfix_network::{Expr, Network, NetworkBuilder, Node, NodeId, VarId};

use crate::kernel::{Constraint, cnf};

#[derive(Debug)]
pub(super) struct Pair {
    /// Holds the nodes. Its own rules mean nothing.
    pub(super) graph: Network,
    /// For each network, the rule of each variable and then the filter.
    rules: [Vec<Expr>; 2],
}

impl Pair {
    /// Joins two networks of one size. `place` maps the second's variables onto the first's.
    pub(super) fn new(first: &Network, second: &Network, place: impl Fn(VarId) -> VarId) -> Self {
        let mut builder = NetworkBuilder::new();
        for var in first.variables() {
            builder.add_variable(&var.index().to_string()).expect("distinct names");
        }
        let rules = [import(&mut builder, first, |var| var), import(&mut builder, second, place)];
        Self { graph: builder.finish(), rules }
    }

    /// The two expressions that `constraint` makes equal in network `which`.
    pub(super) fn sides(&self, which: usize, constraint: Constraint) -> [Expr; 2] {
        match constraint {
            Some(var) => [self.graph.expr(var), self.rules[which][var.index()]],
            None => [Expr::TRUE, self.rules[which][self.graph.len()]],
        }
    }

    pub(super) fn differs(&self, constraint: Constraint) -> bool {
        self.sides(0, constraint) != self.sides(1, constraint)
    }

    pub(super) fn differences(&self) -> impl Iterator<Item = Constraint> {
        cnf::constraints(&self.graph).filter(|&constraint| self.differs(constraint))
    }

    /// [`Self::differences`] in the order in which a depth-first walk through operands and rules
    /// finishes them: except on cycles, a variable comes after its regulators. The filter is last.
    pub(super) fn differences_in_order(&self) -> Vec<Constraint> {
        let (mut seen, mut order) = (vec![false; self.graph.node_count()], Vec::new());
        let starts = self.differences().flatten().map(|var| self.graph.expr(var).node());
        let mut pending: Vec<(NodeId, bool)> = starts.map(|node| (node, false)).collect();
        while let Some((node, finished)) = pending.pop() {
            if !finished && std::mem::replace(&mut seen[node.index()], true) {
                continue;
            }
            match self.graph.node(node) {
                Node::True => {}
                Node::Var(var) if finished => order.push(Some(var)),
                Node::Var(var) => {
                    pending.push((node, true));
                    pending
                        .extend(self.rules.iter().map(|rules| (rules[var.index()].node(), false)));
                }
                Node::And(operands) => pending.extend(operands.iter().map(|op| (op.node(), false))),
            }
        }
        order.push(None);
        order.retain(|&constraint| self.differs(constraint));
        assert_eq!(order.len(), self.differences().count(), "each difference is a goal");
        order
    }
}

/// Copies `network` in a normal form: a conjunction that only one other reads, unnegated, is merged into
/// that one, and operands are sorted and come once.
fn import(
    builder: &mut NetworkBuilder,
    network: &Network,
    place: impl Fn(VarId) -> VarId,
) -> Vec<Expr> {
    let copy = |copies: &[Expr], of: Expr| copies[of.node().index()].negate_if(of.is_negated());
    let is_merged = merged_nodes(network);
    let mut copies = Vec::with_capacity(network.node_count());
    let (mut pending, mut sorted) = (Vec::new(), Vec::new());
    for (id, node) in network.nodes() {
        copies.push(match node {
            Node::Var(var) => builder.expr(place(var)),
            Node::And(operands) if !is_merged[id.index()] => {
                sorted.clear();
                pending.extend_from_slice(operands);
                while let Some(operand) = pending.pop() {
                    match network.node(operand.node()) {
                        Node::And(inner) if is_merged[operand.node().index()] => {
                            pending.extend_from_slice(inner)
                        }
                        _ => sorted.push(copy(&copies, operand)),
                    }
                }
                sorted.sort_unstable();
                sorted.dedup();
                builder.and(&sorted)
            }
            // Nothing reads the copy of a merged node.
            Node::True | Node::And(_) => Expr::TRUE,
        });
    }
    let mut rules = vec![copy(&copies, network.filter()); network.len() + 1];
    for var in network.variables() {
        rules[place(var).index()] = copy(&copies, network.rule(var));
    }
    rules
}

/// For each node, whether it is read at most once, and then unnegated and by a conjunction. What is
/// itself never read does not count as a reader.
fn merged_nodes(network: &Network) -> Vec<bool> {
    let mut reads = vec![0u8; network.node_count()];
    for root in cnf::constraints(network).map(|constraint| cnf::sides(network, constraint)[1]) {
        reads[root.node().index()] = 2;
    }
    for (id, node) in network.nodes().rev() {
        if let (Node::And(operands), 1..) = (node, reads[id.index()]) {
            for operand in operands {
                let own = &mut reads[operand.node().index()];
                *own = own.saturating_add(1 + u8::from(operand.is_negated()));
            }
        }
    }
    reads.into_iter().map(|reads| reads < 2).collect()
}
