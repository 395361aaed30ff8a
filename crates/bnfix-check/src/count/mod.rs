//! The proof of a count, and its check.

mod circuit;
mod components;
mod proof;
mod refute;
mod replay;

use bnfix_network::Network;
use num_bigint::BigUint;

use crate::both::both;
use crate::tuning;
use crate::{Error, Options, equivalence};
pub use proof::{Arm, CountProof, Decision};

/// Replays `proof`, and returns the number of fixed points of `network` that it proves.
///
/// # Errors
/// If a step does not hold, or if stopped.
pub fn check_count(
    network: &Network,
    proof: &CountProof,
    options: &Options,
) -> Result<BigUint, Error> {
    let is_large = network.node_count().max(proof.decisions.len()) > tuning::WORTH_A_THREAD;
    let threads = if is_large { options.thread_count() } else { 1 };
    // Of two threads, the spare one goes to the part that looks longer.
    let long_replay = proof.decisions.len() > network.node_count() / 4;
    let spare_for_rules = threads > 2 || threads == 2 && !long_replay;
    let ((), count) = both(
        threads > 2 || threads == 2 && long_replay,
        &options.stop,
        |stop| equivalence::same_fixed_points(network, &proof.rewritten, spare_for_rules, stop),
        |stop| replay::replay(proof, stop),
    )?;
    Ok(count)
}
