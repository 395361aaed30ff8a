//! What a job holds.

use std::sync::{Arc, Mutex};

use bnfix_circuit::{Circuit, Rules};

use super::piece::Finished;
use crate::cache::Cache;
use crate::caching::{Heuristic, Intake};
use crate::conditioning::Dtree;
use crate::meter::Meter;
use crate::trace::Trace;
use crate::{Options, Stats, tuning};

/// Rewritten rules, and their circuit.
pub(super) struct Problem {
    pub(super) rules: Rules,
    pub(super) circuit: Circuit,
    pub(super) intake: Option<Intake>,
}

impl Problem {
    pub(super) fn new(rules: Rules) -> Arc<Self> {
        let circuit = Circuit::new(&rules);
        Arc::new(Self { intake: Intake::of(&circuit), rules, circuit })
    }

    /// Such a gate rules out a dtree, in which all its nodes meet, but not a tree decomposition.
    pub(super) fn has_wide_gate(&self) -> bool {
        let mut gates = 0..self.circuit.node_count();
        gates.any(|gate| self.circuit.operands(gate).len() > tuning::WIDE_OPERANDS)
    }
}

#[derive(Clone)]
pub(super) enum Strategy {
    /// Component caching.
    Search(Heuristic),
    /// Recursive conditioning.
    Dtree(Dtree),
}

/// A planned count. The plan, and so the way in which each piece is halved, depends on the network
/// alone, as long as the memory is enough for the planning.
pub struct Job {
    pub(super) problem: Arc<Problem>,
    pub(super) strategy: Strategy,
    pub(super) cache: Cache,
    pub(super) trace: Option<Mutex<Trace>>,
    pub(super) meter: Meter,
    /// The whole count, if the planning came upon it.
    pub(super) whole: Option<Finished>,
}

impl Job {
    /// A search is traced if `is_traced`; a dtree is its own proof.
    pub(super) fn new(
        problem: &Arc<Problem>,
        strategy: Strategy,
        is_traced: bool,
        options: &Options,
    ) -> Self {
        let is_traced = is_traced && matches!(strategy, Strategy::Search(_));
        let (cache, trace) = Self::memory(is_traced, options);
        Self {
            problem: problem.clone(),
            strategy,
            cache,
            trace,
            meter: Meter::default(),
            whole: None,
        }
    }

    pub(super) fn memory(is_traced: bool, options: &Options) -> (Cache, Option<Mutex<Trace>>) {
        let for_trace = if is_traced { options.max_memory / 2 } else { 0 };
        let trace = is_traced.then(|| Mutex::new(Trace::new(for_trace)));
        (Cache::new(options.max_memory - for_trace), trace)
    }

    pub(crate) fn circuit(&self) -> &Circuit {
        &self.problem.circuit
    }

    /// Whether it counts by recursive conditioning, and not by component caching.
    pub fn follows_dtree(&self) -> bool {
        matches!(self.strategy, Strategy::Dtree(_))
    }

    /// Whether planning has found the whole count already.
    pub fn is_easy(&self) -> bool {
        self.whole.is_some()
    }

    /// What has been done so far, planning included.
    pub fn stats(&self) -> Stats {
        Stats { evictions: self.cache.evictions(), ..self.meter.stats() }
    }
}
