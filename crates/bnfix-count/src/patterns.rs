//! The number of fixed points behind each pattern of some variables.

use std::ops::ControlFlow;

use bnfix_circuit::Lit;
use bnfix_network::{Network, VarId};
use num_bigint::BigUint;
use num_traits::Zero;

use crate::job::{Job, Piece};
use crate::{Error, Options};

/// Sends `sink` each pattern of `onto` that some fixed point has, in lexicographic order, with the
/// number of fixed points that have it.
///
/// Each prefix of a pattern costs one count, all sharing one cache; its sibling's count is the
/// difference from their parent's.
///
/// # Errors
/// If the run is stopped or passes its work limit.
///
/// # Panics
/// If `onto` names a variable that `network` does not have.
pub fn project(
    network: &Network,
    onto: &[VarId],
    options: &Options,
    sink: &mut dyn FnMut(&[bool], &BigUint) -> ControlFlow<()>,
) -> Result<(), Error> {
    project_in(&Job::plan_for(network, onto, options)?, onto, options, sink)
}

/// [`project`] with a `job` that was planned for `onto`.
pub fn project_in(
    job: &Job,
    onto: &[VarId],
    options: &Options,
    sink: &mut dyn FnMut(&[bool], &BigUint) -> ControlFlow<()>,
) -> Result<(), Error> {
    let count = |pattern: &[bool]| {
        let literal = |(&var, &on): (&VarId, &bool)| job.circuit().literal_for(var, on);
        let cube: Vec<Lit> = onto.iter().zip(pattern).map(literal).collect();
        job.total(vec![Piece::assuming(&cube)], options)
    };
    let mut pattern = Vec::new();
    // Each entry is a prefix: its length, its last value and its count.
    let mut prefixes = vec![(0, false, count(&[])?)];
    while let Some((len, last, total)) = prefixes.pop() {
        if total.is_zero() {
            continue;
        }
        pattern.resize(len, false);
        pattern.last_mut().into_iter().for_each(|value| *value = last);
        if len < onto.len() {
            let off = count(&[&pattern[..], &[false]].concat())?;
            prefixes.extend([(len + 1, true, total - &off), (len + 1, false, off)]);
        } else if sink(&pattern, &total).is_break() {
            break;
        }
    }
    Ok(())
}
