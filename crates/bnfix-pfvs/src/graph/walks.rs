//! Breadth-first search over (vertex, sign) pairs, from both ends of a closed walk.

use super::digraph::{BACKWARD, Digraph, FORWARD, Signed};

/// The pairs that one direction of a search has reached.
pub(crate) struct Frontier {
    /// Every pair reached, in order.
    pub(crate) reached: Vec<Signed>,
    expanded: usize,
    parent: Vec<Option<Signed>>,
}

impl Frontier {
    pub(crate) fn new(len: usize) -> Self {
        Self { reached: Vec::new(), expanded: 0, parent: vec![None; 2 * len] }
    }

    pub(crate) fn restart(&mut self, origin: Signed) {
        self.reached.drain(..).for_each(|pair| self.parent[pair.index()] = None);
        self.expanded = 0;
        self.reach(origin, origin);
    }

    /// Records `pair`, and returns whether it is new.
    #[inline]
    pub(crate) fn reach(&mut self, pair: Signed, parent: Signed) -> bool {
        let new = !self.has(pair);
        if new {
            self.parent[pair.index()] = Some(parent);
            self.reached.push(pair);
        }
        new
    }

    #[inline]
    pub(crate) fn has(&self, pair: Signed) -> bool {
        self.parent[pair.index()].is_some()
    }

    /// The next pair to expand.
    #[inline]
    pub(crate) fn pop(&mut self) -> Option<Signed> {
        let pair = *self.reached.get(self.expanded)?;
        self.expanded += 1;
        Some(pair)
    }

    pub(crate) fn waiting(&self) -> usize {
        self.reached.len() - self.expanded
    }

    /// The way from `pair` back to the origin, both included.
    fn trail(&self, pair: Signed) -> impl Iterator<Item = Signed> {
        let parent = |&pair: &Signed| self.parent[pair.index()].filter(|&parent| parent != pair);
        std::iter::successors(Some(pair), parent)
    }
}

/// Scratch space for finding positive closed walks that meet their origin only once.
///
/// A pair stands for a vertex and the sign of the walk from the origin to it.
pub(crate) struct Walks<'a> {
    graph: &'a Digraph,
    sides: [Frontier; 2],
}

impl<'a> Walks<'a> {
    pub(crate) fn new(graph: &'a Digraph) -> Self {
        Self { graph, sides: [Frontier::new(graph.len()), Frontier::new(graph.len())] }
    }

    /// A short positive closed walk from `origin` through `open` pairs, the origin first.
    pub(crate) fn positive(
        &mut self,
        origin: usize,
        open: impl Fn(Signed) -> bool,
    ) -> Option<Vec<Signed>> {
        let start = Signed::new(origin, false);
        self.sides.iter_mut().for_each(|side| side.restart(start));
        loop {
            let side = usize::from(self.sides[BACKWARD].waiting() < self.sides[FORWARD].waiting());
            let pair = self.sides[side].pop()?;
            for &arc in self.graph.neighbours(side, pair.vertex()) {
                let next = pair.then(arc);
                if self.sides[1 - side].has(next) {
                    let (last, first) = if side == FORWARD { (pair, next) } else { (next, pair) };
                    return Some(self.join(last, first));
                }
                if next.vertex() != origin && open(next) {
                    self.sides[side].reach(next, pair);
                }
            }
        }
    }

    /// Whether each of `pairs` lies on some positive closed walk from `origin`.
    pub(crate) fn can_visit(
        &mut self,
        origin: usize,
        open: impl Fn(Signed) -> bool,
        pairs: &[Signed],
    ) -> bool {
        self.sides.iter_mut().enumerate().all(|(direction, side)| {
            side.restart(Signed::new(origin, false));
            while let Some(pair) = side.pop() {
                for &arc in self.graph.neighbours(direction, pair.vertex()) {
                    if arc.vertex() != origin && open(pair.then(arc)) {
                        side.reach(pair.then(arc), pair);
                    }
                }
            }
            pairs.iter().all(|&pair| side.has(pair))
        })
    }

    /// The size of the last search.
    pub(crate) fn work(&self) -> usize {
        self.sides.iter().map(|side| side.reached.len()).sum()
    }

    fn join(&self, last_forward: Signed, first_backward: Signed) -> Vec<Signed> {
        let mut walk: Vec<Signed> = self.sides[FORWARD].trail(last_forward).collect();
        walk.reverse();
        walk.extend(self.sides[BACKWARD].trail(first_backward));
        walk.pop();
        walk
    }
}
