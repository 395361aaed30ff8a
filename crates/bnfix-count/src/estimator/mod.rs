//! Estimating a count by importance sampling.
//!
//! A *draw* takes the first branches of the search at random, and counts the rest exactly. Its *weight* is that
//! count over the chance of those branches. Whatever the chances are, the mean weight is the number of fixed
//! points. The nearer they are to each arm's true share, the less the weights vary, so the chances, or
//! *proposal*, are learnt from earlier draws.
//!
//! Only exactly rounded arithmetic is used, so a seed gives the same estimate on every machine.
//!
//! # References
//!
//! - Knuth, *Estimating the efficiency of backtrack programs* (Mathematics of Computation, 1975).
//! - Rubinstein and Kroese, *The Cross-Entropy Method* (2004): learning the proposal.
//! - Koblents and Míguez, *A population Monte Carlo scheme with transformed weights* (2015): clipping them.

mod moments;
mod proposal;
mod rounds;
mod weight;

pub use proposal::{Choice, Draw, Proposal};
pub use rounds::{Estimated, Estimator, Goal, Round};
pub(crate) use weight::Weight;
