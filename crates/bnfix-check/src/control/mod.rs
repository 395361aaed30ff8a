//! The cross-check of the minimal interventions that force a phenotype.
//!
//! Each row is shown to be a solution that contains no earlier row. Each hint is shown to rule out only
//! interventions that are no solutions. If every small intervention contains a row or is ruled out, the
//! rows are exactly the minimal solutions.

mod checker;
mod cover;
mod partial;
mod problem;
mod questions;

pub use checker::ControlChecker;
pub(crate) use checker::Hint;
pub(crate) use problem::Layout;
pub use problem::{ControlProblem, Hold};
