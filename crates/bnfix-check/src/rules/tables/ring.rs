//! What the entries of a table are.

use std::ops::Neg;

use num_traits::{One, Zero};

/// Whole numbers, or their remainders.
pub(in crate::rules) trait Ring: Clone + Zero + One + Neg<Output = Self> {}

impl<T: Clone + Zero + One + Neg<Output = T>> Ring for T {}
