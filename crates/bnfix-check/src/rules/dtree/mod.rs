//! Counting along a *dtree*: a binary tree with one gate at each leaf.
//!
//! - **Claim:** the number of fixed points in a cube of nodes.
//! - **Trusts:** nothing. The tree is a hint, and a poor one only costs time.
//! - **Sound because** the checker works out which nodes the two sides of a fork share, and branches until
//!   they share none that is unassigned. Their counts then multiply. One is reused only for the same pins.

mod memo;
mod nearest;
mod search;
mod state;
mod tally;
mod tree;

pub(super) use memo::Memo;
pub(super) use search::Search;
pub(super) use state::State;
pub(super) use tally::Record;
pub(super) use tree::Tree;
