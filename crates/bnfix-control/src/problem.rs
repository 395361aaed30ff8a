//! What is asked, and what comes back.

use bnfix_network::{Network, Stop, Stopped, VarId};

/// The position of a species in the network, and the level at which it is held.
pub type Hold = (usize, u32);

/// Which interventions are sought.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// The variable that is on in just the states with the phenotype.
    pub phenotype: VarId,
    /// What an intervention can be made of, rising.
    pub holds: Vec<Hold>,
    /// The most species in one intervention.
    pub max_size: usize,
    /// Whether it is enough that some fixed point has the phenotype.
    pub some: bool,
}

impl Problem {
    /// The largest [`Self::max_size`]. It bounds the depth of the search.
    pub const MAX_SIZE: usize = 100;

    /// The problem of giving every fixed point the phenotype.
    pub fn new(phenotype: VarId, holds: Vec<Hold>, max_size: usize) -> Self {
        Self { phenotype, holds, max_size, some: false }
    }

    pub(crate) fn check(&self, network: &Network) -> Result<(), Error> {
        let exists = |&(species, level): &Hold| {
            network.species().get(species).is_some_and(|species| level <= species.max_level())
        };
        if self.phenotype.index() >= network.len() || !self.holds.iter().all(exists) {
            Err(Error::Invalid("it names a species or a level that the network lacks"))
        } else if !self.holds.is_sorted_by(|earlier, later| earlier < later) {
            Err(Error::Invalid("its holds do not rise"))
        } else if self.max_size > Self::MAX_SIZE {
            Err(Error::Invalid("its size is too large"))
        } else {
            Ok(())
        }
    }
}

/// The values that a hold gives to the variables of its species.
pub(crate) fn values(network: &Network, hold: Hold) -> impl Iterator<Item = (VarId, bool)> {
    network.species()[hold.0].variables().zip((0..).map(move |below| below < hold.1))
}

/// A family of interventions, none of which is a solution: those that include all of `held`, and
/// hold no variable against a value in `kept`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Nogood {
    /// Rising.
    pub held: Vec<Hold>,
    /// A variable that is here with both values must not be held at all.
    pub kept: Vec<(VarId, bool)>,
}

/// What the search has found.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Step<'a> {
    /// Each of these interventions leaves a fixed point that has the kept values and lacks the phenotype.
    Counterexample(&'a Nogood),
    /// None of these leaves a fixed point with the phenotype.
    DeadEnd(&'a Nogood),
    /// A size, and in rising order all solutions of that size that contain no smaller one. Every size
    /// from 0 comes once, after the nogoods that rule out its other interventions.
    Solutions(usize, &'a [Vec<Hold>]),
}

/// The limits of a search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Ends it with [`Error::Stopped`].
    pub stop: Stop,
    /// The bytes that its nogoods may take.
    pub max_memory: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { stop: Stop::new(), max_memory: 1 << 30 }
    }
}

/// Why a search did not finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// [`Options::stop`] was due.
    #[error("the search was stopped before the end")]
    Stopped,
    /// [`Options::max_memory`] was not enough.
    #[error("the search ran out of memory")]
    Memory,
    /// The problem does not fit the network.
    #[error("the problem cannot be posed: {0}")]
    Invalid(&'static str),
}

impl From<Stopped> for Error {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}
