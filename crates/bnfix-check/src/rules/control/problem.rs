//! What a list of interventions claims to answer.

use bnfix_network::{Network, VarId};
use itertools::Itertools;

use crate::Error;
use crate::kernel::show_name;

/// The position of a species in the network, and the level at which it is held.
pub type Hold = (usize, u32);

/// The most holds in one intervention. It bounds the depth of the proof.
const MAX_SIZE: usize = 100;

/// An *intervention* holds distinct species. It is a *solution* if the network then has a fixed point
/// with the phenotype and, unless [`Self::some`], none without.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ControlProblem {
    /// The variable that is on in just the states with the phenotype.
    pub phenotype: VarId,
    /// What an intervention can be made of, rising.
    pub holds: Vec<Hold>,
    /// The most species in one intervention.
    pub max_size: usize,
    /// Whether it is enough that some fixed point has the phenotype.
    pub some: bool,
}

impl ControlProblem {
    /// The problem of giving every fixed point the phenotype.
    pub fn new(phenotype: VarId, holds: Vec<Hold>, max_size: usize) -> Self {
        Self { phenotype, holds, max_size, some: false }
    }

    pub(super) fn check(&self, network: &Network, layout: &Layout) -> Result<(), Error> {
        let exists = |&(species, level): &Hold| {
            layout.0.get(species).is_some_and(|(_, variables)| level as usize <= variables.len())
        };
        let fits = self.phenotype.index() < network.len()
            && self.max_size <= MAX_SIZE
            && self.holds.iter().all(exists)
            && self.holds.is_sorted_by(|earlier, later| earlier < later);
        let refusal = || Error::Invalid("the holds or the size do not fit the network".to_owned());
        fits.then_some(()).ok_or_else(refusal)
    }
}

/// The name and the variables of each species. The copy in a certificate does not know them itself.
pub(crate) struct Layout(pub(crate) Vec<(String, Vec<VarId>)>);

impl Layout {
    pub(super) fn of(network: &Network) -> Self {
        let species = network.species().iter();
        Self(species.map(|one| (one.name().to_owned(), one.variables().collect())).collect())
    }

    /// The values that `held` gives to the variables of its species.
    pub(super) fn values(&self, held: &[Hold]) -> impl Iterator<Item = (VarId, bool)> {
        held.iter().flat_map(|&(species, level)| {
            (0..).zip(&self.0[species].1).map(move |(below, &var)| (var, below < level))
        })
    }

    pub(super) fn show(&self, held: &[Hold]) -> String {
        let item = |&(species, level): &Hold| format!("{}={level}", show_name(&self.0[species].0));
        if held.is_empty() { "wild type".to_owned() } else { held.iter().map(item).join(";") }
    }
}
