//! A network as a cyclic circuit of conjunctions, with a partial assignment and unit propagation.

use bnfix_network::{Expr, Network, Node, NodeId};

/// One list per node, in one allocation.
struct Lists {
    starts: Vec<usize>,
    items: Vec<Expr>,
}

impl Lists {
    fn new(len: usize, pairs: impl Iterator<Item = (NodeId, Expr)> + Clone) -> Self {
        let mut starts = vec![0; len + 2];
        for (node, _) in pairs.clone() {
            starts[node.index() + 2] += 1;
        }
        for index in 2..len + 2 {
            starts[index] += starts[index - 1];
        }
        let mut items = vec![Expr::TRUE; starts[len + 1]];
        for (node, item) in pairs {
            items[starts[node.index() + 1]] = item;
            starts[node.index() + 1] += 1;
        }
        Self { starts, items }
    }

    #[inline]
    fn of(&self, node: NodeId) -> &[Expr] {
        &self.items[self.starts[node.index()]..self.starts[node.index() + 1]]
    }
}

/// The wiring. A node without operands is the constant or a free input; any other is a gate.
pub(crate) struct Circuit {
    operands: Lists,
    /// The gates that read a node, negated where they read its complement.
    readers: Lists,
}

impl Circuit {
    pub(crate) fn new(network: &Network) -> Self {
        let mut wires = Vec::new();
        for (id, node) in network.nodes() {
            match node {
                Node::And(operands) => wires.extend(operands.iter().map(|&operand| (id, operand))),
                Node::Var(var) if network.rule(var) != network.expr(var) => {
                    wires.push((id, network.rule(var)));
                }
                _ => {}
            }
        }
        let reversed = |&(gate, operand): &(NodeId, Expr)| {
            (operand.node(), Expr::new(gate, operand.is_negated()))
        };
        Self {
            operands: Lists::new(network.node_count(), wires.iter().copied()),
            readers: Lists::new(network.node_count(), wires.iter().map(reversed)),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.operands.starts.len() - 2
    }

    #[inline]
    pub(crate) fn operands(&self, node: NodeId) -> &[Expr] {
        self.operands.of(node)
    }

    #[inline]
    pub(crate) fn readers(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.readers.of(node).iter().map(|reader| reader.node())
    }
}

/// Values of nodes, which can be taken back in reverse order.
#[derive(Clone)]
pub(crate) struct Assignment<'a> {
    circuit: &'a Circuit,
    values: Vec<Option<bool>>,
    /// For each gate, how many operands are false, and how many are not yet true.
    tallies: Vec<Tally>,
    trail: Vec<Expr>,
}

#[derive(Clone, Copy)]
struct Tally {
    false_operands: u32,
    not_true: u32,
}

impl<'a> Assignment<'a> {
    pub(crate) fn new(circuit: &'a Circuit) -> Self {
        let tally = |index| {
            let not_true = circuit.operands(NodeId::new(index)).len() as u32;
            Tally { false_operands: 0, not_true }
        };
        let tallies = (0..circuit.len()).map(tally).collect();
        Self { circuit, values: vec![None; circuit.len()], tallies, trail: Vec::new() }
    }

    #[inline]
    pub(crate) fn value(&self, expr: Expr) -> Option<bool> {
        self.values[expr.node().index()].map(|value| value != expr.is_negated())
    }

    #[inline]
    pub(crate) fn is_assigned(&self, node: NodeId) -> bool {
        self.values[node.index()].is_some()
    }

    /// Whether `node` still takes part: it is unassigned, or a false gate with no false operand.
    #[inline]
    pub(crate) fn is_live(&self, node: NodeId) -> bool {
        let tally = self.tallies[node.index()];
        let open = || tally.false_operands == 0 && tally.not_true > 0;
        self.values[node.index()].is_none_or(|value| !value && open())
    }

    /// A point to come back to.
    pub(crate) fn mark(&self) -> usize {
        self.trail.len()
    }

    /// What has been made true since `mark`.
    pub(crate) fn since(&self, mark: usize) -> &[Expr] {
        &self.trail[mark..]
    }

    /// The operands of `gate` that have no value. Those of a live gate that have one are all true.
    #[inline]
    pub(crate) fn open_operands(&self, gate: NodeId) -> impl Iterator<Item = Expr> + Clone {
        let operands = self.circuit.operands(gate).iter().copied();
        operands.filter(|operand| !self.is_assigned(operand.node()))
    }

    pub(crate) fn undo(&mut self, mark: usize) {
        for expr in self.trail.drain(mark..) {
            self.values[expr.node().index()] = None;
            for reader in self.circuit.readers.of(expr.node()) {
                let tally = &mut self.tallies[reader.node().index()];
                match reader.is_negated() == expr.is_negated() {
                    true => tally.not_true += 1,
                    false => tally.false_operands -= 1,
                }
            }
        }
    }

    /// Makes `expr` true and propagates through the gates that are `inside`. False on a conflict.
    pub(crate) fn assert(&mut self, expr: Expr, inside: impl Fn(NodeId) -> bool) -> bool {
        let (circuit, mut next) = (self.circuit, self.mark());
        if !self.set(expr) {
            return false;
        }
        while let Some(&expr) = self.trail.get(next) {
            next += 1;
            let node = expr.node();
            if !expr.is_negated() && !circuit.operands(node).iter().all(|&each| self.set(each)) {
                return false;
            }
            if !circuit.readers(node).chain([node]).all(|gate| !inside(gate) || self.examine(gate))
            {
                return false;
            }
        }
        true
    }

    /// Draws what follows from the operands of `gate`. False on a conflict.
    #[inline]
    fn examine(&mut self, gate: NodeId) -> bool {
        let (tally, own) = (self.tallies[gate.index()], Expr::new(gate, false));
        if tally.false_operands > 0 {
            self.set(!own)
        } else if tally.not_true == 0 {
            self.circuit.operands(gate).is_empty() || self.set(own)
        } else if tally.not_true == 1 && self.value(own) == Some(false) {
            let operands = self.circuit.operands(gate);
            let last = operands.iter().find(|&&operand| self.value(operand).is_none());
            self.set(!*last.expect("the tally counts an unassigned operand"))
        } else {
            true
        }
    }

    #[inline]
    fn set(&mut self, expr: Expr) -> bool {
        if let Some(value) = self.value(expr) {
            return value;
        }
        self.values[expr.node().index()] = Some(!expr.is_negated());
        self.trail.push(expr);
        for reader in self.circuit.readers.of(expr.node()) {
            let tally = &mut self.tallies[reader.node().index()];
            match reader.is_negated() == expr.is_negated() {
                true => tally.not_true -= 1,
                false => tally.false_operands += 1,
            }
        }
        true
    }
}
