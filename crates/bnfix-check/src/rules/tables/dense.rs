//! Summing out with full tables, always a vertex with the fewest neighbours.

use super::sparse::{Link, Ring};

/// A set of vertices. A larger graph is refused.
type Set = u128;
/// The most vertices in one product.
const MOST_VERTICES: u32 = 22;

/// A factor. Each vertex of its set is one bit of an index, the lowest vertex the lowest bit.
struct Table<T> {
    set: Set,
    entries: Vec<T>,
}

pub(super) struct Dense<T> {
    tables: Vec<Table<T>>,
    indices: Vec<u32>,
}

impl<T> Default for Dense<T> {
    fn default() -> Self {
        Self { tables: Vec::new(), indices: Vec::new() }
    }
}

impl<T: Ring> Dense<T> {
    /// `weights` are in the order of their vertices.
    pub(super) fn sum(
        &mut self,
        weights: Vec<(usize, [T; 2])>,
        links: impl Iterator<Item = Link<T>>,
    ) -> Option<T> {
        if weights.len() > Set::BITS as usize {
            return None;
        }
        // For each vertex, itself and its neighbours.
        let mut around: Vec<Set> = (0..weights.len()).map(|vertex| 1 << vertex).collect();
        self.tables.clear();
        for Link { ends, mut entries } in links {
            let ends = ends.map(|end| weights.partition_point(|&(vertex, _)| vertex < end));
            if ends[0] > ends[1] {
                entries.swap(1, 2);
            }
            let set = 1 << ends[0] | 1 << ends[1];
            for &end in &ends {
                around[end] |= set;
            }
            self.tables.push(Table { set, entries: entries.into() });
        }
        let mut sizes: Vec<u32> = around.iter().map(|set| set.count_ones()).collect();
        let mut total = T::one();
        for _ in 0..weights.len() {
            let least = sizes.iter().copied().min().filter(|&size| size <= MOST_VERTICES)?;
            let vertex = sizes.iter().position(|&size| size == least)?;
            let (own, set) = (1 << vertex, around[vertex]);
            let mut bucket: Vec<_> =
                self.tables.extract_if(.., |table| table.set & own != 0).collect();
            bucket.sort_by_key(|table| table.entries.len());
            let start = Table { set: own, entries: weights[vertex].1.to_vec() };
            let product = bucket.iter().fold(start, |so_far, table| self.product(&so_far, table));
            let low = 1 << (product.set & (own - 1)).count_ones();
            let sums = product.entries.chunks_exact(2 * low).flat_map(|block| {
                block[..low].iter().zip(&block[low..]).map(|(off, on)| off.clone() + on.clone())
            });
            let mut entries = Vec::with_capacity(product.entries.len() / 2);
            for sum in sums {
                entries.push(sum);
            }
            match product.set & !own {
                0 => total = total * entries.pop()?,
                set => self.tables.push(Table { set, entries }),
            }
            for other in members(set) {
                around[other] = (around[other] | set) & !own;
                sizes[other] = around[other].count_ones();
            }
            sizes[vertex] = u32::MAX;
        }
        assert!(self.tables.is_empty(), "every factor is in the total");
        Some(total)
    }

    fn product(&mut self, left: &Table<T>, right: &Table<T>) -> Table<T> {
        let set = left.set | right.set;
        // The indices into `left`, and then those into `right`.
        self.indices.clear();
        for table in [left, right] {
            let (start, mut stride) = (self.indices.len(), 1);
            self.indices.push(0);
            for vertex in members(set) {
                let middle = self.indices.len();
                self.indices.extend_from_within(start..);
                if table.set >> vertex & 1 == 1 {
                    for index in &mut self.indices[middle..] {
                        *index += stride;
                    }
                    stride *= 2;
                }
            }
        }
        let (of_left, of_right) = self.indices.split_at(self.indices.len() / 2);
        let entry = |(&a, &b): (&u32, &u32)| {
            left.entries[a as usize].clone() * right.entries[b as usize].clone()
        };
        Table { set, entries: of_left.iter().zip(of_right).map(entry).collect() }
    }
}

fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(lowest)
    })
}
