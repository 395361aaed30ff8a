//! A minimal set of demands that no fixed point meets.

use bnfix_circuit::{Circuit, Lit, Solver, Tabled};
use bnfix_network::{Network, Stop, VarId};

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
    let circuit = Circuit::new(&Tabled::new(network, 0, &options.stop)?.rules);
    shrink_conflict(&circuit, &mut Solver::new(&circuit, &[]), wanted, 0, &options.stop)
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
    let mut refute = |demands: &[VarId]| -> Result<Option<Vec<VarId>>, Error> {
        let assumptions: Vec<Lit> = demands.iter().map(|&var| circuit.literal(var)).collect();
        if solver.solve_under(&assumptions, stop)? {
            return Ok(None);
        }
        let mut core = solver.core().to_vec();
        core.sort_unstable();
        let is_used = |var: &VarId| core.binary_search(&circuit.literal(*var)).is_ok();
        Ok(Some(demands.iter().copied().filter(is_used).collect()))
    };
    let Some(mut conflict) = refute(wanted)? else { return Ok(None) };
    // The first `needed` are in every conflict within this one, so a smaller one keeps them in place.
    let mut needed = 0;
    while needed < conflict.len() && conflict.len() > enough {
        match refute(&[&conflict[..needed], &conflict[needed + 1..]].concat())? {
            Some(smaller) => conflict = smaller,
            None => needed += 1,
        }
    }
    Ok(Some(conflict))
}
