//! In how many fixed points each variable is on.
//!
//! One pass down a decision graph gives this for every variable that is never stripped, so the
//! variables are *pinned*. Pinning all at once is seldom much harder than counting. Where it is, they
//! are taken in groups, which are halved when they take too long.
//!
//! The graphs come from dtrees where the circuit has good ones, and the checker can then do the same.

mod conditioned;
mod searched;
mod tally;

use bnfix_circuit::Circuit;
use bnfix_network::Network;
use bnfix_proof::{Group, Leaves};
use bnfix_work::trial;
use num_bigint::BigUint;

use crate::caching::Intake;
use crate::number::Number;
use crate::options::prepare;
use crate::{Error, Options};

/// The result of [`frequencies`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frequencies {
    /// The number of fixed points.
    pub total: BigUint,
    /// For each variable, the number of fixed points in which it is on.
    pub on: Vec<BigUint>,
}

/// Counts, for each variable, the fixed points in which it is on.
///
/// # Errors
/// If the run is stopped, one of its searches passes the work limit, or the counts together outgrow
/// [`Options::max_memory`].
pub fn frequencies(network: &Network, options: &Options) -> Result<Frequencies, Error> {
    Ok(guided_frequencies(network, options)?.0)
}

/// [`frequencies`], and if dtrees gave them all, the rewritten network and the groups.
pub fn guided_frequencies(
    network: &Network,
    options: &Options,
) -> Result<(Frequencies, Option<Guide>), Error> {
    let rules = prepare(network, options)?;
    let circuit = Circuit::new(&rules);
    let is_tall = Intake::of(&circuit).is_some_and(|intake| intake.fills_circuit());
    let mut conditioned = None;
    if options.techniques.allow_dtree() && !is_tall && trial::allows("dtree") {
        conditioned = conditioned::all(&circuit, network.len(), options)?;
    }
    let (total, on, guide) = match conditioned {
        Some((total, on, groups)) => (total, on, Some((rules.to_network(), groups))),
        None => searched::all(network, &circuit, options).map(|(total, on)| (total, on, None))?,
    };
    Ok((Frequencies { total: total.into(), on: on.into_iter().map(Number::into).collect() }, guide))
}

/// The total, the rewritten network and a dtree along which no variable has to be stripped, if that search takes
/// no more than `work_per_node`.
pub fn pinned_dtree(
    network: &Network,
    work_per_node: u64,
    options: &Options,
) -> Result<Option<(BigUint, Network, Leaves)>, Error> {
    let rules = prepare(network, options)?;
    let circuit = Circuit::new(&rules);
    let work = work_per_node * circuit.node_count() as u64;
    let whole = conditioned::whole(&circuit, network.len(), work, options)?;
    Ok(whole.map(|(total, leaves)| (total.into(), rules.to_network(), leaves)))
}

type Guide = (Network, Vec<Group>);
