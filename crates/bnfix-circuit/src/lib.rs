#![doc = include_str!("../README.md")]

mod assignment;
mod bdd;
mod circuit;
mod component;
mod lanes;
mod program;
mod rules;
mod simplify;
mod solver;
mod table;
mod tuning;

pub use assignment::{Assignment, Mark};
pub use bdd::{Bdd, Levels, Manager};
pub use circuit::{Circuit, Lit};
pub use component::Component;
pub use lanes::{LANES, Lanes, WORDS, lanes_to_rows, lanes_where, rows_to_lanes};
pub use program::{Memory, Program, Step};
pub use rules::Rules;
pub use solver::{Outcome, Solver};
pub use table::{COLUMNS, Tabled};
