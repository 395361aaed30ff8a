#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod counting;
mod dnnf;
mod frequencies;
mod number;
mod options;
mod project;
mod search;
mod tuning;

pub use dnnf::{Arm, Decision, DecisionGraph};
pub use frequencies::{Frequencies, frequencies};
pub use options::{Error, Options, Sink, Stats, Techniques};
pub use project::project;

pub use counting::{Compiled, Counted, compile, compile_or_count, count};
