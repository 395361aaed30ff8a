//! Counting a component with few cycles by summing out one vertex after another.
//!
//! Write `[x]` for 1 if `x` holds, and else 0. That a gate g equals the conjunction of its operands is
//! `[g = 0] + [all true] · ([g = 1] − [g = 0])`. With one more vertex that picks one of these two terms,
//! the count is a sum over products of factors, none of which has more than two vertices.
//!
//! Summing out a vertex multiplies the factors that have it, and adds up its two values. That keeps
//! the sum in whichever order it is done, and in any commutative ring.

mod dense;
mod gates;
mod ring;
mod sparse;

use dense::Dense;
pub(super) use gates::Gates;
use ring::Ring;
use sparse::Sparse;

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
