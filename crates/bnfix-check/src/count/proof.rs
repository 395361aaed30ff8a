//! The proof of a count: a decision-DNNF, given as the steps of the search that made it.

use bnfix_network::{Expr, Network, NodeId};

/// The record of a search that counted the fixed points of a network.
///
/// Nothing in it is trusted. `docs/verification.md` in the repository defines its steps.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CountProof {
    /// A network with the same variables and the same fixed points, whose nodes the steps name.
    pub rewritten: Network,
    /// The first step, which starts from all nodes.
    pub root: Arm,
    /// The decisions, each after the parts of its arms.
    pub decisions: Vec<Decision>,
}

impl CountProof {
    /// A proof from its fields.
    pub fn new(rewritten: Network, root: Arm, decisions: Vec<Decision>) -> Self {
        Self { rewritten, root, decisions }
    }
}

/// A case distinction within one component.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decision {
    /// The node whose two values are the cases.
    pub on: NodeId,
    /// What remains when it is 0, and when it is 1.
    pub arms: [Arm; 2],
}

/// What remains of a component after an assignment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arm {
    /// It has no solution.
    Empty,
    /// It falls into independent components.
    Split {
        /// Expressions that hold in every solution, to be asserted first.
        implied: Vec<Expr>,
        /// For each component, the index of the decision that counts it.
        parts: Vec<u32>,
    },
}
