//! The compact signed graph, and the searches on it that every method needs.

pub(crate) mod acyclic;
pub(crate) mod cycles;
pub(crate) mod digraph;
pub(crate) mod reach;
pub(crate) mod walks;
