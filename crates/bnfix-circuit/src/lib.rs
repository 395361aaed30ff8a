#![doc = include_str!("../README.md")]

mod assignment;
mod bdd;
mod circuit;
mod lanes;
mod program;
mod rules;
mod simplify;
mod solver;
mod tuning;

pub use assignment::{Assignment, Mark};
pub use bdd::{Bdd, Manager};
pub use circuit::{Circuit, Lit};
pub use lanes::{LANES, Lanes, WORDS, lanes_to_rows, rows_to_lanes};
pub use program::Program;
pub use rules::Rules;
pub use solver::{Outcome, Solver};
