//! The minimal interventions that force a phenotype.
//!
//! - **Claim:** the rows are exactly the minimal solutions, up to some size.
//! - **Trusts:** varisat, and Tarski's theorem on monotone maps.
//! - **Sound because** each row is shown to be a solution that contains no earlier row, and each hint to rule
//!   out only interventions that are no solutions. Every small intervention contains a row or is ruled out.

mod checker;
mod cover;
mod partial;
mod problem;
mod questions;

pub use checker::ControlChecker;
pub(crate) use checker::Hint;
pub(crate) use problem::Layout;
pub use problem::{ControlProblem, Hold};
