//! Results as text and as files. `Writer` is the way in; `points` and `records` spell its rows.

mod control;
pub(crate) mod count;
pub(crate) mod estimate;
mod explain;
mod graph;
mod json;
mod layout;
mod lists;
mod nearest;
mod points;
mod records;
pub(crate) mod report;
pub(crate) mod robustness;
pub(crate) mod screen;
pub(crate) mod shard;
pub(crate) mod summary;
pub(crate) mod table;
mod tables;
mod unknown;
mod values;
mod verdict;
mod wildcards;
pub(crate) mod writer;
