//! The type of what has been proved, and the claims that several rules make.

use std::hash::{Hash, Hasher};
use std::ops::Deref;

use bnfix_network::{Network, Node, VarId};
use num_bigint::BigUint;
use rustc_hash::FxHasher;

use super::error::Error;

/// A claim that a rule has proved. Other crates can read one, and can neither make nor change one:
///
/// ```
/// # use bnfix_check::internal::{Proved, Total};
/// fn read(proved: Proved<Total>) -> Total { Total(proved.0.clone()) }
/// ```
/// ```compile_fail,E0624
/// # use bnfix_check::internal::{Proved, Total};
/// fn make(claim: Total) -> Proved<Total> { Proved::new(claim, Default::default()) }
/// ```
/// ```compile_fail,E0451
/// # use bnfix_check::internal::{Proved, Total};
/// fn copy(claim: Total, other: Proved<Total>) -> Proved<Total> { Proved { claim, ..other } }
/// ```
/// ```compile_fail,E0594
/// # use bnfix_check::internal::{Proved, Total};
/// fn change(mut proved: Proved<Total>, claim: Total) { *proved = claim }
/// ```
#[derive(Clone, Debug, Eq)]
pub struct Proved<T> {
    claim: T,
    subject: Subject,
}

impl<T> Proved<T> {
    pub(crate) fn new(claim: T, subject: Subject) -> Self {
        Self { claim, subject }
    }

    /// What follows from this claim, about the same network.
    pub(crate) fn hence<U>(&self, claim: U) -> Proved<U> {
        Proved { claim, subject: self.subject }
    }

    /// The claim, as a premise of a rule that reasons about `subject`.
    pub(crate) fn about(&self, subject: Subject) -> Result<&T, Error> {
        let foreign = || Error::bad_proof("a premise is about another network");
        (self.subject == subject).then_some(&self.claim).ok_or_else(foreign)
    }

    pub(crate) fn subject(&self) -> Subject {
        self.subject
    }

    /// The fact that something was proved, which is no premise for anything.
    pub fn fact(&self) -> Proved<()> {
        self.hence(())
    }

    /// The claim alone.
    pub fn into_claim(self) -> T {
        self.claim
    }
}

impl<T> Deref for Proved<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.claim
    }
}

/// The results that hold a proof compare by value, whichever network they came from.
impl<T: PartialEq> PartialEq for Proved<T> {
    fn eq(&self, other: &Self) -> bool {
        self.claim == other.claim
    }
}

/// A hash of the network that a claim is about, which catches premises that were mixed up. The default
/// is for a claim that comes from files, without a network.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Subject(u64);

impl Subject {
    pub(crate) fn of(network: &Network) -> Self {
        let mut hasher = FxHasher::default();
        for (_, node) in network.nodes() {
            if let Node::And(operands) = node { operands } else { &[] }.hash(&mut hasher);
        }
        for var in network.variables() {
            (network.expr(var), network.rule(var)).hash(&mut hasher);
        }
        network.filter().hash(&mut hasher);
        Self(hasher.finish())
    }
}

/// The claim that there are so many fixed points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Total(pub BigUint);

/// The claim that so many rows were given, that each is right, and that none is repeated or missing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listed(pub u64);

/// The claim of how many fixed points there are, and in how many each variable is on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Frequencies {
    pub total: BigUint,
    pub on: Vec<BigUint>,
}

/// `network`, of which only the fixed points with these values count.
pub fn within(network: &Network, cube: &[(VarId, bool)]) -> Network {
    let literals: Vec<_> = cube.iter().map(|&(var, on)| network.expr(var).negate_if(!on)).collect();
    let mut builder = network.to_builder();
    let filter = builder.and(&literals);
    builder.add_filter(filter);
    builder.finish()
}
