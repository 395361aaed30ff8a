#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod cache;
mod caching;
mod conditioning;
mod decompose;
mod dnnf;
mod entry;
mod estimator;
mod freedom;
mod frequencies;
mod job;
mod meter;
mod models;
mod number;
mod options;
mod patterns;
mod projection;
mod trace;
mod tuning;

pub use dnnf::{Arm, Decision, DecisionGraph};
pub use entry::{Counted, compile, count};
pub use frequencies::{Frequencies, frequencies};
pub use options::{Error, Options, Sink, Stats, Techniques};
pub use patterns::project;

/// What serves the `bnfix` crate. This is no interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::entry::{respelled, shared_rewriting};
    pub use crate::estimator::{Choice, Draw, Estimated, Estimator, Goal, Proposal, Round};
    pub use crate::frequencies::{guided_frequencies, pinned_dtree};
    pub use crate::job::{Finished, Job, Piece, Recount, Rival, Sampler, Tally, Turn};
    pub use crate::options::Forced;
    pub use crate::patterns::project_in;
    pub use crate::projection::Projection;
}
