//! The rules of proof. Each opens with its claim, what it trusts beside the kernel, and why it is sound.

pub mod cohort;
pub mod conflict;
pub(crate) mod control;
pub mod cubes;
pub(crate) mod distance;
mod dtree;
pub(crate) mod equivalence;
pub mod exhaustive;
pub mod frequencies;
pub mod journal;
pub mod list;
pub mod mutants;
pub mod pieces;
mod points;
pub mod projection;
pub mod recount;
mod replay;
pub mod rows;
pub mod shards;
mod tables;
#[allow(missing_docs)]
pub mod tally;
pub mod witness;
