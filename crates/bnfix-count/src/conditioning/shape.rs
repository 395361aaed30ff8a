//! Choosing the root of a tree, and writing the tree down as a row of leaves.
//!
//! The search starts at the centre of the cost and works outwards. On a very long, thin tree, every
//! key would then span the whole remainder, so such a tree is cut in halves, repeatedly.

use super::contraction::Contraction;
use crate::tuning;

/// The leaves from left to right, each with the depth of the fork between it and the one before.
pub(super) fn leaves(tree: &Contraction) -> Vec<(usize, u32)> {
    let len = tree.borders.len();
    let mut forest = Forest {
        adjacent: vec![Vec::new(); len],
        is_removed: vec![false; len],
        widths: (0..len).map(|at| tree.sides(at).map_or(0, |sides| tree.width(sides))).collect(),
    };
    let mut is_root = vec![true; len];
    for (fork, sides) in (tree.leaves..).zip(&tree.forks) {
        for &side in sides {
            forest.adjacent[fork].push(side);
            forest.adjacent[side].push(fork);
            is_root[side] = false;
        }
    }
    // Each entry is a tree, the depth of the fork to its left, its own depth, and whether its root
    // is still to be chosen.
    let mut pending: Vec<_> =
        (0..len).filter(|&at| is_root[at]).map(|at| (at, 0, 0, true)).collect();
    // Roots are joined as in a balanced tree, at the depths below this.
    let top = usize::BITS - pending.len().leading_zeros();
    for (rank, entry) in pending.iter_mut().rev().enumerate() {
        (entry.1, entry.2) = (top.saturating_sub(rank.trailing_zeros() + 1), top);
    }
    let mut leaves = Vec::with_capacity(tree.leaves);
    // The least depth of a fork since the last leaf.
    let mut gap = 0;
    while let Some((mut at, before, mut depth, is_loose)) = pending.pop() {
        gap = gap.min(before);
        let mut is_thin = false;
        if is_loose {
            (at, is_thin) = forest.centre(at);
        }
        forest.is_removed[at] = true;
        if at < tree.leaves {
            leaves.push((at, gap));
            gap = u32::MAX;
        }
        // The branches are joined from the left, so each stands a step deeper than the next.
        let branches: Vec<usize> = forest.around(at).collect();
        for (rank, &branch) in branches.iter().enumerate().rev() {
            let before = if rank > 0 || at < tree.leaves { depth } else { u32::MAX };
            depth += u32::from(before != u32::MAX);
            pending.push((branch, before, depth, is_thin));
        }
    }
    leaves
}

struct Forest {
    adjacent: Vec<Vec<usize>>,
    is_removed: Vec<bool>,
    widths: Vec<usize>,
}

impl Forest {
    fn around(&self, at: usize) -> impl Iterator<Item = usize> {
        self.adjacent[at].iter().copied().filter(|&other| !self.is_removed[other])
    }

    /// The centre of the piece around `start`, and whether that piece is long and thin.
    fn centre(&self, start: usize) -> (usize, bool) {
        // Breadth first, each with the position of its parent.
        let (mut walk, mut next) = (vec![(start, 0)], 0);
        while let Some(&(at, parent)) = walk.get(next) {
            let from = walk[parent].0;
            walk.extend(self.around(at).filter(|&other| other != from).map(|other| (other, next)));
            next += 1;
        }
        let widest = walk.iter().map(|&(at, _)| self.widths[at]).max().unwrap_or(0);
        let is_thin = walk.len() >> widest.min(31) > tuning::HALVING_BAGS;
        let growth = if is_thin { 1.0 } else { tuning::CENTRE_GROWTH };
        let weight =
            |&(at, _): &(usize, usize)| (0..self.widths[at]).fold(1.0, |all, _| all * growth);
        let mut weights: Vec<f64> = walk.iter().map(weight).collect();
        let total: f64 = weights.iter().sum();
        for (position, &(at, parent)) in walk.iter().enumerate().rev() {
            if 2.0 * weights[position] > total {
                return (at, is_thin);
            }
            weights[parent] += weights[position];
        }
        (start, is_thin)
    }
}
