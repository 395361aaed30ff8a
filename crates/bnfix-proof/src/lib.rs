#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod lemmas;
mod rewriting;
mod steps;

use std::ops::Range;

use bnfix_network::{Expr, Network, NodeId, State, VarId};

pub use lemmas::{Derivation, Lemmas};
pub use rewriting::{Implication, Replacement, Rewriting};
pub use steps::{Arm, Step, Steps, Whole};

/// The gates of a dtree from left to right, each with the depth of the fork before it.
pub type Leaves = Vec<(NodeId, u32)>;

/// Variables whose frequencies are found together, and the dtree for that.
pub type Group = (Range<usize>, Leaves);

/// For a projection: an order of the variables from the top, and the groups to eliminate under it.
pub type Stage = (Vec<VarId>, Vec<Vec<VarId>>);

/// For a conflict: a state, and variables to flip one after another. Each state on the way breaks just one demand.
pub type Tour = (State, Vec<VarId>);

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
