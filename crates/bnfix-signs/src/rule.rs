//! One rule at a time, cut out of the network's shared expression graph.

use bnfix_network::{Expr, Network, Node, NodeId, VarId};

use crate::effect::Effect;

/// What the loaded rule does with a node.
#[derive(Clone, Copy)]
struct Use {
    /// How many operands are the node, counted up to two.
    readers: u8,
    /// The index among the rule's regulators, or among its gates.
    index: u32,
    /// The signs of the paths from the node to the root.
    written: Effect,
}

const UNUSED: Use = Use { readers: 0, index: 0, written: Effect::NONE };

/// A node as the rule numbers it.
#[derive(Clone, Copy)]
pub(crate) enum Source {
    True,
    Regulator(usize),
    Gate(usize),
}

/// A view of one rule. Loading the next takes time in proportion to the two rules alone.
pub(crate) struct Rule<'a> {
    network: &'a Network,
    root: Expr,
    uses: Vec<Use>,
    regulators: Vec<VarId>,
    gates: Vec<(NodeId, &'a [Expr])>,
    stack: Vec<(NodeId, Effect)>,
    size: usize,
    read_once: bool,
}

impl<'a> Rule<'a> {
    pub(crate) fn new(network: &'a Network) -> Self {
        Self {
            network,
            root: Expr::TRUE,
            uses: vec![UNUSED; network.node_count()],
            regulators: Vec::new(),
            gates: Vec::new(),
            stack: Vec::new(),
            size: 0,
            read_once: true,
        }
    }

    pub(crate) fn load(&mut self, root: Expr) {
        let regulators = self.regulators.drain(..).map(|var| self.network.expr(var).node());
        for node in regulators.chain(self.gates.drain(..).map(|(node, _)| node)) {
            self.uses[node.index()] = UNUSED;
        }
        (self.root, self.size, self.read_once) = (root, 0, true);
        self.stack.push((root.node(), Effect::RAISES.negate_if(root.is_negated())));
        while let Some((node, written)) = self.stack.pop() {
            self.visit(node, written);
        }
        if !self.read_once {
            self.number_gates();
        }
    }

    fn visit(&mut self, id: NodeId, written: Effect) {
        self.size += 1;
        let (node, entry) = (self.network.node(id), &mut self.uses[id.index()]);
        if node == Node::True || entry.readers > 0 {
            self.read_once = false;
            entry.readers = 2;
            return;
        }
        *entry = Use { readers: 1, index: self.regulators.len() as u32, written };
        match node {
            Node::True => {}
            Node::Var(var) => self.regulators.push(var),
            Node::And(operands) => {
                self.gates.push((id, operands));
                let signed = |op: &Expr| (op.node(), written.negate_if(op.is_negated()));
                self.stack.extend(operands.iter().rev().map(signed));
            }
        }
    }

    /// Puts operands before their readers, and follows the paths that the first walk cut short.
    fn number_gates(&mut self) {
        self.gates.sort_unstable_by_key(|&(node, _)| node);
        for (index, &(node, operands)) in self.gates.iter().enumerate().rev() {
            self.uses[node.index()].index = index as u32;
            let written = self.uses[node.index()].written;
            for operand in operands {
                self.uses[operand.node().index()].written |=
                    written.negate_if(operand.is_negated());
            }
        }
    }

    /// Whether the rule has no constant and no repeated part, so that its written signs are exact.
    pub(crate) fn is_read_once(&self) -> bool {
        self.read_once
    }

    /// The number of operands.
    pub(crate) fn size(&self) -> usize {
        self.size
    }

    pub(crate) fn root(&self) -> Expr {
        self.root
    }

    /// The variables in the rule, in order of first appearance.
    pub(crate) fn regulators(&self) -> &[VarId] {
        &self.regulators
    }

    /// The signs with which a regulator is written. They include its exact ones.
    pub(crate) fn written(&self, regulator: usize) -> Effect {
        self.uses[self.network.expr(self.regulators[regulator]).node().index()].written
    }

    /// The index among the regulators of `var`, which is one of them.
    pub(crate) fn position(&self, var: VarId) -> usize {
        self.uses[self.network.expr(var).node().index()].index as usize
    }

    /// The node of the network that each gate is.
    pub(crate) fn gate_nodes(&self) -> impl Iterator<Item = NodeId> {
        self.gates.iter().map(|&(node, _)| node)
    }

    pub(crate) fn gate_count(&self) -> usize {
        self.gates.len()
    }

    /// The operands of a gate. Unless the rule is read-once, they have lower indices.
    pub(crate) fn operands(&self, gate: usize) -> &'a [Expr] {
        self.gates[gate].1
    }

    /// Whether only one operand in the rule is this gate.
    pub(crate) fn has_one_reader(&self, gate: usize) -> bool {
        self.uses[self.gates[gate].0.index()].readers == 1
    }

    /// One numbering of the rule's nodes: the constant, then the regulators, then the gates.
    pub(crate) fn node(&self, expr: Expr) -> usize {
        match self.source(expr) {
            Source::True => Self::TRUE_NODE,
            Source::Regulator(regulator) => Self::regulator_node(regulator),
            Source::Gate(gate) => self.gate_node(gate),
        }
    }

    pub(crate) const TRUE_NODE: usize = 0;

    pub(crate) fn regulator_node(regulator: usize) -> usize {
        1 + regulator
    }

    pub(crate) fn gate_node(&self, gate: usize) -> usize {
        1 + self.regulators.len() + gate
    }

    pub(crate) fn source(&self, expr: Expr) -> Source {
        let index = self.uses[expr.node().index()].index as usize;
        match self.network.node(expr.node()) {
            Node::True => Source::True,
            Node::Var(_) => Source::Regulator(index),
            Node::And(_) => Source::Gate(index),
        }
    }
}
