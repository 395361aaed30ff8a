//! An assignment that strips as it goes.

use bnfix_network::{Expr, Network, NodeId};

use crate::kernel::{Assignment, Circuit};

/// A moment to come back to.
#[derive(Clone, Copy, Default)]
pub(super) struct Moment {
    assigned: usize,
    gone: usize,
}

/// Invariant: a node is `in_play` unless it is settled or stripped, and `reads` counts, for each node,
/// its pin and the gates in play that read it.
#[derive(Clone)]
pub(in crate::rules) struct State<'a> {
    circuit: &'a Circuit,
    assignment: Assignment<'a>,
    in_play: Vec<bool>,
    reads: Vec<u32>,
    gone: Vec<NodeId>,
}

impl<'a> State<'a> {
    /// The root of `network`, propagated and stripped, unless it has a conflict. The gates among
    /// `pinned` are never stripped.
    pub(in crate::rules) fn new(
        network: &Network,
        circuit: &'a Circuit,
        pinned: impl Iterator<Item = NodeId>,
    ) -> Option<Self> {
        let nodes = || (0..circuit.len()).map(NodeId::new);
        let mut reads: Vec<u32> =
            nodes().map(|node| circuit.readers(node).count() as u32).collect();
        for gate in pinned.filter(|&node| !circuit.operands(node).is_empty()) {
            reads[gate.index()] += 1;
        }
        let (assignment, in_play) = (Assignment::new(circuit), vec![true; circuit.len()]);
        let mut state = Self { circuit, assignment, in_play, reads, gone: Vec::new() };
        if ![Expr::TRUE, network.filter()]
            .into_iter()
            .all(|fact| state.assignment.assert(fact, |_| true))
        {
            return None;
        }
        for node in nodes() {
            state.drop_if_settled(node);
            state.drop_if_unread(node);
        }
        state.release(0);
        Some(state)
    }

    pub(super) fn now(&self) -> Moment {
        Moment { assigned: self.assignment.mark(), gone: self.gone.len() }
    }

    #[inline]
    pub(super) fn value(&self, expr: Expr) -> Option<bool> {
        self.assignment.value(expr)
    }

    #[inline]
    pub(super) fn is_assigned(&self, node: NodeId) -> bool {
        self.assignment.is_assigned(node)
    }

    pub(super) fn is_in_play(&self, node: NodeId) -> bool {
        self.in_play[node.index()]
    }

    /// The unassigned ones among `gate` and its operands, if it is a gate in play.
    pub(super) fn scope(&self, gate: NodeId) -> impl Iterator<Item = NodeId> {
        let operands = if self.is_in_play(gate) { self.circuit.operands(gate) } else { &[] };
        let own = operands.first().map(|_| gate);
        let nodes = own.into_iter().chain(operands.iter().map(|operand| operand.node()));
        nodes.filter(|&node| !self.is_assigned(node))
    }

    pub(super) fn assigned_since(&self, moment: Moment) -> &[Expr] {
        self.assignment.since(moment.assigned)
    }

    pub(super) fn gone_since(&self, moment: Moment) -> &[NodeId] {
        &self.gone[moment.gone..]
    }

    /// The free inputs that were stripped since `moment`.
    pub(super) fn freed_since(&self, moment: Moment) -> impl Iterator<Item = NodeId> {
        let is_free =
            |&node: &NodeId| !self.is_assigned(node) && self.circuit.operands(node).is_empty();
        self.gone_since(moment).iter().copied().filter(is_free)
    }

    /// Makes `expr`, whose node is in play, true. On a conflict it changes nothing, and is false.
    pub(super) fn assume(&mut self, expr: Expr) -> bool {
        let (moment, circuit) = (self.now(), self.circuit);
        if !self.assignment.assert(expr, |gate| self.in_play[gate.index()]) {
            self.assignment.undo(moment.assigned);
            return false;
        }
        for at in moment.assigned..self.assignment.mark() {
            let node = self.assignment.since(at)[0].node();
            self.drop_if_settled(node);
            for reader in circuit.readers(node) {
                self.drop_if_settled(reader);
            }
        }
        self.release(moment.gone);
        true
    }

    pub(super) fn go_back(&mut self, moment: Moment) {
        for node in self.gone.drain(moment.gone..) {
            self.in_play[node.index()] = true;
            for operand in self.circuit.operands(node) {
                self.reads[operand.node().index()] += 1;
            }
        }
        self.assignment.undo(moment.assigned);
    }

    /// Takes away the reads of all that is gone from position `next` on, and strips what is unread then.
    fn release(&mut self, mut next: usize) {
        while let Some(&node) = self.gone.get(next) {
            next += 1;
            for operand in self.circuit.operands(node) {
                self.reads[operand.node().index()] -= 1;
                self.drop_if_unread(operand.node());
            }
        }
    }

    #[inline]
    fn drop_if_settled(&mut self, node: NodeId) {
        if self.in_play[node.index()] && !self.assignment.is_live(node) {
            self.in_play[node.index()] = false;
            self.gone.push(node);
        }
    }

    #[inline]
    fn drop_if_unread(&mut self, node: NodeId) {
        if self.reads[node.index()] == 0 && self.in_play[node.index()] && !self.is_assigned(node) {
            self.in_play[node.index()] = false;
            self.gone.push(node);
        }
    }
}
