//! The paper's BasicFixedPoint algorithm, as printed, on the rules as parsed.

use bnfix_network::{Network, State, States, VarId};
use bnfix_pfvs::Plan;

use crate::run::{End, Error, Options, Sink, check_plan, deliver};

/// Lists the fixed points by trying each assignment of P in turn.
///
/// With P held, the network has no positive cycle. If it then has a fixed point, `n` synchronous
/// updates reach it from any state (Theorem 1).
///
/// # Errors
/// If the run is stopped, or the plan has another number of variables.
pub fn basic(
    network: &Network,
    plan: &Plan,
    options: &Options,
    sink: Sink<'_>,
) -> Result<End, Error> {
    check_plan(network, plan)?;
    let mut held = vec![false; network.len()];
    plan.pfvs().iter().for_each(|var| held[var.index()] = true);
    let mut assignment = State::zeros(network.len());
    let mut found = States::new(network.len());
    loop {
        let mut state = assignment.clone();
        for _ in 0..network.len() {
            options.stop.check()?;
            let next = update(network, &held, &state);
            if next == state {
                break;
            }
            state = next;
        }
        if network.is_fixed_point(state.view()) {
            found.push(state.view());
        }
        if deliver(&mut found, sink).is_break() {
            return Ok(End::Broken);
        }
        if !advance(&mut assignment, plan.pfvs()) {
            return Ok(End::Exhausted);
        }
    }
}

/// One synchronous update of all variables that are not `held`.
fn update(network: &Network, held: &[bool], state: &State) -> State {
    let value = network.evaluate(state.view());
    let next =
        |var: VarId| if held[var.index()] { state.get(var) } else { value(network.rule(var)) };
    network.variables().map(next).collect()
}

/// Counts up in binary on `pfvs`, the last one fastest. False once all assignments have been seen.
fn advance(assignment: &mut State, pfvs: &[VarId]) -> bool {
    pfvs.iter().rev().any(|&var| {
        assignment.set(var, !assignment.get(var));
        assignment.get(var)
    })
}
