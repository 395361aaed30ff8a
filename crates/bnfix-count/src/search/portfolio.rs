//! A portfolio of branching heuristics: each gets a short run, and the best goes on.
//!
//! Most networks are counted before a tree decomposition could even be found, so plain branching
//! goes first. For the rest, decompositions of equal width can differ fivefold in the work they
//! lead to, and the share of the search that a short run covers tells them apart. The cache keeps
//! what each run solved. All budgets are in work, so the choice depends on the circuit alone.
//!
//! A circuit of tall rules gets one more run before the decompositions, in the order of its
//! [`Intake`].

use bnfix_circuit::{Assignment, Circuit};
use bnfix_network::{Stop, Stopped};

use super::decompose;
use super::heuristic::Heuristic;
use super::tall::Intake;
use crate::tuning;

#[derive(Default)]
pub(super) struct Portfolio {
    /// The decompositions handed out so far.
    runs: usize,
    best: Option<(f64, Heuristic)>,
    over: bool,
    /// Whether the run in the order of the intake has begun.
    in_order: bool,
}

impl Portfolio {
    /// The work that the present run may take, unless it is the last.
    pub(super) fn budget(&self, circuit: &Circuit) -> Option<u64> {
        let nodes = circuit.node_count() as u64;
        let (fixed, per_node) = match self.runs {
            // A counter leads to about one decision for each of its gates.
            0 if self.in_order => (tuning::FIRST_RUN_WORK, nodes),
            0 => (tuning::FIRST_RUN_WORK, tuning::RUN_WORK_PER_NODE),
            _ => (tuning::LATER_RUN_WORK, tuning::RUN_WORK_PER_NODE),
        };
        (!self.over).then(|| fixed + per_node * nodes)
    }

    /// Replaces `heuristic`, which covered `share` of the search below `top`, for the next run.
    pub(super) fn next(
        &mut self,
        heuristic: &mut Heuristic,
        share: f64,
        circuit: &Circuit,
        intake: Option<&Intake>,
        top: &Assignment,
        stop: &Stop,
    ) -> Result<(), Stopped> {
        if let Some(intake) = intake.filter(|intake| !self.in_order && intake.fills_circuit()) {
            self.in_order = true;
            *heuristic = Heuristic::in_order(circuit, intake);
            return Ok(());
        }
        if self.runs > 0 && self.best.as_ref().is_none_or(|(best, _)| share > *best) {
            self.best = Some((share, heuristic.clone()));
        }
        let covered = self.best.as_ref().map_or(0.0, |(best, _)| best * self.runs as f64);
        let tries = if self.runs == 0 { 0 } else { tuning::ORDERS_PER_DECOMPOSITION };
        if self.runs < tuning::MAX_RUNS
            && covered < tuning::ENOUGH_SHARE
            && let Some(depths) = decompose::depths(circuit, top, self.runs as u64, tries, stop)?
        {
            self.runs += 1;
            *heuristic = Heuristic::by_decomposition(circuit, &depths);
        } else {
            self.over = true;
            *heuristic =
                self.best.take().map_or_else(|| Heuristic::by_reads(circuit), |best| best.1);
        }
        Ok(())
    }
}
