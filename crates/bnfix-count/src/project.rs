//! The number of fixed points behind each pattern of some variables.

use std::ops::ControlFlow;

use bnfix_circuit::{Circuit, Lit};
use bnfix_network::{Network, VarId};
use num_bigint::BigUint;
use num_traits::Zero;

use crate::counting::prepare;
use crate::{Error, Options, search};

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
    let circuit = Circuit::new(&prepare(network, options)?);
    let literal = |(&var, &on): (&VarId, &bool)| {
        if on { circuit.literal(var) } else { !circuit.literal(var) }
    };
    search::with_counter(&circuit, options, |counter| {
        let mut pattern = Vec::new();
        // Each entry is a prefix: its length, its last value and its count.
        let mut prefixes = vec![(0, false, BigUint::from(counter(&[])?))];
        while let Some((len, last, count)) = prefixes.pop() {
            if count.is_zero() {
                continue;
            }
            pattern.resize(len, false);
            pattern.last_mut().into_iter().for_each(|value| *value = last);
            if len < onto.len() {
                let assumed: Vec<Lit> =
                    onto.iter().zip(pattern.iter().chain([&false])).map(literal).collect();
                let off = BigUint::from(counter(&assumed)?);
                prefixes.extend([(len + 1, true, count - &off), (len + 1, false, off)]);
            } else if sink(&pattern, &count).is_break() {
                break;
            }
        }
        Ok(())
    })?;
    Ok(())
}
