//! Counting afresh along a *dtree*: a binary tree with one gate at each leaf.
//!
//! The tree is only a hint. The checker works out for itself which nodes the two sides of a fork
//! share, branches until they share none that is unassigned, and multiplies their counts. So a poor
//! tree costs time, and cannot give a wrong count.

mod memo;
mod search;
mod state;
mod tally;
mod tree;

pub(super) use memo::Memo;
pub(super) use search::Search;
pub(super) use state::State;
pub(super) use tree::Tree;
