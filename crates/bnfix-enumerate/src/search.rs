//! Branching on P with propagation and clause learning, so that one contradiction rules out a
//! whole subtree of assignments.
//!
//! By Theorem 1, an assignment of P leaves at most one fixed point. Propagation nearly always finds
//! it; where it does not, the search branches on further nodes, so it is complete for any P.

use bnfix_circuit::{Circuit, Outcome, Rules, Solver};
use bnfix_network::{Network, State, States};
use bnfix_pfvs::Plan;

use crate::run::{End, Error, Options, Sink, check_plan, deliver};
use crate::tuning;

/// Lists the fixed points by search, on one thread. Without a plan, it branches wherever the
/// conflicts are.
///
/// # Errors
/// If the run is stopped, or the plan has another number of variables.
pub fn search(
    network: &Network,
    plan: Option<&Plan>,
    options: &Options,
    sink: Sink<'_>,
) -> Result<End, Error> {
    plan.map_or(Ok(()), |plan| check_plan(network, plan))?;
    let circuit = Circuit::new(&Rules::with_same_functions(network, &options.stop)?);
    let mut solver = Solver::new(&circuit);
    for &var in plan.map_or(&[][..], Plan::pfvs) {
        solver.prefer(circuit.literal(var).node());
    }
    let mut state = State::zeros(network.len());
    let mut points = States::new(network.len());
    let mut block = 1;
    loop {
        let outcome = solver.next_solution(tuning::POLL_STEPS);
        if outcome == Outcome::Solution {
            let changes = solver.changes().iter().filter_map(|&lit| circuit.variable(lit));
            changes.for_each(|(var, value)| state.set(var, value));
            points.push(state.view());
            if points.len() < block {
                continue;
            }
            block = tuning::MAX_BLOCK_POINTS.min(2 * block);
        }
        if deliver(&mut points, sink).is_break() {
            return Ok(End::Broken);
        }
        if outcome == Outcome::NoSolution {
            return Ok(End::Exhausted);
        }
        options.stop.check()?;
    }
}
