#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod justify;
mod nogoods;
mod oracle;
mod problem;
mod search;
mod tuning;

pub use problem::{Error, Hold, Nogood, Options, Problem, Step};
pub use search::control;
