//! The paper's PFVS algorithm, in the two orders that it proposes.
//!
//! # References
//!
//! - Aracena, Cabrera-Crot and Salinas, *Finding the fixed points of a Boolean network from a
//!   positive feedback vertex set*, Bioinformatics 37 (2021), 1148–1155, doi:10.1093/bioinformatics/btaa922.

pub(crate) mod heuristic;
pub(crate) mod random;
