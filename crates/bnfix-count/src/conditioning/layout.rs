//! A dtree laid out for the search.
//!
//! A *pin* is one place where a gate holds a node, as its output or as an operand. Pins are numbered
//! leaf by leaf, so every subtree has a range of them. A pin is *active* while its gate is live and
//! its node unassigned. The active pins of a subtree say all that is left of it.

use std::ops::Range;

/// A subtree: a fork by its position, or else a leaf.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub(super) fork: Option<u32>,
    pub(super) start: u32,
    pub(super) end: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Fork {
    pub(super) sides: [Span; 2],
    /// The nodes with pins on both sides, those with the most first.
    pub(super) cut: Vec<Shared>,
}

/// A node of a cut. Its pins on the two sides are neighbouring ranges of [`Dtree::pins`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Shared {
    pub(super) node: u32,
    pub(super) bounds: [u32; 3],
}

#[derive(Clone, Debug)]
pub(crate) struct Dtree {
    /// The gates from left to right, each with the depth of the fork before it.
    pub(crate) leaves: Vec<(usize, u32)>,
    /// The states of all forks, if nothing were to propagate. It only compares trees.
    pub(crate) cost: f64,
    pub(super) root: Span,
    /// The fork at position `i` lies between the leaves `i` and `i + 1`.
    pub(super) forks: Vec<Fork>,
    /// The node of each pin.
    pub(super) nodes: Vec<u32>,
    /// The pins of each gate.
    pub(super) of_gate: Vec<Range<u32>>,
    /// The pins of each node, as a range of `pins`, in which they rise.
    pub(super) of_node: Vec<Range<u32>>,
    pub(super) pins: Vec<u32>,
}

impl Dtree {
    /// Each of `leaves` is a gate, the depth of the fork before it, and the nodes that it holds.
    pub(super) fn new<'a>(
        leaves: impl Iterator<Item = (usize, u32, &'a [u32])>,
        node_count: usize,
        cost: f64,
    ) -> Self {
        let mut tree = Self {
            leaves: Vec::new(),
            cost,
            root: Span { fork: None, start: 0, end: 0 },
            forks: Vec::new(),
            nodes: Vec::new(),
            of_gate: vec![0..0; node_count],
            of_node: vec![0..0; node_count],
            pins: Vec::new(),
        };
        for (gate, depth, scope) in leaves {
            let start = tree.nodes.len() as u32;
            tree.nodes.extend_from_slice(scope);
            tree.of_gate[gate] = start..tree.nodes.len() as u32;
            tree.leaves.push((gate, depth));
        }
        tree.pins.extend(0..tree.nodes.len() as u32);
        tree.pins.sort_by_key(|&pin| tree.nodes[pin as usize]);
        let mut start = 0;
        for own in tree.pins.chunk_by(|&a, &b| tree.nodes[a as usize] == tree.nodes[b as usize]) {
            tree.of_node[tree.nodes[own[0] as usize] as usize] = start..start + own.len() as u32;
            start += own.len() as u32;
        }
        tree.join_leaves();
        tree.find_cuts();
        tree
    }

    /// Makes the forks, from left to right, and notes at each the nodes that it is the lowest to
    /// separate two successive pins of.
    fn join_leaves(&mut self) {
        // The forks that still lack their right side, from the root down.
        let mut open: Vec<u32> = Vec::new();
        let mut last_pins = vec![None; self.of_node.len()];
        for (at, &(gate, depth)) in self.leaves.iter().enumerate() {
            if at > 0 {
                let left = close(&mut self.forks, &self.leaves, &mut open, self.root, depth);
                open.push(self.forks.len() as u32);
                self.forks.push(Fork { sides: [left; 2], cut: Vec::new() });
            }
            let Range { start, end } = self.of_gate[gate];
            self.root = Span { fork: None, start, end };
            for pin in start..end {
                let node = self.nodes[pin as usize];
                if let Some(last) = last_pins[node as usize].replace(pin) {
                    let is_before = |&fork: &u32| self.forks[fork as usize].sides[0].end <= last;
                    let fork = open[open.partition_point(is_before)];
                    self.forks[fork as usize].cut.push(Shared { node, bounds: [0; 3] });
                }
            }
        }
        self.root = close(&mut self.forks, &self.leaves, &mut open, self.root, 0);
    }

    fn find_cuts(&mut self) {
        for Fork { sides: [left, right], cut } in &mut self.forks {
            for Shared { node, bounds } in cut.iter_mut() {
                let Range { start, end } = self.of_node[*node as usize];
                let own = &self.pins[start as usize..end as usize];
                let first_from = |bound| start + own.partition_point(|&pin| pin < bound) as u32;
                *bounds = [left.start, right.start, right.end].map(first_from);
            }
            cut.sort_by_key(|shared| std::cmp::Reverse(shared.bounds[2] - shared.bounds[0]));
        }
    }
}

/// Ends the open forks of at least `depth`, the lowest with `right` as its right side, and returns
/// the tree that they make.
fn close(
    forks: &mut [Fork],
    leaves: &[(usize, u32)],
    open: &mut Vec<u32>,
    mut right: Span,
    depth: u32,
) -> Span {
    while let Some(fork) = open.pop_if(|fork| leaves[*fork as usize + 1].1 >= depth) {
        let sides = &mut forks[fork as usize].sides;
        sides[1] = right;
        right = Span { fork: Some(fork), start: sides[0].start, end: right.end };
    }
    right
}
