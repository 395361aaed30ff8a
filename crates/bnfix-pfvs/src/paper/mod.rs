//! The paper's PFVS algorithm, in the two orders that it proposes.
//!
//! # References
//!
//! - Aracena, Cabrera-Crot and Salinas, *Finding the fixed points of a Boolean network from a
//!   positive feedback vertex set*, arXiv:2004.01259.

pub(crate) mod heuristic;
pub(crate) mod random;
