//! Summing out a core by bucket elimination: multiply the tables that hold a node, and add up its
//! two values.

use std::ops::Range;

use super::order::{MAX_WIDTH, Order};
use super::peel::Core;

/// Weights for each assignment of some nodes. The first node is the lowest bit of an index.
struct Table {
    scope: Range<usize>,
    start: usize,
    /// The next table in its bucket.
    next: Option<u16>,
}

#[derive(Default)]
pub(super) struct Tables {
    tables: Vec<Table>,
    scopes: Vec<u16>,
    values: Vec<u128>,
    /// For each node, the first of the tables of which it is the earliest node.
    buckets: Vec<Option<u16>>,
    /// For each node, its bit in the product being built.
    bits: Vec<u8>,
    indices: Vec<u16>,
    product: Vec<u128>,
}

impl Tables {
    /// The count of `core`, following the `order` that was found for it.
    pub(super) fn sum(&mut self, core: &Core, order: &Order) -> u128 {
        self.add_gates(core, order);
        self.bits.resize(core.nodes.len(), 0);
        let mut total = 1;
        for (node, neighbours) in order.steps() {
            self.multiply_bucket(node, neighbours);
            let (scope, start) = (self.scopes.len(), self.values.len());
            self.scopes.extend_from_slice(neighbours);
            self.values.extend(self.product.chunks_exact(2).map(|pair| pair[0] + pair[1]));
            match neighbours {
                [] => total *= self.values[start],
                _ => self.file(scope, start, order),
            }
        }
        total
    }

    /// Starts afresh with one table for each node, over itself and its operands.
    fn add_gates(&mut self, core: &Core, order: &Order) {
        self.tables.clear();
        self.scopes.clear();
        self.values.clear();
        self.buckets.clear();
        self.buckets.resize(core.nodes.len(), None);
        let mut edges = core.edges.iter().peekable();
        for (gate, weights) in (0..).zip(core.nodes) {
            let (scope, start, mut met) = (self.scopes.len(), self.values.len(), 0);
            self.scopes.push(gate);
            self.values.extend(weights.ways(false));
            while let Some(edge) = edges.next_if(|edge| edge.gate == gate) {
                met += usize::from(edge.needed) * (self.values.len() - start);
                self.scopes.push(edge.operand);
                self.values.extend_from_within(start..);
            }
            self.values[start + met..][..2].copy_from_slice(&weights.ways(true));
            self.file(scope, start, order);
        }
    }

    /// Puts the table that was just written in the bucket of its earliest node.
    fn file(&mut self, scope: usize, start: usize, order: &Order) {
        let earliest = self.scopes[scope..].iter().min_by_key(|&&node| order.ranks[node as usize]);
        let bucket = &mut self.buckets[*earliest.expect("a table has a node") as usize];
        let next = bucket.replace(self.tables.len() as u16);
        self.tables.push(Table { scope: scope..self.scopes.len(), start, next });
    }

    /// Makes `product` that of the tables in the bucket of `node`, over it and its `neighbours`.
    fn multiply_bucket(&mut self, node: u16, neighbours: &[u16]) {
        let Self { tables, scopes, values, bits, indices, product, .. } = self;
        (0..)
            .zip([node].iter().chain(neighbours))
            .for_each(|(bit, &node)| bits[node as usize] = bit);
        product.clear();
        indices.resize(2 << neighbours.len(), 0);
        let mut next = self.buckets[node as usize];
        while let Some(table) = next.map(|index| &tables[index as usize]) {
            // A node that a gate holds twice moves both its bits at once.
            let mut strides = [0; MAX_WIDTH + 1];
            for (bit, &node) in scopes[table.scope.clone()].iter().enumerate() {
                strides[bits[node as usize] as usize] += 1 << bit;
            }
            for (bit, stride) in strides[..=neighbours.len()].iter().enumerate() {
                let (low, high) = indices.split_at_mut(1 << bit);
                low.iter().zip(high).for_each(|(low, high)| *high = low + stride);
            }
            let weights = indices.iter().map(|&index| values[table.start + index as usize]);
            match product.is_empty() {
                true => product.extend(weights),
                false => {
                    product.iter_mut().zip(weights).for_each(|(entry, weight)| *entry *= weight)
                }
            }
            next = table.next;
        }
    }
}
