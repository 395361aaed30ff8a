//! A rewriting that says what each new rule relies on, so that mutants can keep most of it.

use bnfix_network::{Network, VarId};

/// Two variables, each with a value. Where the first has its value, so does the second.
pub type Implication = [(VarId, bool); 2];

/// A new rule for each variable of a network.
#[derive(Clone, Debug)]
pub struct Rewriting {
    /// Each rule is right only under the premises of its [`Replacement`].
    pub rewritten: Network,
    /// What holds in every fixed point.
    pub implications: Vec<Implication>,
    /// In the order in which they are made.
    pub replacements: Vec<Replacement>,
}

impl From<Network> for Rewriting {
    /// The rewriting in which no rule relies on anything, so that each is the same function as before.
    fn from(rewritten: Network) -> Self {
        let alone = |var| Replacement { var, implications: Vec::new(), leans_on: None };
        Self {
            replacements: rewritten.variables().map(alone).collect(),
            implications: Vec::new(),
            rewritten,
        }
    }
}

/// The step from the written rule of `var` to the rewritten one.
#[derive(Clone, Debug)]
pub struct Replacement {
    /// The variable.
    pub var: VarId,
    /// The positions of the implications that it may assume.
    pub implications: Vec<usize>,
    /// Another variable, which it may assume to equal its rule.
    pub leans_on: Option<VarId>,
}
