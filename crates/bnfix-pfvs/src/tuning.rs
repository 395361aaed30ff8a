//! The tuned numbers of this crate.
//! `CONTRIBUTING.md` says how to read the evidence.
//!
//! | Workload | Runs |
//! |---|---|
//! | *plans* | `pfvs` by three methods, of bbm 122, 243 and 252 and a Kauffman network |

/// Steps of a pass over the graph that a search pays for each vertex that it reaches.
/// Evidence: flat on *plans*.
pub(crate) const SEARCH_COST: usize = 32;

/// Searches of the whole graph that a heuristic waits for one answer about a positive cycle.
/// Evidence: flat on *plans*.
pub(crate) const CYCLE_SEARCHES: usize = 64;

/// Vertices and arcs, over all random orders, that are worth one more thread.
/// Evidence: flat on *plans*.
pub(crate) const WORK_PER_THREAD: usize = 1 << 17;

/// Exchanges tried on a component, for each of its vertices.
/// Evidence: flat on *plans*.
pub(crate) const EXCHANGES_PER_VERTEX: usize = 8;

/// Arcs visited for each optional step on one component.
/// Evidence: flat on *plans*.
pub(crate) const COMPONENT_WORK: usize = 1 << 21;

/// Subgradient steps for each lower bound.
/// Evidence: flat on *plans*.
pub(crate) const SUBGRADIENT_STEPS: usize = 60;

/// Rounds of collecting cycles before the first branch.
/// Evidence: flat on *plans*.
pub(crate) const ROOT_ROUNDS: usize = 40;

/// Subgradient steps without progress before their length is halved.
/// Evidence: flat on *plans*.
pub(crate) const STEPS_PER_HALVING: usize = 8;
