//! Bucket elimination: summing out one vertex after another.
//!
//! - **Claim:** the number of solutions of a component.
//! - **Trusts:** nothing.
//! - **Sound because** the count is a sum over products of factors, and summing out a vertex keeps that sum,
//!   in any order and in any commutative ring. It multiplies the factors that have the vertex, and adds up
//!   its two values.
//!
//! Write `[x]` for 1 if `x` holds, and else 0. That a gate g equals the conjunction of its operands is
//! `[g = 0] + [all true] · ([g = 1] − [g = 0])`. With one more vertex that picks one of these two terms,
//! no factor has more than two vertices.

mod dense;
mod gates;
mod sparse;

use dense::Dense;
pub(super) use gates::Gates;
use sparse::{Ring, Sparse};

#[derive(Default)]
pub(super) struct Tables<T> {
    sparse: Sparse<T>,
    dense: Dense<T>,
}

impl<T: Ring> Tables<T> {
    /// The number of solutions of `gates`, unless the tables would be too large.
    pub(super) fn count(&mut self, gates: &Gates) -> Option<T> {
        let factor = self.sparse.reduce(gates);
        let (weights, links) = self.sparse.rest();
        Some(factor * self.dense.sum(weights, links)?)
    }
}
