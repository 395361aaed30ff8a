#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod basic;
mod branch;
mod conflict;
mod cubes;
mod explain;
mod nearest;
mod rotation;
mod run;
mod schedule;
mod search;
mod sweep;
mod tuning;
mod turns;
mod witness;

pub use basic::basic;
pub use conflict::minimal_conflict;
pub use cubes::cubes;
pub use explain::{Explanation, explain};
pub use nearest::{Closest, Nearness};
pub use run::{End, Error, Options, Sink};
pub use search::search;
pub use sweep::sweep;
#[doc(hidden)]
pub use {
    conflict::conflict_with_tours,
    search::Encoded,
    turns::{Standing, Turns},
    witness::Witnesses,
};
