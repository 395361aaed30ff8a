//! Reductions that keep τ⁺.
//!
//! Invariant: the forced vertices plus any PFVS of what is left make a PFVS of the original
//! graph, and a minimum one if that PFVS is minimum.

mod domination;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use bnfix_network::{Sign, SignedGraph};
use bnfix_work::{Budget, GaveUp};

use crate::graph::digraph::{Arc, BACKWARD, Digraph, FORWARD, Signed};

/// What no reduction can decide.
pub(crate) struct Kernel {
    /// Vertices that some minimum PFVS contains, all at once.
    pub(crate) forced: Vec<usize>,
    /// The strong components that are left, the smallest first.
    pub(crate) components: Vec<Component>,
}

pub(crate) struct Component {
    /// The original vertex behind each vertex of `graph`.
    pub(crate) vertices: Vec<usize>,
    pub(crate) graph: Digraph,
}

impl Kernel {
    pub(crate) fn new(graph: &SignedGraph, budget: &mut Budget<'_>) -> Result<Self, GaveUp> {
        let mut reducer = Reducer::new(graph);
        loop {
            reducer.cut_arcs();
            budget.spend(graph.len())?;
            if !reducer.remove_vertices(budget)? && !reducer.remove_dominated(budget)? {
                return Ok(Self { components: reducer.components(), forced: reducer.forced });
            }
        }
    }
}

/// The signs of the arcs from one vertex to another, indexed by "is negative".
type Signs = [bool; 2];

fn product(left: Signs, right: Signs) -> Signs {
    [left[0] && right[0] || left[1] && right[1], left[0] && right[1] || left[1] && right[0]]
}

struct Reducer {
    /// The successors and the predecessors of each vertex.
    neighbours: Vec<[BTreeMap<usize, Signs>; 2]>,
    forced: Vec<usize>,
    /// Vertices to look at again. Low degrees go first, so that long lists seldom move.
    touched: BinaryHeap<Reverse<(usize, usize)>>,
}

impl Reducer {
    fn new(graph: &SignedGraph) -> Self {
        let neighbours = vec![Default::default(); graph.len()];
        let mut reducer = Self { neighbours, forced: Vec::new(), touched: BinaryHeap::new() };
        for arc in graph.arcs() {
            let signs = [arc.sign == Sign::Positive, arc.sign == Sign::Negative];
            reducer.link(arc.source.index(), arc.target.index(), signs);
        }
        (0..graph.len()).for_each(|vertex| reducer.touch(vertex));
        reducer
    }

    /// Adds arcs, but no negative loop: that is on no positive cycle.
    fn link(&mut self, source: usize, target: usize, signs: Signs) {
        if source == target && !signs[0] {
            return;
        }
        for (side, from, to) in [(FORWARD, source, target), (BACKWARD, target, source)] {
            let known = self.neighbours[from][side].entry(to).or_default();
            *known = [known[0] || signs[0], known[1] || signs[1]];
        }
    }

    fn unlink(&mut self, source: usize, target: usize) {
        self.neighbours[source][FORWARD].remove(&target);
        self.neighbours[target][BACKWARD].remove(&source);
        self.touch(source);
        self.touch(target);
    }

    fn degree(&self, vertex: usize) -> usize {
        self.neighbours[vertex].iter().map(BTreeMap::len).sum()
    }

    fn touch(&mut self, vertex: usize) {
        if self.degree(vertex) > 0 {
            self.touched.push(Reverse((self.degree(vertex), vertex)));
        }
    }

    /// Applies the vertex reductions until none is left, and returns whether any applied.
    fn remove_vertices(&mut self, budget: &mut Budget<'_>) -> Result<bool, GaveUp> {
        let mut changed = false;
        while let Some(Reverse((degree, vertex))) = self.touched.pop() {
            if degree == self.degree(vertex) && self.remove_vertex(vertex) {
                changed = true;
                budget.spend(degree)?;
            }
        }
        Ok(changed)
    }

    /// A vertex with a positive loop is in every PFVS. One with a single predecessor (or
    /// successor) can be bypassed, because that neighbour meets every cycle that it meets.
    fn remove_vertex(&mut self, vertex: usize) -> bool {
        let has_loop = self.neighbours[vertex][FORWARD].contains_key(&vertex);
        let removable = has_loop || self.neighbours[vertex].iter().any(|side| side.len() <= 1);
        if removable {
            self.remove(vertex, has_loop);
        }
        removable
    }

    /// Puts `vertex` in P if it is `forced`, and otherwise bypasses it.
    fn remove(&mut self, vertex: usize, forced: bool) {
        let lists = std::mem::take(&mut self.neighbours[vertex]);
        for (side, list) in lists.iter().enumerate() {
            for &other in list.keys() {
                self.neighbours[other][1 - side].remove(&vertex);
            }
        }
        if forced {
            self.forced.push(vertex);
        } else {
            for (&source, &before) in &lists[BACKWARD] {
                for (&target, &after) in &lists[FORWARD] {
                    self.link(source, target, product(before, after));
                }
            }
        }
        lists.iter().flat_map(BTreeMap::keys).for_each(|&other| self.touch(other));
    }

    /// Drops each arc whose every cycle takes a step along a positive cycle of length 2 or less,
    /// which a PFVS has to meet anyway. That includes the arcs between strong components.
    fn cut_arcs(&mut self) {
        let mut arcs = self.arcs();
        arcs.retain(|&(source, target)| !self.is_positive_pair(source, target.vertex()));
        let component = Digraph::new(self.neighbours.len(), &arcs).components();
        for (source, target) in arcs.into_iter().map(|(source, target)| (source, target.vertex())) {
            if component[source] != component[target] {
                self.unlink(source, target);
            }
        }
    }

    fn is_positive_pair(&self, one: usize, other: usize) -> bool {
        let [there, back] = self.neighbours[one].each_ref().map(|side| side.get(&other));
        there.zip(back).is_some_and(|(&there, &back)| product(there, back)[0])
    }

    fn arcs(&self) -> Vec<Arc> {
        let mut arcs = Vec::new();
        for (source, lists) in self.neighbours.iter().enumerate() {
            for (&target, signs) in &lists[FORWARD] {
                let present = [false, true].into_iter().filter(|&sign| signs[usize::from(sign)]);
                arcs.extend(present.map(|negative| (source, Signed::new(target, negative))));
            }
        }
        arcs
    }

    /// After [`Self::cut_arcs`], no arc joins two components.
    fn components(&self) -> Vec<Component> {
        let whole = Digraph::new(self.neighbours.len(), &self.arcs());
        let component = whole.components();
        let mut vertices: Vec<usize> = (0..whole.len()).filter(|&v| self.degree(v) > 0).collect();
        vertices.sort_by_key(|&vertex| component[vertex]);
        let groups = vertices.chunk_by(|&one, &other| component[one] == component[other]);
        let mut components: Vec<Component> = groups
            .map(|group| Component { vertices: group.to_vec(), graph: whole.induced(group) })
            .collect();
        components.sort_by_key(|component| component.vertices.len());
        components
    }
}

#[cfg(test)]
mod tests;
