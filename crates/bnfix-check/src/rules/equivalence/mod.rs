//! Two networks that agree.
//!
//! - **Claim:** they have the same fixed points; or, which is more, the same function for each rule.
//! - **Trusts:** varisat.
//! - **Sound because** each constraint of either network (`x = rule`, and the filter) is written alike in both,
//!   is settled by `local`, or is shown to follow from the constraints of the other network. `replacements`
//!   has its own argument, for mutants.

mod implication;
mod local;
mod pair;
mod prover;
pub(super) mod replacements;

use bnfix_network::{Network, Stop, VarId};

use crate::kernel::{Constraint, show_name};
use crate::run::both::both;
use crate::{Disagreement, Error, Fault};
use pair::Pair;
use prover::Prover;

/// Proves that two networks, with their variables in the same order, have the same fixed points.
pub(crate) fn same_fixed_points(
    original: &Network,
    rewritten: &Network,
    parallel: bool,
    stop: &Stop,
) -> Result<(), Error> {
    same_size(original, rewritten)?;
    let pair = Pair::new(original, rewritten, |var| var);
    let goals = local::unsettled(&pair, parallel, stop)?;
    let implies = |given, change, stop: &Stop| {
        let Some(state) = implication::counterexample(&pair, given, &goals, stop)? else {
            return Ok(());
        };
        let reason = format!("the proof does not hold: its rewritten network {change} a point");
        Err(Disagreement::new(Fault::Proof, reason).at(original, state.view()).into())
    };
    both(parallel, stop, |stop| implies(0, "loses", stop), |stop| implies(1, "gains", stop))?;
    Ok(())
}

/// Proves that each rule, and the filter, is the same function in both networks. `places` holds
/// the variable of `model` for each variable of `recorded`.
pub(crate) fn same_rules(
    model: &Network,
    recorded: &Network,
    places: &[VarId],
    stop: &Stop,
) -> Result<(), Error> {
    let pair = Pair::new(model, recorded, |var| places[var.index()]);
    let mut prover = Prover::new(&pair, stop);
    for constraint in pair.differences() {
        let versions = [0, 1].map(|which| pair.sides(which, constraint)[1]);
        prover.restart(stop);
        if prover.can_differ(versions)? {
            return Err(other_model(&format!("{} differs", describe(model, constraint))));
        }
    }
    Ok(())
}

/// Proves that two networks, with their variables in the same order, have the same functions as their
/// rules and filter. Their mutants then do too.
pub(super) fn check_same_rules(
    first: &Network,
    second: &Network,
    stop: &Stop,
) -> Result<(), Error> {
    same_size(first, second)?;
    same_rules(first, second, &first.variables().collect::<Vec<_>>(), stop)
}

fn same_size(original: &Network, rewritten: &Network) -> Result<(), Error> {
    match original.len() == rewritten.len() {
        true => Ok(()),
        false => Err(Error::bad_proof("the rewritten network has another number of variables")),
    }
}

pub(crate) fn other_model(cause: &str) -> Error {
    let reason = format!("the certificate is about another model: {cause}");
    Disagreement::new(Fault::Model, reason).into()
}

fn describe(network: &Network, constraint: Constraint) -> String {
    let rule = |var| format!("the rule of {}", show_name(network.name(var)));
    constraint.map_or_else(|| "the filter".to_owned(), rule)
}
