//! The documented functions that give a plain number, and their arguments. Each only calls a rule.

use std::io::Write;

use bnfix_network::{Expr, Network, NodeId, VarId};
use bnfix_proof::{Guide, Proof, Step, Steps};
use num_bigint::BigUint;

use crate::rules::{conflict, exhaustive, pieces, rows};
use crate::{Comparison, Error, ListChecker, Options, Row, Setting, certificate};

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

    fn to_proof(&self) -> Proof {
        fn arm(arm: &Arm) -> bnfix_proof::Arm<'_> {
            match arm {
                Arm::Empty => bnfix_proof::Arm::Empty,
                Arm::Split { implied, parts } => bnfix_proof::Arm::Split(implied, parts),
            }
        }
        let mut steps = Steps::default();
        for decision in &self.decisions {
            steps.push(Step::Branch(decision.on, decision.arms.each_ref().map(arm)));
        }
        steps.push_root(arm(&self.root));
        Proof { rewritten: self.rewritten.clone(), cubes: vec![vec![]], guide: Guide::Steps(steps) }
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

/// Replays `proof`, and returns the number of fixed points of `network` that it proves.
///
/// # Errors
/// If a step does not hold, or if stopped.
pub fn check_count(
    network: &Network,
    proof: &CountProof,
    options: &Options,
) -> Result<BigUint, Error> {
    Ok(pieces::check(network, &proof.to_proof(), options)?.into_claim().0)
}

/// Checks `proof` as [`check_count`] does, and then writes it to `out` as a certificate.
/// `network` is the model with `settings` already applied.
///
/// # Errors
/// If a step does not hold, in which case nothing is written; if stopped; if writing fails.
pub fn certify_count(
    network: &Network,
    proof: &CountProof,
    settings: &[Setting],
    out: impl Write,
    options: &Options,
) -> Result<BigUint, Error> {
    Ok(certificate::certify_count(network, (&proof.to_proof(), 1), settings, out, options)?
        .into_claim()
        .0)
}

/// Proves that no fixed point has all of `conflict` on, and that with any one left out, one has.
///
/// # Errors
/// If either is not so; if a variable is not one of the network; if stopped.
pub fn check_conflict(
    network: &Network,
    conflict: &[VarId],
    options: &Options,
) -> Result<(), Error> {
    conflict::prove(network, conflict, &[], options).map(drop)
}

/// Compares `rows` with the fixed points of `network`, and finds up to `missing_examples` that they
/// leave out. With 0, completeness is not examined.
///
/// # Errors
/// If a row has the wrong width or leaves a species no level; if stopped; if a temporary file fails.
pub fn compare_rows(
    network: &Network,
    rows: &[Row],
    missing_examples: usize,
    options: &Options,
) -> Result<Comparison, Error> {
    Ok(rows::compare(network, rows, missing_examples, options)?.into_claim())
}

/// A way for [`ListChecker::prove_complete_by`] to find the number of fixed points. Nothing in it
/// is trusted.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Counting<'a> {
    /// By [`check_count`] of this proof.
    Replay(&'a CountProof),
    /// By [`count_exhaustively`](crate::count_exhaustively) with this hint.
    Exhaustive(&'a [VarId]),
}

impl ListChecker {
    /// Proves that no fixed point is missing or repeated, and returns their number.
    ///
    /// # Errors
    /// With a missing or repeated point; if stopped; if a temporary file fails.
    pub fn prove_complete(self) -> Result<u64, Error> {
        Ok(self.prove(None, || Ok::<_, Error>(None))?.0)
    }

    /// [`Self::prove_complete`] by counting, which is often far quicker: fixed points that are all
    /// different, and as many as there are, leave none out. If `counting` gives no number, or
    /// another one, this goes on as that method does, which finds the point that is missing.
    ///
    /// # Errors
    /// As [`Self::prove_complete`], or if a proof of the count does not hold.
    pub fn prove_complete_by(self, counting: Counting<'_>) -> Result<u64, Error> {
        let (network, options) = (self.network.clone(), self.options.clone());
        let total = || match counting {
            Counting::Replay(proof) => {
                pieces::check(&network, &proof.to_proof(), &options).map(Some)
            }
            Counting::Exhaustive(fvs) => exhaustive::prove(&network, fvs, &options),
        };
        Ok(self.prove(None, total)?.0)
    }

    /// Proves the list as [`Self::prove_complete`] does, and streams a certificate to `out`. The
    /// checker's network is the model with `settings` already applied.
    ///
    /// # Errors
    /// As [`Self::prove_complete`], or if writing fails. What was written then has no closing line,
    /// and never verifies.
    pub fn certify(self, settings: &[Setting], out: impl Write) -> Result<u64, Error> {
        Ok(self.prove_into(settings, out)?.0)
    }
}
