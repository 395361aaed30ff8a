#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod builder;
mod cone;
mod expr;
mod graph;
mod index;
mod network;
mod species;
mod state;
mod stop;
mod text;

pub use builder::{BuildError, NetworkBuilder};
pub use cone::Cones;
pub use expr::{Expr, Node, NodeId, VarId};
pub use graph::{Sign, SignedArc, SignedGraph};
pub use network::Network;
pub use species::Species;
pub use state::{State, StateRef, States};
pub use stop::{Stop, Stopped};
pub use text::is_unprintable;
