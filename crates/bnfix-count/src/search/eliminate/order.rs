//! An order in which to sum out the nodes of a core: those with few neighbours first.

use super::peel::Core;

const WORDS: usize = 4;
/// The most neighbours that a node may have when it is summed out.
pub(super) const MAX_WIDTH: usize = 12;

#[derive(Clone, Copy, Default)]
struct Set([u64; WORDS]);

impl Set {
    fn toggled(mut self, node: u16) -> Self {
        self.0[node as usize / 64] ^= 1 << (node % 64);
        self
    }

    fn with(mut self, node: u16) -> Self {
        self.0[node as usize / 64] |= 1 << (node % 64);
        self
    }

    fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    fn append_to(self, nodes: &mut Vec<u16>) {
        for (first, mut word) in (0..).step_by(64).zip(self.0) {
            while word != 0 {
                nodes.push(first + word.trailing_zeros() as u16);
                word &= word - 1;
            }
        }
    }
}

#[derive(Default)]
pub(super) struct Order {
    /// For each node, itself and those that share a table with it, and how many those are.
    around: Vec<(Set, usize)>,
    waiting: Vec<u16>,
    /// The nodes in order, each with the place in `neighbours` where its own end.
    steps: Vec<(u16, usize)>,
    neighbours: Vec<u16>,
    /// For each node, its place in the order.
    pub(super) ranks: Vec<u16>,
}

impl Order {
    /// Finds an order whose tables have at most `max_entries` in all, and returns their number.
    pub(super) fn find(&mut self, core: &Core, max_entries: usize) -> Option<usize> {
        if core.nodes.len() > 64 * WORDS {
            return None;
        }
        let Self { around, waiting, steps, neighbours, ranks } = self;
        waiting.clear();
        waiting.extend(0..core.nodes.len() as u16);
        around.clear();
        around.extend(waiting.iter().map(|&node| (Set::default().with(node), 0)));
        for edges in core.edges.chunk_by(|left, right| left.gate == right.gate) {
            let ends = edges.iter().map(|edge| edge.operand).chain([edges[0].gate]);
            let scope = ends.clone().fold(Set::default(), Set::with);
            ends.for_each(|end| around[end as usize].0 = around[end as usize].0.union(scope));
        }
        around.iter_mut().for_each(|(set, len)| *len = set.len());
        steps.clear();
        neighbours.clear();
        ranks.resize(core.nodes.len(), 0);
        let mut entries = 0;
        while let Some(least) = waiting.iter().map(|&node| around[node as usize].1).min() {
            let limit = least.max(3);
            if limit > MAX_WIDTH + 1 || entries + (1 << limit) > max_entries {
                return None;
            }
            waiting.retain(|&node| {
                let (set, len) = around[node as usize];
                if len <= limit {
                    let start = neighbours.len();
                    set.toggled(node).append_to(neighbours);
                    for &other in &neighbours[start..] {
                        let joined = around[other as usize].0.union(set).toggled(node);
                        around[other as usize] = (joined, joined.len());
                    }
                    ranks[node as usize] = steps.len() as u16;
                    steps.push((node, neighbours.len()));
                    entries += 1 << len;
                }
                len > limit
            });
        }
        Some(entries)
    }

    /// The nodes in order, each with its neighbours at that time.
    pub(super) fn steps(&self) -> impl Iterator<Item = (u16, &[u16])> {
        let mut start = 0;
        let step =
            move |&(node, end)| (node, &self.neighbours[std::mem::replace(&mut start, end)..end]);
        self.steps.iter().map(step)
    }
}
