//! The compact graph on which every search runs.

use bnfix_network::{Sign, SignedGraph};

/// A vertex with a sign: the far end of an arc, or the end of a walk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Signed(u32);

impl Signed {
    pub(crate) fn new(vertex: usize, negative: bool) -> Self {
        Self((vertex as u32) << 1 | u32::from(negative))
    }

    pub(crate) fn vertex(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub(crate) fn is_negative(self) -> bool {
        self.0 & 1 == 1
    }

    /// A position in a table with two entries per vertex.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    /// The end of this walk when it goes on along `arc`.
    pub(crate) fn then(self, arc: Self) -> Self {
        Self(arc.0 ^ self.0 & 1)
    }

    pub(crate) fn opposite(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// An arc as its source and its signed target.
pub(crate) type Arc = (usize, Signed);

/// The index of the search that follows arcs, in a pair of searches.
pub(crate) const FORWARD: usize = 0;
/// The index of the search that goes against arcs.
pub(crate) const BACKWARD: usize = 1;

/// The arcs of `graph` between two different vertices that are both `kept`.
pub(crate) fn arcs_within(graph: &SignedGraph, kept: impl Fn(usize) -> bool) -> Vec<Arc> {
    let ends = graph.arcs().iter().map(|arc| (arc.source.index(), arc.target.index(), arc.sign));
    ends.filter(|&(source, target, _)| source != target && kept(source) && kept(target))
        .map(|(source, target, sign)| (source, Signed::new(target, sign == Sign::Negative)))
        .collect()
}

struct Adjacency {
    starts: Vec<u32>,
    ends: Vec<Signed>,
}

impl Adjacency {
    fn new(len: usize, arcs: impl DoubleEndedIterator<Item = Arc> + Clone) -> Self {
        let mut starts = vec![0; len + 1];
        arcs.clone().for_each(|(vertex, _)| starts[vertex] += 1);
        (0..len).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
        let mut ends = vec![Signed(0); starts[len] as usize];
        for (vertex, end) in arcs.rev() {
            starts[vertex] -= 1;
            ends[starts[vertex] as usize] = end;
        }
        Self { starts, ends }
    }

    #[inline]
    fn at(&self, vertex: usize) -> &[Signed] {
        &self.ends[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
    }
}

/// A signed graph without loops.
pub(crate) struct Digraph([Adjacency; 2]);

impl Digraph {
    pub(crate) fn new(len: usize, arcs: &[Arc]) -> Self {
        let reverse = |&(from, to): &Arc| (to.vertex(), Signed::new(from, to.is_negative()));
        Self([
            Adjacency::new(len, arcs.iter().copied()),
            Adjacency::new(len, arcs.iter().map(reverse)),
        ])
    }

    /// The graph of those `arcs` that lie on a cycle.
    pub(crate) fn cyclic_part(len: usize, mut arcs: Vec<Arc>) -> Self {
        let component = Self::new(len, &arcs).components();
        arcs.retain(|&(source, target)| component[source] == component[target.vertex()]);
        Self::new(len, &arcs)
    }

    /// The subgraph on the sorted `vertices`, numbered by their places in that list.
    pub(crate) fn induced(&self, vertices: &[usize]) -> Self {
        let mut arcs = Vec::new();
        for (source, &vertex) in vertices.iter().enumerate() {
            for arc in self.neighbours(FORWARD, vertex) {
                let target = vertices.binary_search(&arc.vertex()).ok();
                arcs.extend(target.map(|target| (source, Signed::new(target, arc.is_negative()))));
            }
        }
        Self::new(vertices.len(), &arcs)
    }

    pub(crate) fn len(&self) -> usize {
        self.0[FORWARD].starts.len() - 1
    }

    /// The number of vertices and arcs.
    pub(crate) fn size(&self) -> usize {
        self.len() + self.0[FORWARD].ends.len()
    }

    /// The successors or the predecessors of `vertex`.
    #[inline]
    pub(crate) fn neighbours(&self, direction: usize, vertex: usize) -> &[Signed] {
        self.0[direction].at(vertex)
    }

    /// The vertices in reverse depth-first postorder: only arcs that close a cycle point back.
    fn depth_first_order(&self) -> Vec<usize> {
        let mut order = Vec::with_capacity(self.len());
        let mut seen = vec![false; self.len()];
        let mut stack = Vec::new();
        for root in 0..self.len() {
            if !std::mem::replace(&mut seen[root], true) {
                stack.push((root, self.neighbours(FORWARD, root).iter()));
            }
            while let Some((vertex, arcs)) = stack.last_mut() {
                if let Some(next) = arcs.map(|arc| arc.vertex()).find(|&next| !seen[next]) {
                    seen[next] = true;
                    stack.push((next, self.neighbours(FORWARD, next).iter()));
                } else {
                    order.push(*vertex);
                    stack.pop();
                }
            }
        }
        order.reverse();
        order
    }

    /// For each vertex, a representative of its strong component (Kosaraju's algorithm).
    pub(crate) fn components(&self) -> Vec<usize> {
        let mut component = vec![usize::MAX; self.len()];
        let mut stack = Vec::new();
        for root in self.depth_first_order() {
            stack.push(root);
            while let Some(vertex) = stack.pop() {
                if component[vertex] == usize::MAX {
                    component[vertex] = root;
                    stack.extend(self.neighbours(BACKWARD, vertex).iter().map(|arc| arc.vertex()));
                }
            }
        }
        component
    }
}
