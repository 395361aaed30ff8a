//! What the modeller sees: named quantities with levels.

use crate::{StateRef, VarId};

/// A gene, protein or signal with levels `0..=max_level`.
///
/// It owns `max_level` consecutive variables, of which the `k`-th means "level ≥ k". A Boolean
/// species is therefore one variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Species {
    pub(crate) name: String,
    pub(crate) id: Option<Box<str>>,
    pub(crate) first: VarId,
    pub(crate) max_level: u32,
    pub(crate) initial: Option<u32>,
    pub(crate) input: bool,
}

impl Species {
    /// The name, unique among the species of a network.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What its file calls it apart from its name, as SBML does. This plays no part in results.
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }

    /// The highest level, at least 1.
    pub fn max_level(&self) -> u32 {
        self.max_level
    }

    /// The initial level, if the model gives one. It does not restrict fixed points.
    pub fn initial(&self) -> Option<u32> {
        self.initial
    }

    /// Whether the species has no rule, or itself as its rule.
    pub fn is_input(&self) -> bool {
        self.input
    }

    /// The variables "level ≥ 1", "level ≥ 2", and so on.
    pub fn variables(&self) -> impl DoubleEndedIterator<Item = VarId> + ExactSizeIterator + use<> {
        let first = self.first.index();
        (first..first + self.max_level as usize).map(VarId::new)
    }

    /// The level in `state`.
    pub fn level(&self, state: StateRef<'_>) -> u32 {
        self.variables().filter(|&var| state.get(var)).count() as u32
    }
}
