#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod budget;
mod pool;
pub mod trial;
mod tuning;

pub use budget::{Budget, GaveUp, to_the_end};
pub use pool::{in_order, thread_count, uneven_in_order};
