//! Turning one fixed point that lacks the phenotype into a nogood.
//!
//! Some of its values are *pinned*, so that each pinned rule, the filter and the lack of the phenotype
//! follow from pinned values alone, and so that the nodes left open have no negative cycle. Those then
//! have a fixed point whichever of them are held. So only a hold against a pinned value can remove the
//! counterexample, and the fewer those are, the less the search branches.

use bnfix_network::{Expr, Network, Node, NodeId, StateRef, VarId};

use crate::problem::{Hold, Nogood, values};
use crate::tuning;

/// The rank of a node whose strong component is finished.
const CLOSED: u32 = u32::MAX;

pub(crate) struct Justifier<'a> {
    network: &'a Network,
    can_hold: &'a [[bool; 2]],
    /// For each node, its operands, or the rule of a variable.
    reads: Vec<Vec<Expr>>,
    variables: Vec<Option<VarId>>,
    values: Vec<bool>,
    holds: Vec<Option<Hold>>,
    /// An estimate of the values that pinning a node would keep.
    costs: Vec<u32>,
    is_pinned: Vec<bool>,
    nogood: Nogood,
}

impl<'a> Justifier<'a> {
    pub(crate) fn new(network: &'a Network, can_hold: &'a [[bool; 2]]) -> Self {
        let describe = |(_, node)| match node {
            Node::True => (Vec::new(), None),
            Node::Var(var) => (vec![network.rule(var)], Some(var)),
            Node::And(operands) => (operands.to_vec(), None),
        };
        let ((reads, variables), len) =
            (network.nodes().map(describe).unzip(), network.node_count());
        Self {
            network,
            can_hold,
            reads,
            variables,
            values: vec![false; len],
            holds: vec![None; len],
            costs: vec![0; len],
            is_pinned: vec![false; len],
            nogood: Nogood::default(),
        }
    }

    /// `point` is fixed under `held`, and has `phenotype` off.
    pub(crate) fn nogood(
        &mut self,
        held: &[Hold],
        point: StateRef<'_>,
        phenotype: VarId,
    ) -> Nogood {
        self.load(held, point);
        self.pin(self.network.expr(phenotype).node());
        self.pin(self.network.filter().node());
        while self.cut_negative_cycles() {}
        self.nogood.held.sort_unstable();
        std::mem::take(&mut self.nogood)
    }

    fn load(&mut self, held: &[Hold], point: StateRef<'_>) {
        self.holds.fill(None);
        for &hold in held {
            for (var, _) in values(self.network, hold) {
                self.holds[self.network.expr(var).node().index()] = Some(hold);
            }
        }
        for node in 0..self.reads.len() {
            self.values[node] = match self.variables[node] {
                Some(var) => point.get(var),
                None => self.reads[node].iter().all(|&operand| self.value(operand)),
            };
        }
        self.is_pinned.fill(false);
        self.costs.fill(0);
        for node in (0..tuning::COST_ROUNDS).flat_map(|_| 0..self.reads.len()) {
            let reads = self.reads[node].iter().filter(|read| read.node().index() != node);
            let cost = |read: &Expr| self.costs[read.node().index()];
            self.costs[node] = match self.variables[node] {
                Some(_) if self.holds[node].is_some() => 0,
                Some(var) => {
                    let own = self.can_hold[var.index()][usize::from(!self.values[node])];
                    reads.map(cost).fold(own.into(), u32::saturating_add)
                }
                None if self.values[node] => reads.map(cost).fold(0, u32::saturating_add),
                None => reads.filter(|&&read| !self.value(read)).map(cost).min().unwrap_or(0),
            };
        }
    }

    fn value(&self, expr: Expr) -> bool {
        self.values[expr.node().index()] != expr.is_negated()
    }

    /// Pins `root` and enough to imply it. A false gate chooses last, when most is pinned already.
    fn pin(&mut self, root: NodeId) {
        let (mut forced, mut choosing) = (vec![root.index()], Vec::new());
        loop {
            while let Some(node) = forced.pop() {
                if std::mem::replace(&mut self.is_pinned[node], true) {
                    continue;
                } else if let Some(hold) = self.holds[node] {
                    self.nogood.held.push(hold);
                    for (var, _) in values(self.network, hold) {
                        self.is_pinned[self.network.expr(var).node().index()] = true;
                    }
                } else if self.variables[node].is_some() || self.values[node] {
                    self.nogood
                        .kept
                        .extend(self.variables[node].map(|var| (var, self.values[node])));
                    forced.extend(self.reads[node].iter().map(|read| read.node().index()));
                } else {
                    choosing.push(node);
                }
            }
            let Some(gate) = choosing.pop() else { return };
            let causes = self.reads[gate].iter().filter(|&&read| !self.value(read));
            let nodes = causes.map(|read| read.node().index());
            forced.extend(nodes.min_by_key(|&node| (!self.is_pinned[node], self.costs[node])));
        }
    }

    /// Pins the gates that pinned operands decide.
    fn spread(&mut self) {
        for gate in (0..self.reads.len()).filter(|&node| self.variables[node].is_none()) {
            let is_pinned = |read: &Expr| self.is_pinned[read.node().index()];
            self.is_pinned[gate] |= match self.values[gate] {
                true => self.reads[gate].iter().all(is_pinned),
                false => self.reads[gate].iter().any(|read| is_pinned(read) && !self.value(*read)),
            };
        }
    }

    /// Pins some nodes if the open ones have a negative cycle, and tells whether they had.
    ///
    /// This is Tarjan's search for strong components. Each node gets the sign of its path from the root,
    /// and a component has no negative cycle exactly if all of its arcs agree with those signs.
    fn cut_negative_cycles(&mut self) -> bool {
        self.spread();
        let len = self.reads.len();
        let (mut ranks, mut signs, mut next_rank) = (vec![0; len], vec![false; len], 0);
        // A step of the path is a node, its next arc, and the lowest rank that it reaches.
        let (mut path, mut open, mut found) =
            (Vec::<(usize, usize, u32)>::new(), Vec::new(), false);
        for root in 0..len {
            let mut entering = (ranks[root] == 0 && !self.is_pinned[root]).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    next_rank += 1;
                    ranks[node] = next_rank;
                    path.push((node, 0, next_rank));
                    open.push(node);
                }
                let Some((node, arc, lowest)) = path.last_mut() else { break };
                let Some(read) = self.reads[*node].get(*arc) else {
                    let (node, lowest) = (*node, *lowest);
                    path.pop();
                    if lowest == ranks[node] {
                        let start = open.partition_point(|&other| ranks[other] < lowest);
                        open.drain(start..).for_each(|member| ranks[member] = CLOSED);
                    } else if let Some((_, _, above)) = path.last_mut() {
                        *above = lowest.min(*above);
                    }
                    continue;
                };
                *arc += 1;
                let (other, sign) = (read.node().index(), signs[*node] != read.is_negated());
                if self.is_pinned[other] || ranks[other] == CLOSED {
                    continue;
                } else if ranks[other] == 0 {
                    (signs[other], entering) = (sign, Some(other));
                    continue;
                }
                *lowest = ranks[other].min(*lowest);
                if signs[other] != sign {
                    found = true;
                    let below = path.iter().rev().map(|step| step.0);
                    let cycle = below.take_while(|&node| ranks[node] > ranks[other]).chain([other]);
                    let cheapest =
                        cycle.min_by_key(|&node| (!self.is_pinned[node], self.costs[node]));
                    self.pin(NodeId::new(cheapest.unwrap_or(other)));
                }
            }
        }
        found
    }
}
