//! A count as a job: a way to search, and pieces that can be counted apart.
//!
//! A *piece* is a cube of the first decisions of the search. One that turns out hard is halved, and
//! the cache keeps what the failed attempt solved. Pieces are what threads, shards and the workers of
//! a cluster take, what a journal records, and what progress is measured in.

mod bound;
mod definition;
mod draw;
mod estimate;
mod pace;
mod piece;
mod plan;
mod proof;
mod rare;
mod run;
mod sampler;
mod thread;

pub use definition::Job;
pub use pace::{Rival, Turn};
pub use piece::{Finished, Piece, Tally};
pub(crate) use proof::leaves;
pub use sampler::{Recount, Sampler};
