//! An order in which to sum out the vertices of a core: those with the fewest neighbours first.

use super::graph::Core;

/// A set of the core's vertices.
type Set = u128;

/// The most neighbours that a vertex may have when it is summed out.
pub(super) const MAX_WIDTH: usize = 14;

#[derive(Default)]
pub(super) struct Order {
    /// For each vertex, those that share a table with it.
    around: Vec<Set>,
    /// For each vertex that is left, its score and then itself. Sixteen bits compare quickly.
    scores: Vec<i16>,
    pub(super) vertices: Vec<u8>,
    /// For each vertex, its place in the order.
    pub(super) ranks: Vec<u8>,
}

impl Order {
    /// Finds an order whose tables have at most `max_entries` in all, and returns their number.
    #[inline(always)]
    pub(super) fn find(&mut self, core: &Core, max_entries: usize) -> Option<usize> {
        let len = core.weights.len();
        if len > Set::BITS as usize {
            return None;
        }
        self.around.clear();
        self.around.resize(len, 0);
        for [left, right] in core.edges.iter().map(|edge| edge.ends) {
            self.around[left as usize] |= 1 << right;
            self.around[right as usize] |= 1 << left;
        }
        self.scores.clear();
        for vertex in 0..len {
            self.scores.push(score(&self.around, vertex));
        }
        self.vertices.clear();
        self.ranks.resize(len, 0);
        let mut entries = 0;
        for rank in 0..len {
            let vertex = self.scores.iter().fold(i16::MAX, |least, &score| least.min(score))
                as usize
                % Set::BITS as usize;
            let neighbours = self.around[vertex];
            let width = neighbours.count_ones() as usize;
            entries += 2 << width.min(MAX_WIDTH);
            if width > MAX_WIDTH || entries > max_entries {
                return None;
            }
            for other in members(neighbours) {
                self.around[other] =
                    (self.around[other] | neighbours) & !(1 << other | 1 << vertex);
            }
            for other in members(neighbours) {
                self.scores[other] = score(&self.around, other);
            }
            (self.scores[vertex], self.ranks[vertex]) = (i16::MAX, rank as u8);
            self.vertices.push(vertex as u8);
        }
        Some(entries)
    }
}

/// The number of neighbours, and then the vertex.
#[inline(always)]
fn score(around: &[Set], vertex: usize) -> i16 {
    (around[vertex].count_ones() * Set::BITS) as i16 + vertex as i16
}

#[inline]
fn members(set: Set) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}
