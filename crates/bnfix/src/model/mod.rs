//! A model: reading it, changing it, and its structure. Nothing here looks for a fixed point.

pub(crate) mod change;
pub(crate) mod definition;
pub(crate) mod names;
mod notes;
pub(crate) mod partial;
pub(crate) mod prepared;
mod structure;
