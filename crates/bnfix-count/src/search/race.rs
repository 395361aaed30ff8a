//! Picking a way to branch, by trying several for a short while each.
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

use super::branch::Preferences;
use super::decompose;
use super::tall::Intake;

/// The work of the plain run, and of each later one: a fixed part, and a part for each node.
const PLAIN_WORK: (u64, u64) = (300_000, 100);
const GUIDED_WORK: (u64, u64) = (1_500_000, 100);
/// Elimination orders tried for each decomposition but the first.
const TRIES: usize = 16;
const MAX_RUNS: usize = 8;
/// The race ends once its runs, each as good as the best, would have covered this share.
const ENOUGH: f64 = 0.45;

#[derive(Default)]
pub(super) struct Race {
    /// The decompositions handed out so far.
    runs: usize,
    best: Option<(f64, Preferences)>,
    over: bool,
    /// Whether the run in the order of the intake has begun.
    in_order: bool,
}

impl Race {
    /// The work that the present run may take, unless it is the last.
    pub(super) fn budget(&self, circuit: &Circuit) -> Option<u64> {
        let nodes = circuit.node_count() as u64;
        let (fixed, per_node) = match self.runs {
            // A counter leads to about one decision for each of its gates.
            0 if self.in_order => (PLAIN_WORK.0, nodes),
            0 => PLAIN_WORK,
            _ => GUIDED_WORK,
        };
        (!self.over).then(|| fixed + per_node * nodes)
    }

    /// Replaces `preferences`, which covered `share` of the search below `top`, for the next run.
    pub(super) fn next(
        &mut self,
        preferences: &mut Preferences,
        share: f64,
        circuit: &Circuit,
        intake: Option<&Intake>,
        top: &Assignment,
        stop: &Stop,
    ) -> Result<(), Stopped> {
        if let Some(intake) = intake.filter(|intake| !self.in_order && intake.fills_circuit()) {
            self.in_order = true;
            *preferences = Preferences::in_order(circuit, intake);
            return Ok(());
        }
        if self.runs > 0 && self.best.as_ref().is_none_or(|(best, _)| share > *best) {
            self.best = Some((share, preferences.clone()));
        }
        let covered = self.best.as_ref().map_or(0.0, |(best, _)| best * self.runs as f64);
        let tries = if self.runs == 0 { 0 } else { TRIES };
        if self.runs < MAX_RUNS
            && covered < ENOUGH
            && let Some(depths) = decompose::depths(circuit, top, self.runs as u64, tries, stop)?
        {
            self.runs += 1;
            *preferences = Preferences::guided(circuit, &depths);
        } else {
            self.over = true;
            *preferences =
                self.best.take().map_or_else(|| Preferences::wide(circuit), |best| best.1);
        }
        Ok(())
    }
}
