//! Between the queries and the crates that do the work: which engine runs, on which part of the
//! job, and how what it finds is checked.

pub(crate) mod chosen;
pub(crate) mod complete;
pub(crate) mod control;
pub(crate) mod count;
pub(crate) mod dnnf;
pub(crate) mod estimate;
pub(crate) mod few;
pub(crate) mod pieces;
pub(crate) mod policy;
pub(crate) mod projection;
mod race;
pub(crate) mod request;
pub(crate) mod shard;
pub(crate) mod validate;
pub(crate) mod variants;

pub(crate) use {
    chosen::Chosen,
    count::Count,
    few::Few,
    pieces::Counting,
    projection::Patterns,
    request::{Engine, ListRequest},
    shard::{Part, Shard},
    validate::ValidatingSink,
};
