//! A small BDD package with shared nodes and complement edges, in the network's variable order.
//!
//! The engines need nodes shared between functions, the Coudert–Madre restriction and sifting, none of
//! which `biodivine-lib-bdd` offers. Recursion is as deep as a function has variables, which the
//! caller bounds. Every operation draws on a budget and gives `None` when that runs out.

mod manager;
mod sift;

pub use manager::{Bdd, Manager};
pub use sift::Levels;
