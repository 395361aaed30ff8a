//! The tuned numbers of this crate.

/// Rules upstream that the cost of a pin looks at.
/// Evidence: chosen, not measured.
pub(crate) const COST_ROUNDS: usize = 3;

/// Nodes of the tree between two looks at the stop signal.
/// Evidence: chosen, not measured.
pub(crate) const POLL_NODES: u64 = 256;
