//! Summing out a core by bucket elimination: multiply the tables that hold a vertex, and add up its
//! two values.

use std::ops::Range;

use super::graph::{Core, ONE, Weight};
use super::order::{MAX_WIDTH, Order};

/// Weights for each assignment of some vertices. The first vertex is the lowest bit of an index.
#[derive(Clone)]
struct Table {
    scope: Range<usize>,
    start: usize,
}

#[derive(Default)]
pub(super) struct Tables {
    /// For each vertex, the tables of which it is the earliest, the smallest first.
    buckets: Vec<Vec<Table>>,
    scopes: Vec<u8>,
    values: Vec<Weight>,
    /// The product being built, whose first vertex is the one to sum out.
    scope: Vec<u8>,
    product: Vec<Weight>,
    indices: Vec<u16>,
}

impl Tables {
    /// The sum of `core`, following the `order` that was found for it.
    pub(super) fn sum(&mut self, core: &Core, order: &Order) -> Weight {
        self.buckets.resize(core.weights.len().max(self.buckets.len()), Vec::new());
        self.scopes.clear();
        self.values.clear();
        for edge in core.edges {
            let (scope, start) = (self.scopes.len(), self.values.len());
            self.scopes.extend([edge.ends[1] as u8, edge.ends[0] as u8]);
            self.values.extend_from_slice(edge.weights.as_flattened());
            self.file(scope, start, order);
        }
        let mut total = ONE;
        for &vertex in &order.vertices {
            self.scope.clear();
            self.scope.push(vertex);
            self.product.clear();
            self.product.extend(core.weights[vertex as usize]);
            let mut bucket = std::mem::take(&mut self.buckets[vertex as usize]);
            let (scope, start) = (self.scopes.len(), self.values.len());
            bucket.drain(..).for_each(|table| self.multiply(&table));
            self.buckets[vertex as usize] = bucket;
            self.scopes.extend_from_slice(&self.scope[1..]);
            self.values.extend(self.product.as_chunks().0.iter().map(|[off, on]| off + on));
            match self.scope.len() {
                1 => total *= self.values[start],
                _ => self.file(scope, start, order),
            }
        }
        total
    }

    /// Puts the table that was just written in the bucket of its earliest vertex.
    fn file(&mut self, scope: usize, start: usize, order: &Order) {
        let rank = self.scopes[scope..].iter().map(|&vertex| order.ranks[vertex as usize]).min();
        let earliest = order.vertices[rank.expect("a table has a vertex") as usize];
        let (bucket, scope) = (&mut self.buckets[earliest as usize], scope..self.scopes.len());
        let place = bucket.iter().take_while(|other| other.scope.len() <= scope.len()).count();
        bucket.insert(place, Table { scope, start });
    }

    /// Multiplies `table` into the product, which takes on its new vertices as the highest bits.
    fn multiply(&mut self, table: &Table) {
        let Self { scopes, values, scope, product, indices, .. } = self;
        let mut strides = [0u16; MAX_WIDTH + 1];
        for (bit, &vertex) in scopes[table.scope.clone()].iter().enumerate() {
            let place = scope.iter().position(|&other| other == vertex).unwrap_or_else(|| {
                scope.push(vertex);
                product.extend_from_within(..);
                scope.len() - 1
            });
            strides[place] = 1 << bit;
        }
        // The index for each pair of entries that differ in the first vertex alone.
        indices.resize(indices.len().max(product.len() / 2), 0);
        for (bit, stride) in strides[1..scope.len()].iter().enumerate() {
            let (low, high) = indices.split_at_mut(1 << bit);
            low.iter().zip(high).for_each(|(low, high)| *high = low + stride);
        }
        let (if_off, if_on) =
            (&values[table.start..], &values[table.start + strides[0] as usize..]);
        for ([off, on], &index) in product.as_chunks_mut().0.iter_mut().zip(&*indices) {
            *off *= if_off[index as usize];
            *on *= if_on[index as usize];
        }
    }
}
