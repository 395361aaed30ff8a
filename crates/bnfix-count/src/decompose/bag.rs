//! A bag of a tree decomposition.

/// A node, with its neighbours at the moment it was eliminated.
#[derive(Clone)]
pub(super) struct Bag {
    pub(super) node: u32,
    pub(super) neighbours: Vec<u32>,
}
