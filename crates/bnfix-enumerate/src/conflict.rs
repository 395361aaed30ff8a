//! A minimal set of demands that no fixed point meets.

use bnfix_circuit::{Circuit, Lit, Solver, Tabled};
use bnfix_network::{Network, Stop, VarId};
use bnfix_proof::Tour;

use crate::rotation::rotate;
use crate::run::{Error, Options};

/// Some of `wanted` that no fixed point has all on, although any fewer of them can be. `None` if a
/// fixed point has all of `wanted` on.
///
/// # Errors
/// If the run is stopped.
///
/// # Panics
/// If a variable is not one of the network.
pub fn minimal_conflict(
    network: &Network,
    wanted: &[VarId],
    options: &Options,
) -> Result<Option<Vec<VarId>>, Error> {
    Ok(conflict_with_tours(network, wanted, options)?.map(|(conflict, _)| conflict))
}

type Toured = (Vec<VarId>, Vec<Tour>);

/// [`minimal_conflict`], and the states that show each of its demands to be needed.
pub fn conflict_with_tours(
    network: &Network,
    wanted: &[VarId],
    options: &Options,
) -> Result<Option<Toured>, Error> {
    let circuit = Circuit::new(&Tabled::new(network, 0, &options.stop)?.rules.narrow());
    let (mut is_needed, mut tours) = (vec![false; network.len()], Vec::new());
    let mut solver = Solver::new(&circuit, &[]);
    let Some(mut conflict) = refute(&circuit, &mut solver, wanted, &options.stop)? else {
        return Ok(None);
    };
    while let Some(spare) = conflict.iter().copied().find(|var| !is_needed[var.index()]) {
        let rest: Vec<VarId> = conflict.iter().copied().filter(|&var| var != spare).collect();
        if let Some(smaller) = refute(&circuit, &mut solver, &rest, &options.stop)? {
            conflict = smaller;
            continue;
        }
        let start = network.variables().map(|var| solver.is_true(circuit.literal(var))).collect();
        tours.push(rotate(network, &conflict, start, &mut is_needed));
        is_needed[spare.index()] = true;
    }
    Ok(Some((conflict, tours)))
}

/// [`minimal_conflict`] with a solver of `circuit`, except that a conflict of `enough` demands is not
/// shrunk further. After `None`, that holds the fixed point.
pub(crate) fn shrink_conflict(
    circuit: &Circuit,
    solver: &mut Solver<'_>,
    wanted: &[VarId],
    enough: usize,
    stop: &Stop,
) -> Result<Option<Vec<VarId>>, Error> {
    let Some(mut conflict) = refute(circuit, solver, wanted, stop)? else { return Ok(None) };
    // The first `needed` are in every conflict within this one, so a smaller one keeps them in place.
    let mut needed = 0;
    while needed < conflict.len() && conflict.len() > enough {
        match refute(
            circuit,
            solver,
            &[&conflict[..needed], &conflict[needed + 1..]].concat(),
            stop,
        )? {
            Some(smaller) => conflict = smaller,
            None => needed += 1,
        }
    }
    Ok(Some(conflict))
}

/// Those of `demands` on which a refutation of them rests, or `None` if a fixed point meets them all.
fn refute(
    circuit: &Circuit,
    solver: &mut Solver<'_>,
    demands: &[VarId],
    stop: &Stop,
) -> Result<Option<Vec<VarId>>, Error> {
    let assumptions: Vec<Lit> = demands.iter().map(|&var| circuit.literal(var)).collect();
    if solver.solve_under(&assumptions, stop)? {
        return Ok(None);
    }
    let mut core = solver.core().to_vec();
    core.sort_unstable();
    let is_used = |var: &VarId| core.binary_search(&circuit.literal(*var)).is_ok();
    Ok(Some(demands.iter().copied().filter(is_used).collect()))
}
