//! A binary forest over the gates, with the nodes that each subtree shares with the rest.

/// The first trees are the leaves, one for each gate.
pub(super) struct Contraction {
    pub(super) leaves: usize,
    /// The two subtrees of each tree that is no leaf, from position `leaves` on.
    pub(super) forks: Vec<[usize; 2]>,
    /// For each tree, the nodes that gates both inside and outside it hold, in order.
    pub(super) borders: Vec<Vec<u32>>,
}

impl Contraction {
    /// Takes the nodes in `order`, and joins all trees that hold each.
    pub(super) fn new(scopes: &[Vec<u32>], order: &[u32], node_count: usize) -> Self {
        let mut holders = vec![Vec::new(); node_count];
        for (leaf, scope) in scopes.iter().enumerate() {
            scope.iter().for_each(|&node| holders[node as usize].push(leaf));
        }
        // How many of the trees that are not yet joined hold each node.
        let mut open: Vec<usize> = holders.iter().map(Vec::len).collect();
        let border = |scope: &Vec<u32>| {
            scope.iter().copied().filter(|&node| open[node as usize] > 1).collect()
        };
        let mut borders: Vec<Vec<u32>> = scopes.iter().map(border).collect();
        let (mut forks, mut is_joined) = (Vec::new(), vec![false; 2 * scopes.len()]);
        for &node in order {
            let mut trees = std::mem::take(&mut holders[node as usize]);
            trees.retain(|&tree| !is_joined[tree]);
            trees.sort_by_key(|&tree| borders[tree].len());
            trees.into_iter().reduce(|left, right| {
                (is_joined[left], is_joined[right]) = (true, true);
                let mut border = Vec::with_capacity(borders[left].len() + borders[right].len());
                union(&borders[left], &borders[right], |node, is_shared| {
                    open[node as usize] -= usize::from(is_shared);
                    if open[node as usize] > 1 {
                        border.push(node);
                        holders[node as usize].push(borders.len());
                    }
                });
                borders.push(border);
                forks.push([left, right]);
                borders.len() - 1
            });
        }
        Self { leaves: scopes.len(), forks, borders }
    }

    /// The subtrees of `tree`, unless it is a leaf.
    pub(super) fn sides(&self, tree: usize) -> Option<[usize; 2]> {
        Some(self.forks[tree.checked_sub(self.leaves)?])
    }

    /// How many nodes the borders of two trees have together.
    pub(super) fn width(&self, [left, right]: [usize; 2]) -> usize {
        union_len(&self.borders[left], &self.borders[right])
    }
}

/// 2 to the power `width`. Unlike `powf`, this is the same on every machine.
pub(super) fn cost(width: usize) -> f64 {
    f64::from_bits((1023 + width.min(1000) as u64) << 52)
}

/// Visits each node of two sorted lists once, and tells whether both have it.
#[inline]
pub(super) fn union(left: &[u32], right: &[u32], mut visit: impl FnMut(u32, bool)) {
    let (mut at_left, mut at_right) = (0, 0);
    while at_left < left.len() && at_right < right.len() {
        let (first, second) = (left[at_left], right[at_right]);
        visit(first.min(second), first == second);
        at_left += usize::from(first <= second);
        at_right += usize::from(second <= first);
    }
    left[at_left..].iter().chain(&right[at_right..]).for_each(|&node| visit(node, false));
}

#[inline]
pub(super) fn union_len(left: &[u32], right: &[u32]) -> usize {
    let mut len = 0;
    union(left, right, |_, _| len += 1);
    len
}
