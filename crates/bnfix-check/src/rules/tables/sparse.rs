//! The factors of a component, and summing out the vertices that have at most two.

use std::ops::Neg;

use num_traits::{One, Zero};

use super::gates::Gates;

/// Whole numbers, or their remainders.
pub(in crate::rules) trait Ring: Clone + Zero + One + Neg<Output = Self> {}

impl<T: Clone + Zero + One + Neg<Output = T>> Ring for T {}

/// A factor of two different vertices. Its entries are indexed by the value of the first plus twice
/// that of the second.
pub(super) struct Link<T> {
    pub(super) ends: [usize; 2],
    pub(super) entries: [T; 4],
}

pub(super) struct Sparse<T> {
    /// The factor of each vertex alone, until it is summed out.
    weights: Vec<Option<[T; 2]>>,
    links: Vec<Option<Link<T>>>,
    /// For each vertex, the positions of its links. Spare lists at the end are empty.
    around: Vec<Vec<u32>>,
    pending: Vec<usize>,
}

impl<T> Default for Sparse<T> {
    fn default() -> Self {
        Self { weights: Vec::new(), links: Vec::new(), around: Vec::new(), pending: Vec::new() }
    }
}

impl<T: Ring> Sparse<T> {
    /// Sums out all that it can, and returns the factor that no longer has a vertex.
    pub(super) fn reduce(&mut self, gates: &Gates) -> T {
        self.load(gates);
        let mut factor = T::one();
        self.pending.extend(0..self.weights.len());
        while let Some(vertex) = self.pending.pop() {
            let Some([off, on]) = self.weights[vertex].take_if(|_| self.around[vertex].len() <= 2)
            else {
                continue;
            };
            let Some((first, [a, b, c, d])) = self.unlink(vertex) else {
                factor = factor * (off + on);
                continue;
            };
            // For each value of `first`, the product for each value of `vertex`.
            let products = [[off.clone() * a, on.clone() * b], [off * c, on * d]];
            let Some((second, [e, f, g, h])) = self.unlink(vertex) else {
                self.scale(first, products.map(|[off, on]| off + on));
                continue;
            };
            let entry = |first: usize, off: &T, on: &T| {
                products[first][0].clone() * off.clone() + products[first][1].clone() * on.clone()
            };
            self.link(
                [first, second],
                [entry(0, &e, &f), entry(1, &e, &f), entry(0, &g, &h), entry(1, &g, &h)],
            );
        }
        factor
    }

    /// The vertices that are left, each with its own factor, and the links between them.
    pub(super) fn rest(&mut self) -> (Vec<(usize, [T; 2])>, impl Iterator<Item = Link<T>>) {
        let numbered = self.weights.drain(..).enumerate();
        let weights: Vec<_> = numbered.filter_map(|(vertex, own)| Some((vertex, own?))).collect();
        for &(vertex, _) in &weights {
            self.around[vertex].clear();
        }
        (weights, self.links.drain(..).flatten())
    }

    fn load(&mut self, gates: &Gates) {
        let number = |holds: bool| if holds { T::one() } else { T::zero() };
        self.weights.resize(gates.len(), Some([T::one(), T::one()]));
        self.around.resize(self.around.len().max(2 * gates.len()), Vec::new());
        for gate in 0..gates.len() {
            if gates.is_open(gate) {
                self.weights[gate] = Some([T::one(), T::zero()]);
            }
            match *gates.operands(gate) {
                [] => {}
                [(operand, needed)] => {
                    self.link(
                        [gate, operand as usize],
                        [needed, !needed, !needed, needed].map(number),
                    );
                }
                ref operands => {
                    let term = self.weights.len();
                    self.weights.push(Some([T::one(), T::one()]));
                    self.link([gate, term], [T::one(), T::zero(), -T::one(), T::one()]);
                    for &(operand, needed) in operands {
                        self.link(
                            [operand as usize, term],
                            [true, true, !needed, needed].map(number),
                        );
                    }
                }
            }
        }
    }

    fn link(&mut self, ends: [usize; 2], entries: [T; 4]) {
        if ends[0] == ends[1] {
            let [both_off, _, _, both_on] = entries;
            return self.scale(ends[0], [both_off, both_on]);
        }
        for &end in &ends {
            self.around[end].push(self.links.len() as u32);
        }
        self.links.push(Some(Link { ends, entries }));
    }

    /// Removes a link of `vertex`. Returns its other end, and its entries with `vertex` first.
    fn unlink(&mut self, vertex: usize) -> Option<(usize, [T; 4])> {
        let position = self.around[vertex].pop()?;
        let Link { ends, mut entries } =
            self.links[position as usize].take().expect("a listed link is there");
        if ends[1] == vertex {
            entries.swap(1, 2);
        }
        let other = ends[0] + ends[1] - vertex;
        self.around[other].retain(|&listed| listed != position);
        Some((other, entries))
    }

    fn scale(&mut self, vertex: usize, [by_off, by_on]: [T; 2]) {
        let [off, on] = self.weights[vertex].take().expect("a vertex with a link is there");
        self.weights[vertex] = Some([off * by_off, on * by_on]);
        self.pending.push(vertex);
    }
}
