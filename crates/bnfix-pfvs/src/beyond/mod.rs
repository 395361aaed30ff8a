//! Beyond the paper: reductions that keep τ⁺, lower bounds, and a minimum PFVS.

pub(crate) mod best;
pub(crate) mod exact;
mod hitting;
mod kernel;
