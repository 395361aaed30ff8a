#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod lemmas;
mod rewriting;
mod steps;

use std::ops::Range;

use bnfix_network::{Expr, Network, NodeId, VarId};

pub use lemmas::{Derivation, Lemmas};
pub use rewriting::{Implication, Replacement, Rewriting};
pub use steps::{Arm, Step, Steps, Whole};

/// The gates of a dtree from left to right, each with the depth of the fork before it.
pub type Leaves = Vec<(NodeId, u32)>;

/// Variables whose frequencies are found together, and the dtree for that.
pub type Group = (Range<usize>, Leaves);

/// For a projection: an order of the variables from the top, and those to eliminate under it.
pub type Stage = (Vec<VarId>, Vec<VarId>);

/// How to count some pieces.
#[derive(Clone, Debug)]
pub enum Guide {
    /// By replaying a search.
    Steps(Steps),
    /// By searching along a dtree.
    Dtree(Leaves),
}

/// The proof of a whole count.
#[derive(Clone, Debug)]
pub struct Proof {
    /// A network with the same variables and the same fixed points, whose nodes the rest names.
    pub rewritten: Network,
    /// For each piece, what it assumes.
    pub cubes: Vec<Vec<Expr>>,
    /// How to count them.
    pub guide: Guide,
}
