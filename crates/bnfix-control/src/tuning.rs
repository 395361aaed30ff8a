//! The tuned numbers of this crate. They were chosen, not measured.

/// Rules upstream that the cost of a pin looks at.
pub(crate) const COST_ROUNDS: usize = 3;

/// Nodes of the tree between two looks at the stop signal.
pub(crate) const POLL_NODES: u64 = 256;
