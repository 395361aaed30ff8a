//! Shards on disk: sealing one, and joining them again.

mod distinct;
pub(crate) mod merge;
mod order;
mod piece;
pub(crate) mod seal;
