//! The proof of a count, and its check.

mod circuit;
mod components;
mod conditioning;
mod downstream;
mod frequencies;
mod number;
mod partition;
mod proof;
mod prover;
mod refute;
mod replay;
mod spread;
mod steps;
mod tables;
mod whole;

use std::borrow::Cow;

use bnfix_network::{Expr, Network};
use num_bigint::BigUint;

use crate::{Error, Options, tuning};
pub use downstream::downstream_variables;
pub use frequencies::check_frequencies;
pub use partition::check_partition;
pub use proof::{Arm, CountProof, Decision};
pub use prover::{Guide, Leaves, Prover};
pub use steps::{Claim, Step, Steps, Whole};

/// Replays `proof`, and returns the number of fixed points of `network` that it proves.
///
/// # Errors
/// If a step does not hold, or if stopped.
pub fn check_count(
    network: &Network,
    proof: &CountProof,
    options: &Options,
) -> Result<BigUint, Error> {
    let guide = Guide::Steps(proof.into());
    check_pieces(network, &proof.rewritten, &[Vec::new()], &guide, options)
}

/// The number of fixed points of `network`, as the sum over `cubes` of the nodes of `rewritten`.
pub(crate) fn check_pieces(
    network: &Network,
    rewritten: &Network,
    cubes: &[Vec<Expr>],
    guide: &Guide,
    options: &Options,
) -> Result<BigUint, Error> {
    check_partition(cubes)?;
    let mut prover =
        Prover::new(Cow::Borrowed(network), Cow::Borrowed(rewritten), tuning::MEMO_BYTES);
    let counts = prover.count(cubes, guide, options)?;
    let too_hard = || Error::bad_proof("a component is too hard to be counted whole");
    Ok(counts.ok_or_else(too_hard)?.into_iter().sum())
}
