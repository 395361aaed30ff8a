//! Stripping and splitting.
//!
//! All nodes stand in one row, and a component is a range of it. Splitting only reorders nodes
//! within the range, so every enclosing component stays intact and memory stays linear.

use std::ops::Range;

use bnfix_network::{Expr, NodeId};

use super::circuit::{Assignment, Circuit};

const NO_PART: u32 = u32::MAX;

pub(crate) struct Components<'a> {
    circuit: &'a Circuit,
    row: Vec<NodeId>,
    positions: Vec<u32>,
    // Scratch space of `split`, valid only for the nodes of the range in hand.
    readers: Vec<u32>,
    leaders: Vec<u32>,
    parts: Vec<u32>,
    live: Vec<NodeId>,
    gone: Vec<NodeId>,
}

impl<'a> Components<'a> {
    pub(crate) fn new(circuit: &'a Circuit) -> Self {
        let len = circuit.len();
        Self {
            circuit,
            row: (0..len).map(NodeId::new).collect(),
            positions: (0..len as u32).collect(),
            readers: vec![0; len],
            leaders: vec![0; len],
            parts: vec![0; len],
            live: Vec::new(),
            gone: Vec::new(),
        }
    }

    pub(crate) fn nodes(&self, component: &Range<usize>) -> &[NodeId] {
        &self.row[component.clone()]
    }

    /// Whether `node`, which need not exist, is in `component`.
    #[inline]
    pub(crate) fn contains(&self, component: &Range<usize>, node: NodeId) -> bool {
        self.positions.get(node.index()).is_some_and(|&at| component.contains(&(at as usize)))
    }

    /// Strips `component` and splits the rest. Returns the number of free inputs stripped and the
    /// component of each of `seeds`, or nothing unless each connected part has exactly one seed.
    /// A lone seed takes all that is left, since a component need not be connected. With `is_partial`,
    /// it takes only its own part, and the others need no seed.
    pub(crate) fn split(
        &mut self,
        component: &Range<usize>,
        assignment: &Assignment<'_>,
        seeds: &[NodeId],
        is_partial: bool,
    ) -> Option<(usize, Vec<Range<usize>>)> {
        let free = self.strip(component, assignment);
        // What is unassigned and still read has been neither settled nor stripped.
        let is_left = |&seed: &NodeId| {
            self.contains(component, seed)
                && !assignment.is_assigned(seed)
                && self.readers[seed.index()] > 0
        };
        if !seeds.iter().all(is_left) {
            return None;
        }
        let rest = self.set_aside(component);
        if seeds.len() == 1 && !is_partial {
            return Some((free, vec![rest]));
        }
        self.live.clear();
        self.live.extend_from_slice(&self.row[rest]);
        self.connect(assignment);
        for (part, &seed) in (0..).zip(seeds) {
            let leader = self.leader(seed);
            if std::mem::replace(&mut self.parts[leader], part) != NO_PART {
                return None;
            }
        }
        let mut ranges = self.arrange(component.start, seeds.len());
        let unseeded = ranges.pop()?;
        (is_partial || unseeded.is_empty()).then_some((free, ranges))
    }

    /// Puts what is settled or stripped in `gone`, and counts the stripped free inputs.
    fn strip(&mut self, component: &Range<usize>, assignment: &Assignment<'_>) -> usize {
        let Self { circuit, row, readers, gone, .. } = self;
        let nodes = &row[component.clone()];
        gone.clear();
        for node in nodes {
            readers[node.index()] = 0;
        }
        for &node in nodes {
            if !assignment.is_live(node) {
                gone.push(node);
                continue;
            }
            // Adding 0 for an assigned operand is quicker than a branch.
            for operand in circuit.operands(node).iter().map(|operand| operand.node()) {
                readers[operand.index()] += u32::from(!assignment.is_assigned(operand));
            }
        }
        let (mut next, mut free) = (gone.len(), 0);
        let unread = |&&node: &&NodeId| readers[node.index()] == 0 && !assignment.is_assigned(node);
        gone.extend(nodes.iter().filter(unread));
        while let Some(&node) = gone.get(next) {
            next += 1;
            free += usize::from(circuit.operands(node).is_empty());
            for operand in assignment.open_operands(node).map(Expr::node) {
                readers[operand.index()] -= 1;
                if readers[operand.index()] == 0 {
                    gone.push(operand);
                }
            }
        }
        free
    }

    /// Moves what is gone to the end of `component`, and returns the range of the rest.
    fn set_aside(&mut self, component: &Range<usize>) -> Range<usize> {
        let mut end = component.end;
        for node in &self.gone {
            end -= 1;
            let from = self.positions[node.index()];
            self.positions.swap(node.index(), self.row[end].index());
            self.row.swap(from as usize, end);
        }
        component.start..end
    }

    /// Joins each live gate to its unassigned operands, by union-find.
    fn connect(&mut self, assignment: &Assignment<'_>) {
        for node in &self.live {
            self.leaders[node.index()] = node.index() as u32;
            self.parts[node.index()] = NO_PART;
        }
        for index in 0..self.live.len() {
            let gate = self.live[index];
            let mut ours = self.leader(gate);
            for operand in assignment.open_operands(gate).map(Expr::node) {
                let theirs = self.leader(operand);
                self.leaders[ours.max(theirs)] = ours.min(theirs) as u32;
                ours = ours.min(theirs);
            }
        }
    }

    #[inline]
    fn leader(&mut self, node: NodeId) -> usize {
        let mut at = node.index();
        while self.leaders[at] as usize != at {
            self.leaders[at] = self.leaders[self.leaders[at] as usize];
            at = self.leaders[at] as usize;
        }
        at
    }

    /// Lays out the parts from `start` on. One more range takes the nodes that have no part.
    fn arrange(&mut self, start: usize, count: usize) -> Vec<Range<usize>> {
        let mut ranges = vec![0..0; count + 1];
        for index in 0..self.live.len() {
            let node = self.live[index];
            let leader = self.leader(node);
            self.parts[node.index()] = self.parts[leader].min(count as u32);
            ranges[self.parts[node.index()] as usize].end += 1;
        }
        let mut next = start;
        for range in &mut ranges {
            (*range, next) = (next..next, next + range.end);
        }
        for &node in &self.live {
            let end = &mut ranges[self.parts[node.index()] as usize].end;
            (self.row[*end], self.positions[node.index()]) = (node, *end as u32);
            *end += 1;
        }
        ranges
    }
}
