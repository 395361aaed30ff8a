//! A portfolio of branching heuristics: each gets a short run, and the best goes on.
//!
//! Most networks are counted before a tree decomposition could even be found, so plain branching
//! goes first. For the rest, decompositions of equal width can differ fivefold in the work they
//! lead to, and the share of the search that a short run covers tells them apart. The cache keeps
//! what each run solved. All budgets are in work, so the choice depends on the circuit alone.
//!
//! A circuit of tall rules gets one more run before the decompositions, in the order of its
//! [`Intake`](super::Intake).

use bnfix_work::trial;

use super::heuristic::Heuristic;
use super::worker::{Attempt, Shared, Worker};
use crate::cache::Solved;
use crate::{Error, decompose, tuning};

/// The result, if one of the runs finishes. If none does, `worker` is left with the best heuristic.
pub(crate) fn race(worker: &mut Worker<'_>) -> Result<Option<Solved>, Error> {
    let Shared { circuit, intake, options, .. } = worker.shared;
    let nodes = circuit.node_count() as u64;
    if let Attempt::Done(solved) =
        worker.attempt(&[], tuning::FIRST_RUN_WORK + tuning::RUN_WORK_PER_NODE * nodes)?
    {
        return Ok(Some(solved));
    }
    if let Some(intake) =
        intake.filter(|intake| intake.fills_circuit() && trial::allows("rule-order"))
    {
        worker.heuristic = Heuristic::in_order(circuit, intake);
        // A counter leads to about one decision for each of its gates.
        if let Attempt::Done(solved) =
            worker.attempt(&[], tuning::FIRST_RUN_WORK + nodes * nodes)?
        {
            return Ok(Some(solved));
        }
    }
    let mut best: Option<(f64, Heuristic)> = None;
    for run in 0..tuning::MAX_RUNS {
        let covered = best.as_ref().map_or(0.0, |(share, _)| share * run as f64);
        let tries = if run == 0 { 0 } else { tuning::ORDERS_PER_DECOMPOSITION };
        if covered >= tuning::ENOUGH_SHARE || !trial::allows("decomposition") {
            break;
        }
        let top = worker.stripped_root();
        let Some(depths) = decompose::depths(circuit, &top, run as u64, tries, &options.stop)?
        else {
            break;
        };
        worker.heuristic = Heuristic::by_decomposition(circuit, &depths);
        match worker.attempt(&[], tuning::LATER_RUN_WORK + tuning::RUN_WORK_PER_NODE * nodes)? {
            Attempt::Done(solved) => return Ok(Some(solved)),
            Attempt::Covered(share) if best.as_ref().is_none_or(|(best, _)| share > *best) => {
                best = Some((share, worker.heuristic.clone()));
            }
            Attempt::Covered(_) => {}
        }
    }
    worker.heuristic = best.map_or_else(|| Heuristic::by_lookahead(circuit), |best| best.1);
    Ok(None)
}
