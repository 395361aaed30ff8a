//! Shards on disk: sealing one, and joining them again.

pub(crate) mod merge;
mod order;
mod piece;
pub(crate) mod seal;
