#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

// The layers, lowest first. Each uses only those before it, and a test holds that.
//
//   graph    the compact graph, and searches for cycles in it
//   plan     P, F and a compatible order
//   paper    the heuristic of Aracena, Cabrera-Crot and Salinas, in Min-order and in random orders
//   beyond   what the paper does not have: reductions, lower bounds, and a minimum P
//   method   the choice between them
mod beyond;
mod graph;
mod method;
mod paper;
mod plan;
mod tuning;

pub use method::{Method, Options, UnknownMethod, find, min_order};
pub use plan::{Found, Plan, PlanError};

#[cfg(test)]
#[path = "../tests/pfvs/graphs.rs"]
mod graphs;
#[cfg(test)]
#[path = "../tests/pfvs/oracle.rs"]
mod oracle;
