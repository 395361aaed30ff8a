//! Which of a few hundred vertices reach which others through an acyclic set, in one pass.
//!
//! Each target has a bit, and each member of the set gathers the bits of its successors. Where
//! searches from single vertices would cover the same ground again and again, this is far quicker.

use super::digraph::{Digraph, FORWARD};

const WORDS: usize = 8;

/// The most targets in a pass.
pub(crate) const BATCH: usize = 64 * WORDS;

/// A set of places in a batch.
#[derive(Clone, Copy, Default)]
struct Bits([u64; WORDS]);

impl Bits {
    fn only(place: usize) -> Self {
        let mut bits = Self::default();
        bits.0[place / 64] = 1 << (place % 64);
        bits
    }

    fn has(&self, place: usize) -> bool {
        self.0[place / 64] >> (place % 64) & 1 == 1
    }

    fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

/// For each vertex of `batch`, whether it closes a cycle with `sorted`, which is in topological
/// order, and with those before it in the batch that close none.
pub(crate) fn closing(graph: &Digraph, sorted: &[usize], batch: &[usize]) -> Vec<bool> {
    let mut reach = vec![Bits::default(); graph.len()];
    batch.iter().enumerate().for_each(|(place, &vertex)| reach[vertex] = Bits::only(place));
    let gather = |reach: &[Bits], vertex| {
        let arcs = graph.neighbours(FORWARD, vertex).iter();
        arcs.fold(Bits::default(), |bits, arc| bits.union(reach[arc.vertex()]))
    };
    sorted.iter().rev().for_each(|&vertex| reach[vertex] = gather(&reach, vertex));
    let mut rows: Vec<Bits> = batch.iter().map(|&vertex| gather(&reach, vertex)).collect();
    let eliminate = |place: usize| {
        let own = rows[place];
        if !own.has(place) {
            let later = rows[place + 1..].iter_mut();
            later.filter(|row| row.has(place)).for_each(|row| *row = row.union(own));
        }
        own.has(place)
    };
    (0..batch.len()).map(eliminate).collect()
}

/// For each vertex of `batch`, whether it closes a positive cycle with `sorted` alone.
pub(crate) fn closing_positive(graph: &Digraph, sorted: &[usize], batch: &[usize]) -> Vec<bool> {
    // The targets that each vertex reaches by a positive path, and by a negative one.
    let mut reach = vec![[Bits::default(); 2]; graph.len()];
    batch.iter().enumerate().for_each(|(place, &vertex)| reach[vertex][0] = Bits::only(place));
    let gather = |reach: &[[Bits; 2]], vertex| {
        graph.neighbours(FORWARD, vertex).iter().fold([Bits::default(); 2], |bits, arc| {
            let (next, flip) = (&reach[arc.vertex()], usize::from(arc.is_negative()));
            [bits[0].union(next[flip]), bits[1].union(next[1 - flip])]
        })
    };
    sorted.iter().rev().for_each(|&vertex| reach[vertex] = gather(&reach, vertex));
    batch.iter().enumerate().map(|(place, &vertex)| gather(&reach, vertex)[0].has(place)).collect()
}
