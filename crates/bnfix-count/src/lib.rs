#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod cache;
mod counting;
mod decompose;
mod dnnf;
mod dtree;
mod freedom;
mod frequencies;
mod job;
mod meter;
mod models;
mod number;
mod options;
mod project;
mod projection;
mod search;
mod trace;
mod tuning;

pub use counting::{Counted, compile, count};
pub use dnnf::{Arm, Decision, DecisionGraph};
pub use frequencies::{Frequencies, frequencies};
pub use options::{Error, Options, Sink, Stats, Techniques};
pub use project::project;

/// A count in pieces, and what its proof is made of. This serves the `bnfix` crate, and is no
/// interface.
#[doc(hidden)]
pub mod pieces {
    pub use crate::counting::respelled;
    pub use crate::frequencies::{Group, guided_frequencies};
    pub use crate::job::{Finished, Guide, Job, Piece, Tally};
    pub use crate::options::Forced;
    pub use crate::project::project_in;
    pub use crate::projection::{Projection, Stage};
    pub use crate::trace::{Step, TracedArm, Whole};
}
