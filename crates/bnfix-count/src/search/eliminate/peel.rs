//! Folding the leaves of a component into their neighbours, until only its cycles are left.
//!
//! # The recurrences
//!
//! Every node is a gate, with [`Weights`] that count the ways to assign what was folded into it. Its
//! ways to be 1 are `readers[1] · all_true` if its remaining operands are all true, and else none;
//! its ways to be 0 are `readers[0]` times the rest of `any`. Call these `w[1]` and `w[0]`.
//!
//! Invariant: the count is the sum, over all assignments of the nodes that are left, of the product
//! of their ways. Removing a leaf breaks it, and one of these updates restores it:
//!
//! - An operand folds into the gate that needs it to be `v`: `all_true *= w[v]` and
//!   `any *= w[0] + w[1]`.
//! - A gate folds into the operand that it needs to be `v`: `readers[v] *= w[0] + w[1]`, and
//!   `readers[!v]` is multiplied by the gate's ways to be 0 with an operand false.
//! - A node with no neighbour multiplies the total by `w[0] + w[1]`.
//!
//! # Why 128 bits are enough
//!
//! Each number above, and each entry of a later table, counts the consistent assignments of some set
//! of nodes, given the values of the nodes around it. A gate is decided by its operands. So such an
//! assignment is decided by the free inputs and by one guess for each *feedback edge*, one that does
//! not lead to an earlier position: without those, the nodes can be evaluated in order. Hence no
//! number exceeds 2^(inputs + feedback edges), and `peel` goes on only if that is at most 2^127.
//!
//! Leaves are folded before the feedback edges are counted. That is safe, since what is folded is a
//! forest, whose gates the inputs and the core decide, and the inputs are counted first.

use bnfix_circuit::{Assignment, Circuit};

/// A node with all that was folded into it.
#[derive(Clone, Copy)]
pub(super) struct Weights {
    /// Ways in which its folded operands are all true, and in which they are anything.
    all_true: u128,
    any: u128,
    /// Ways in which its folded readers go with it being 0, and 1.
    readers: [u128; 2],
}

impl Weights {
    /// Ways to be 0 and 1, given whether its other operands are all true.
    #[inline]
    pub(super) fn ways(&self, others_true: bool) -> [u128; 2] {
        debug_assert!(self.all_true <= self.any);
        let on = if others_true { self.all_true } else { 0 };
        [self.readers[0] * (self.any - on), self.readers[1] * on]
    }
}

/// A gate reading an operand, by their positions.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) gate: u16,
    pub(super) operand: u16,
    /// The value of the operand that the gate needs.
    pub(super) needed: bool,
}

/// What peeling leaves. Its count times `factor` is below 2^128, and so is every partial sum.
pub(super) struct Core<'a> {
    pub(super) nodes: &'a [Weights],
    /// Ordered by gate.
    pub(super) edges: &'a [Edge],
    pub(super) factor: u128,
}

#[derive(Clone, Copy, Default)]
struct Links {
    degree: u16,
    /// The exclusive or of the positions of its edges, which at degree 1 is the last one.
    edges: u16,
}

#[derive(Default)]
pub(super) struct Peeler {
    /// For each node of the circuit its position in the component; later, from there to the core.
    positions: Vec<u16>,
    weights: Vec<Weights>,
    links: Vec<Links>,
    edges: Vec<Edge>,
    leaves: Vec<u16>,
}

impl Peeler {
    /// The core of a component of under 2^16 nodes and edges, unless its count might overflow.
    pub(super) fn peel(
        &mut self,
        circuit: &Circuit,
        assignment: &Assignment,
        nodes: &[u32],
    ) -> Option<Core<'_>> {
        let spare_bits =
            (u128::BITS as usize - 1).checked_sub(self.load(circuit, assignment, nodes))?;
        let factor = self.fold_leaves();
        self.compact();
        let feedback = self.edges.iter().filter(|edge| edge.operand >= edge.gate).count();
        (feedback <= spare_bits).then_some(Core {
            nodes: &self.weights,
            edges: &self.edges,
            factor,
        })
    }

    /// Copies the component, and returns the number of its free inputs.
    fn load(&mut self, circuit: &Circuit, assignment: &Assignment, nodes: &[u32]) -> usize {
        debug_assert!(nodes.len() <= usize::from(u16::MAX));
        self.positions.resize(circuit.node_count(), 0);
        (0..).zip(nodes).for_each(|(position, &node)| self.positions[node as usize] = position);
        self.weights.clear();
        self.edges.clear();
        let mut inputs = 0;
        for (gate, &node) in (0..).zip(nodes) {
            let operands = circuit.operands(node as usize);
            for lit in operands.iter().filter(|lit| assignment.is_unset(lit.node())) {
                self.edges.push(Edge {
                    gate,
                    operand: self.positions[lit.node()],
                    needed: lit.value(),
                });
            }
            // A free input can be 0 or 1 in one way each. So can a gate into which one unconstrained
            // operand was folded, and that is how it starts. An open gate is false already.
            let (is_input, is_unset) = (operands.is_empty(), assignment.is_unset(node as usize));
            inputs += usize::from(is_input);
            self.weights.push(Weights {
                all_true: 1,
                any: 1 + u128::from(is_input),
                readers: [1, is_unset.into()],
            });
        }
        inputs
    }

    /// Returns the product of the trees that folded up whole. Folded nodes end with degree 0.
    fn fold_leaves(&mut self) -> u128 {
        let Self { links, edges, leaves, weights, .. } = self;
        links.clear();
        links.resize(weights.len(), Links::default());
        for (position, edge) in (0..).zip(&*edges) {
            for end in [edge.gate, edge.operand] {
                links[end as usize].degree += 1;
                links[end as usize].edges ^= position;
            }
        }
        leaves.clear();
        leaves.extend((0..links.len() as u16).filter(|&node| links[node as usize].degree < 2));
        let mut product = 1;
        while let Some(leaf) = leaves.pop() {
            let Links { degree, edges: last } = std::mem::take(&mut links[leaf as usize]);
            let ways = weights[leaf as usize].ways(true);
            if degree == 0 {
                product *= ways[0] + ways[1];
                continue;
            }
            let Edge { gate, operand, needed } = edges[last as usize];
            if leaf == operand {
                weights[gate as usize].all_true *= ways[usize::from(needed)];
                weights[gate as usize].any *= ways[0] + ways[1];
            } else {
                let [unmet, _] = weights[leaf as usize].ways(false);
                let readers = &mut weights[operand as usize].readers;
                readers[usize::from(needed)] *= ways[0] + ways[1];
                readers[usize::from(!needed)] *= unmet;
            }
            let other = gate ^ operand ^ leaf;
            let links = &mut links[other as usize];
            (links.degree, links.edges) = (links.degree - 1, links.edges ^ last);
            if links.degree == 1 {
                leaves.push(other);
            }
        }
        product
    }

    /// Drops the folded nodes and their edges.
    fn compact(&mut self) {
        let Self { links, edges, weights, positions, .. } = self;
        let mut len = 0;
        for (node, links) in links.iter().enumerate() {
            (positions[node], weights[len]) = (len as u16, weights[node]);
            len += usize::from(links.degree > 0);
        }
        weights.truncate(len);
        len = 0;
        for index in 0..edges.len() {
            let Edge { gate, operand, needed } = edges[index];
            let (gate, operand) = (gate as usize, operand as usize);
            edges[len] = Edge { gate: positions[gate], operand: positions[operand], needed };
            len += usize::from(links[gate].degree.min(links[operand].degree) > 0);
        }
        edges.truncate(len);
    }
}
