//! A network's rules in normal form, without names.
//!
//! Node 0 is true, nodes `1..=len` are the variables, and the rest are conjunctions of two or more
//! distinct, sorted, non-constant operands. No two conjunctions are equal.

use std::hash::BuildHasher;

use bnfix_network::{Expr, Network, NetworkBuilder, Node, NodeId, VarId};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// One rule per variable and a filter, with the same fixed points as the network they came from.
#[derive(Clone, Debug)]
pub struct Rules {
    starts: Vec<u32>,
    operands: Vec<Expr>,
    table: HashTable<NodeId>,
    pub(crate) rules: Vec<Expr>,
    pub(crate) filter: Expr,
    /// The gates that a wide conjunction was split into, each with its height in that tree.
    pub(crate) tiers: Vec<(NodeId, u8)>,
}

impl Rules {
    /// Rules for `len` free inputs, with room for about `gates` conjunctions.
    pub(crate) fn free(len: usize, gates: usize) -> Self {
        Self {
            starts: vec![0; len + 2],
            operands: Vec::with_capacity(2 * gates),
            table: HashTable::with_capacity(gates),
            rules: (0..len).map(|index| Self::expr(VarId::new(index))).collect(),
            filter: Expr::TRUE,
            tiers: Vec::new(),
        }
    }

    /// The number of variables.
    pub fn width(&self) -> usize {
        self.rules.len()
    }

    /// The variables, in order.
    pub fn variables(&self) -> impl DoubleEndedIterator<Item = VarId> + use<> {
        (0..self.width()).map(VarId::new)
    }

    pub(crate) fn expr(var: VarId) -> Expr {
        Expr::new(NodeId::new(var.index() + 1), false)
    }

    pub(crate) fn rule(&self, var: VarId) -> Expr {
        self.rules[var.index()]
    }

    pub(crate) fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn all_operands(&self) -> &[Expr] {
        &self.operands
    }

    /// The variable that `node` is, if it is one.
    #[inline]
    pub(crate) fn variable(&self, node: NodeId) -> Option<VarId> {
        (1..=self.width()).contains(&node.index()).then(|| VarId::new(node.index() - 1))
    }

    /// The operands of `node`; none unless it is a conjunction.
    #[inline]
    pub(crate) fn operands(&self, node: NodeId) -> &[Expr] {
        span(&self.starts, &self.operands, node)
    }

    #[inline]
    pub(crate) fn node(&self, node: NodeId) -> Node<'_> {
        match self.variable(node) {
            Some(var) => Node::Var(var),
            None if node.index() == 0 => Node::True,
            None => Node::And(self.operands(node)),
        }
    }

    /// The conjunction of `operands`, which are left in any order.
    pub(crate) fn and(&mut self, operands: &mut [Expr]) -> Expr {
        operands.sort_unstable();
        let start = self.operands.len();
        let mut last = Expr::TRUE;
        for &operand in &*operands {
            if operand == !last {
                self.operands.truncate(start);
                return Expr::FALSE;
            }
            if operand != last {
                self.operands.push(operand);
                last = operand;
            }
        }
        if self.operands.len() - start < 2 {
            self.operands.truncate(start);
            return last;
        }
        let Self { starts, operands, table, .. } = self;
        let hash = FxBuildHasher.hash_one(&operands[start..]);
        if let Some(&id) = table.find(hash, |&id| *span(starts, operands, id) == operands[start..])
        {
            operands.truncate(start);
            return Expr::new(id, false);
        }
        let id = NodeId::new(starts.len() - 1);
        starts.push(operands.len() as u32);
        table.insert_unique(hash, id, |&id| FxBuildHasher.hash_one(span(starts, operands, id)));
        Expr::new(id, false)
    }

    /// A copy in which `build` makes each gate anew, given the copies of its operands.
    pub(crate) fn map_gates(
        &self,
        mut build: impl FnMut(&mut Self, NodeId, &mut [Expr]) -> Expr,
    ) -> Self {
        let mut mapped = Self::free(self.width(), self.node_count());
        let mut copies: Vec<Expr> =
            (0..=self.width()).map(|node| Expr::new(NodeId::new(node), false)).collect();
        let copy =
            |copies: &[Expr], expr: Expr| copies[expr.node().index()].negate_if(expr.is_negated());
        let mut operands = Vec::new();
        for gate in (self.width() + 1..self.node_count()).map(NodeId::new) {
            operands.clear();
            operands.extend(self.operands(gate).iter().map(|&operand| copy(&copies, operand)));
            copies.push(build(&mut mapped, gate, &mut operands));
        }
        mapped.rules = self.rules.iter().map(|&rule| copy(&copies, rule)).collect();
        mapped.filter = copy(&copies, self.filter);
        mapped
    }

    /// The same rules as a Boolean network with the same node identifiers, named by position.
    pub fn to_network(&self) -> Network {
        let mut builder = NetworkBuilder::new();
        for var in self.variables() {
            builder.add_variable(&var.index().to_string()).expect("positions are distinct");
        }
        for node in (self.width() + 1..self.node_count()).map(NodeId::new) {
            let copy = builder.and(self.operands(node));
            debug_assert_eq!(copy.node(), node);
        }
        self.variables().for_each(|var| builder.set_rule(var, self.rule(var)));
        builder.add_filter(self.filter);
        builder.finish()
    }
}

#[inline]
fn span<'a>(starts: &[u32], operands: &'a [Expr], node: NodeId) -> &'a [Expr] {
    &operands[starts[node.index()] as usize..starts[node.index() + 1] as usize]
}

/// Scratch space for walking the nodes below an expression of [`Rules`].
#[derive(Debug, Default)]
pub(crate) struct Walk {
    seen: Vec<bool>,
    nodes: Vec<NodeId>,
}

impl Walk {
    /// The nodes below `root`, itself included, in increasing order: variables come first.
    pub(crate) fn cone(&mut self, rules: &Rules, root: Expr) -> &[NodeId] {
        self.seen.resize(rules.node_count().max(self.seen.len()), false);
        self.nodes.clear();
        self.nodes.push(root.node());
        let mut next = 0;
        while let Some(&node) = self.nodes.get(next) {
            next += 1;
            for operand in rules.operands(node) {
                if !std::mem::replace(&mut self.seen[operand.node().index()], true) {
                    self.nodes.push(operand.node());
                }
            }
        }
        self.nodes.iter().for_each(|node| self.seen[node.index()] = false);
        self.nodes.sort_unstable();
        &self.nodes
    }
}
