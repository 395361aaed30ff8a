//! The questions about fixed points, one to a file. Each adds its methods to `Model`.

pub(crate) mod batch;
pub(crate) mod control;
mod count;
pub(crate) mod frequencies;
pub(crate) mod iterator;
pub(crate) mod list;
pub(crate) mod nearest;
mod project;
mod recounts;
pub(crate) mod robustness;
mod sample;
pub(crate) mod screen;
pub(crate) mod settings;
pub(crate) mod unknown;
pub(crate) mod verify;
pub(crate) mod why;
mod wildcards;
