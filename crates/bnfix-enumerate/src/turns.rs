//! The search as one candidate among others: it goes on for a given amount of work, and keeps its points.
//!
//! Each cube is searched on its own and pauses only on counted work, so what has been found after a turn
//! does not depend on the threads.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use bnfix_circuit::Outcome;
use bnfix_network::{States, Stop, Stopped};
use bnfix_proof::Lemmas;
use bnfix_work::in_order;

use crate::run::Options;
use crate::search::{Encoded, Search};
use crate::tuning;

/// A search that can pause.
#[derive(Debug)]
pub struct Turns<'a> {
    encoded: &'a Encoded,
    whole: Part<'a>,
    /// None, until the search is cut into cubes.
    cubes: Vec<Part<'a>>,
    log_bytes: usize,
}

/// How far a search is.
#[derive(Clone, Copy, Debug, Default)]
#[allow(missing_docs)]
pub struct Standing {
    pub work: u64,
    pub conflicts: u64,
    pub points: u64,
}

#[derive(Debug)]
struct Part<'a> {
    search: Search<'a>,
    points: States,
    is_done: bool,
}

impl<'a> Turns<'a> {
    /// A search that keeps its lemmas for as long as they take no more than `log_bytes`.
    pub fn new(encoded: &'a Encoded, log_bytes: usize) -> Self {
        let mut search = Search::new(encoded);
        if log_bytes > 0 {
            search.solver.keep_log();
        }
        let points = States::new(encoded.tabled.rules.width());
        Self {
            encoded,
            whole: Part { search, points, is_done: false },
            cubes: Vec::new(),
            log_bytes,
        }
    }

    /// The sums over all cubes.
    pub fn standing(&self) -> Standing {
        let whole = self.whole.standing();
        self.cubes.iter().map(Part::standing).fold(whole, |all, cube| Standing {
            work: all.work + cube.work - whole.work,
            conflicts: all.conflicts + cube.conflicts - whole.conflicts,
            points: all.points + cube.points,
        })
    }

    /// Searches until the work is about what `allowance` gives for the standing, and tells whether the search
    /// is at its end.
    pub fn advance(
        &mut self,
        allowance: impl Fn(Standing) -> u64,
        options: &Options,
    ) -> Result<bool, Stopped> {
        loop {
            let standing = self.standing();
            let open = self.cubes.iter().filter(|cube| !cube.is_done).count() as u64;
            let left = allowance(standing).saturating_sub(standing.work);
            if self.whole.is_done || open == 0 && !self.cubes.is_empty() {
                return Ok(true);
            } else if left == 0 {
                return Ok(false);
            } else if let Some(each) = left.checked_div(open) {
                self.advance_cubes(each, options)?;
                continue;
            }
            options.stop.check()?;
            if self.whole.step(self.log_bytes) == Outcome::Undecided
                && standing.conflicts >= tuning::CONFLICTS_BEFORE_CUBES
                && standing.points <= tuning::POINTS_BEFORE_CUBES as u64
                && self.encoded.circuit.node_count() <= tuning::NODES_FOR_TURNS_IN_CUBES
            {
                self.cut();
            }
        }
    }

    /// All points once the search is at its end, and its lemmas if it has kept them.
    pub fn finish(self) -> (States, Option<Lemmas>) {
        let forks: Vec<_> = self.cubes.iter().map(|cube| &cube.search.solver).collect();
        let lemmas = self.whole.search.solver.derivation(&forks);
        let spelling = || self.encoded.tabled.rules.to_network();
        let mut points = self.whole.points.clone();
        let given: HashSet<_> = self.whole.points.iter().map(|point| point.words()).collect();
        let found = self.cubes.iter().flat_map(|cube| cube.points.iter());
        found.filter(|point| !given.contains(point.words())).for_each(|point| points.push(point));
        (points, lemmas.map(|clauses| Lemmas { spelling: spelling(), clauses }))
    }

    fn cut(&mut self) {
        let (whole, width) = (&self.whole.search, self.whole.points.width());
        let nodes = whole.solver.splitting_nodes(tuning::CUBE_NODES);
        let part = |search| Part { search, points: States::new(width), is_done: false };
        self.cubes = (0..1 << nodes.len()).map(|cube| part(whole.fork(&nodes, cube))).collect();
    }

    fn advance_cubes(&mut self, work: u64, options: &Options) -> Result<(), Stopped> {
        let log_bytes = self.log_bytes / self.cubes.len();
        let open: Vec<_> =
            self.cubes.iter_mut().filter(|cube| !cube.is_done).map(Mutex::new).collect();
        let advance = |at: u128| {
            let mut cube = open[at as usize].lock().unwrap_or_else(PoisonError::into_inner);
            cube.advance(work, log_bytes, &options.stop)
        };
        let stopped = |done: Result<(), Stopped>| {
            done.err().map_or(ControlFlow::Continue(()), ControlFlow::Break)
        };
        in_order(open.len() as u128, options.threads, || advance, stopped)
            .break_value()
            .map_or(Ok(()), Err)
    }
}

impl Part<'_> {
    fn standing(&self) -> Standing {
        let (solver, points) = (&self.search.solver, self.points.len() as u64);
        Standing { work: solver.work(), conflicts: solver.conflicts(), points }
    }

    fn step(&mut self, log_bytes: usize) -> Outcome {
        let outcome = self.search.step(&mut self.points);
        // Logging a point takes a pass over all nodes.
        let is_listing = self.points.len() > tuning::POINTS_BEFORE_CUBES;
        self.search.solver.limit_log(if is_listing { 0 } else { log_bytes });
        self.is_done = outcome == Outcome::NoSolution;
        outcome
    }

    /// Pauses after a few points too, so that a cube that is full of them soon shows in the standing.
    fn advance(&mut self, work: u64, log_bytes: usize, stop: &Stop) -> Result<(), Stopped> {
        let end = self.search.solver.work().saturating_add(work);
        let most = self.points.len() + tuning::POINTS_BEFORE_CUBES;
        while !self.is_done && self.search.solver.work() <= end && self.points.len() < most {
            stop.check()?;
            self.step(log_bytes);
        }
        Ok(())
    }
}
