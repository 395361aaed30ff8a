//! Depths in the tree of bags, measured from its centre.
//!
//! Walking outwards keeps the fewest nodes undecided at once. On a very long, thin tree, that would
//! copy the whole remainder at each step, so such a tree is first cut in halves, repeatedly.

use super::bag::Bag;
use crate::tuning;

pub(super) fn depths(bags: &[Bag], node_count: usize) -> Vec<u32> {
    let mut positions = vec![0; node_count];
    bags.iter().enumerate().for_each(|(position, bag)| positions[bag.node as usize] = position);
    let mut tree =
        Tree { adjacent: vec![Vec::new(); bags.len()], removed: vec![false; bags.len()] };
    let mut pieces = Vec::new();
    for (position, bag) in bags.iter().enumerate() {
        match bag.neighbours.iter().map(|&node| positions[node as usize]).min() {
            Some(parent) => {
                tree.adjacent[parent].push(position);
                tree.adjacent[position].push(parent);
            }
            None => pieces.push((position, 0)),
        }
    }
    let width = bags.iter().map(|bag| bag.neighbours.len()).max().unwrap_or(0);
    let mut depths = vec![None; node_count];
    // Gives the new nodes of a bag this depth, and returns the depth for what lies beyond it.
    let mut visit = |bag: usize, depth: u32| {
        let mut beyond = depth;
        for &node in bags[bag].neighbours.iter().chain([&bags[bag].node]) {
            depths[node as usize].get_or_insert_with(|| {
                beyond = depth + 1;
                depth
            });
        }
        beyond
    };
    while let Some((start, depth)) = pieces.pop() {
        let walk = tree.walk(tree.centre(start));
        if walk.len() >> width.min(31) > tuning::HALVING_BAGS {
            let (centre, _) = walk[0];
            let beyond = visit(centre, depth);
            tree.removed[centre] = true;
            pieces.extend(tree.around(centre).map(|bag| (bag, beyond)));
        } else {
            let mut beyond = Vec::with_capacity(walk.len());
            for (bag, parent) in walk {
                beyond.push(visit(bag, beyond.get(parent).copied().unwrap_or(depth)));
            }
        }
    }
    depths.into_iter().map(Option::unwrap_or_default).collect()
}

struct Tree {
    adjacent: Vec<Vec<usize>>,
    removed: Vec<bool>,
}

impl Tree {
    fn around(&self, bag: usize) -> impl Iterator<Item = usize> {
        self.adjacent[bag].iter().copied().filter(|&other| !self.removed[other])
    }

    /// The piece around `start`, breadth first, each bag with the position of its parent.
    fn walk(&self, start: usize) -> Vec<(usize, usize)> {
        let mut walk = vec![(start, 0)];
        let mut next = 0;
        while let Some(&(bag, parent)) = walk.get(next) {
            let from = walk[parent].0;
            walk.extend(self.around(bag).filter(|&other| other != from).map(|other| (other, next)));
            next += 1;
        }
        walk
    }

    /// The bag whose removal leaves no part with more than half of the piece around `start`.
    fn centre(&self, start: usize) -> usize {
        let walk = self.walk(start);
        let mut sizes = vec![1; walk.len()];
        for (position, &(bag, parent)) in walk.iter().enumerate().rev() {
            if 2 * sizes[position] > walk.len() {
                return bag;
            }
            sizes[parent] += sizes[position];
        }
        start
    }
}
