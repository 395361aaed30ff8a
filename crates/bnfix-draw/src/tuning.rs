//! The tuned numbers of this crate. They change only the look of a picture, and the evidence for
//! them is that look: none was measured.

/// Steps by which the temperature falls.
pub(crate) const STAGES: usize = 100;

/// The factor of each.
pub(crate) const COOLING: f32 = 0.95;

/// Moves tried for each vertex at each temperature, unless that would pass [`STAGE_WORK`].
pub(crate) const MOVES_PER_VERTEX: usize = 60;

/// Arc lengths measured at each temperature, at most.
pub(crate) const STAGE_WORK: usize = 600_000;

/// Temperatures that a graph may skip at a time, if one move of each vertex passes [`STAGE_WORK`].
pub(crate) const LONGEST_STRIDE: usize = 20;

/// Arcs that a vertex must have beyond another's not to be displaced by it. All the neighbours of a
/// hub aim at it, and each would have all its arcs measured.
pub(crate) const HUB_ARCS: usize = 200;

/// How much an arc prefers to point down the page, as a share of the cost of its length.
pub(crate) const FLOW: f32 = 0.2;

/// The pull to the middle, in the same measure. It gathers the parts that no arc joins.
pub(crate) const GRAVITY: f32 = 0.05;

/// Arcs past which no bend finds a clear way, so none is searched for.
pub(crate) const MOST_ROUTED: usize = 4000;

/// Bends tried to each side.
pub(crate) const BENDS: i8 = 10;
