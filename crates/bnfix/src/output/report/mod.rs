//! One self-contained HTML page on a model. `gather` finds the facts; the others word and draw them.

mod control;
pub(crate) mod facts;
pub(crate) mod gather;
mod grid;
mod heat;
mod page;
mod prose;
mod response;
