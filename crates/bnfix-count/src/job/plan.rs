//! Choosing how to search, with effort in proportion to what the count will cost.
//!
//! | Step | Is enough for |
//! |---|---|
//! | A very short search, of the rules as written and then as rewritten | Most networks, before a dtree could be built |
//! | With no dtree: look-ahead, or for tall and wide rules the portfolio | Circuits too wide for anything else |
//! | A short run along a dtree, and one with look-ahead | Nearly all published models |
//! | The one that is estimated to be quicker | Counts of some seconds |
//! | Merged nodes, and the best of some annealed dtrees | The rest |
//!
//! All budgets are in work, so the plan depends on the network alone.

use std::sync::Arc;

use bnfix_circuit::Rules;
use bnfix_network::{Network, Stopped, VarId};
use bnfix_work::trial;

use super::definition::{Job, Problem, Strategy};
use super::pace::{Pace, Rival, Turn};
use super::piece::Piece;
use super::thread::{Counter, finished};
use crate::caching::{Heuristic, Intake, race};
use crate::conditioning::{self, Dtree, Effort};
use crate::options::{Forced, in_parallel, prepare};
use crate::{Error, Options, Stats, tuning};

/// A job, and the work that it is estimated to take.
type Candidate = (f64, Job);

struct Planner<'a> {
    /// The variables that a piece may assume, which a dtree has to hold.
    assumed: &'a [VarId],
    is_traced: bool,
    options: &'a Options,
}

impl Job {
    /// Plans the count of `network`. If it `is_traced`, it keeps what the checker needs.
    pub fn plan(network: &Network, is_traced: bool, options: &Options) -> Result<Self, Error> {
        Planner { assumed: &[], is_traced, options }
            .plan(network, &mut Pace { rival: None, done: 0 })
    }

    /// [`Self::plan`], with a turn for `rival` before each long step. For as long as that is running, the job
    /// then tries the whole count with ever more work. `None` if the rival wins. The plan is the same as without.
    pub fn plan_in_turns(
        network: &Network,
        is_traced: bool,
        options: &Options,
        rival: &mut dyn FnMut(Turn) -> Result<Rival, Stopped>,
    ) -> Result<Option<Self>, Error> {
        let mut pace = Pace { rival: Some(rival), done: 0 };
        let run = |pace: &mut Pace<'_>| {
            let mut job = Planner { assumed: &[], is_traced, options }.plan(network, pace)?;
            while !job.is_easy() && pace.rival.is_some() {
                let work = pace.done;
                pace.before(work)?;
                if job.is_trace_long() {
                    job.forget(options);
                }
                if pace.rival.is_some() {
                    job.finishes(work, options)?;
                }
            }
            Ok(job)
        };
        unless_over_limit(run(&mut pace).map(Some))
    }

    /// [`Self::plan`], if the whole count takes no more than about `work`.
    pub fn plan_if_easy(
        network: &Network,
        is_traced: bool,
        work: u64,
        options: &Options,
    ) -> Result<Option<Self>, Error> {
        let options = &Options { work_limit: Some(work), ..options.clone() };
        let finish =
            |mut job: Self| Ok((job.is_easy() || job.finishes(work, options)?).then_some(job));
        unless_over_limit(Self::plan(network, is_traced, options).and_then(finish))
    }

    /// [`Self::plan`] for pieces that assume values of the variables `assumed`.
    pub fn plan_for(
        network: &Network,
        assumed: &[VarId],
        options: &Options,
    ) -> Result<Self, Error> {
        Planner { assumed, is_traced: false, options }
            .plan(network, &mut Pace { rival: None, done: 0 })
    }

    /// Whether the whole count takes no more than `work`. It is then kept.
    fn finishes(&mut self, work: u64, options: &Options) -> Result<bool, Error> {
        self.whole = { Counter::new(self, options).attempt(&Piece::WHOLE, work) }?;
        Ok(self.is_easy())
    }

    /// Runs the portfolio, and keeps the whole count or the best heuristic.
    fn race(&mut self, options: &Options) -> Result<(), Error> {
        let Counter::Search(mut worker) = Counter::new(self, options) else { return Ok(()) };
        let whole = race(&mut worker)?.map(|solved| finished(&Piece::WHOLE, solved));
        let heuristic = worker.heuristic.clone().frozen();
        drop(worker);
        (self.whole, self.strategy) = (whole, Strategy::Search(heuristic));
        Ok(())
    }

    /// This job, charged with what `other` has done.
    fn instead_of(self, other: &Self) -> Self {
        self.meter.add(other.meter.stats());
        self
    }
}

impl Planner<'_> {
    fn plan(&self, network: &Network, pace: &mut Pace<'_>) -> Result<Job, Error> {
        let options = self.options;
        options.stop.check()?;
        // Rules that are left as they are need no proof of their rewriting, which is most of a short check.
        if options.forced.is_none()
            && options.techniques.simplify
            && network.node_count() <= tuning::AS_WRITTEN_NODES
            && trial::allows("as-written")
        {
            let problem = Problem::new(Rules::new(network));
            let mut search = self.search(&problem, Heuristic::vsads(&problem.circuit));
            if search
                .finishes(trial::scaled("AS_WRITTEN_WORK", tuning::AS_WRITTEN_WORK), options)?
            {
                return Ok(search);
            }
        }
        pace.before(
            tuning::GLANCE_WORK + tuning::PREPARE_WORK_PER_NODE * network.node_count() as u64,
        )?;
        let problem = Problem::new(prepare(network, options)?);
        if let Some(forced) = options.forced {
            return self.forced(problem, forced);
        }
        let nodes = problem.circuit.node_count() as u64;
        let mut search = self.search(&problem, Heuristic::vsads(&problem.circuit));
        if search.finishes(tuning::GLANCE_WORK + tuning::GLANCE_WORK_PER_NODE * nodes, options)? {
            return Ok(search);
        }
        let dtree_work = tuning::DTREE_RUN_WORK + tuning::RUN_WORK_PER_NODE * nodes;
        pace.before(dtree_work)?;
        let Some(mut dtree) = self.dtree(&problem, Effort::default())? else {
            if !self.may_follow_dtree(&problem) || problem.has_wide_gate() {
                return search.race(options).map(|()| search);
            }
            search.strategy = Strategy::Search(Heuristic::by_lookahead(&problem.circuit));
            // Nodes that equal each other in ways that propagation misses show as conflicts.
            let Stats { decisions, conflicts, .. } = search.stats();
            let may_merge = tuning::DECISIONS_PER_CONFLICT * conflicts > decisions;
            return if may_merge { self.improve(vec![search], pace) } else { Ok(search) };
        };
        dtree = dtree.instead_of(&search);
        if dtree.finishes(dtree_work, options)? {
            return Ok(dtree);
        }
        let mut search = self.search(&problem, Heuristic::by_lookahead(&problem.circuit));
        pace.before(tuning::LATER_RUN_WORK)?;
        if search.finishes(tuning::LATER_RUN_WORK, options)? {
            return Ok(search.instead_of(&dtree));
        }
        self.improve(vec![dtree, search], pace)
    }

    /// The best of `jobs`, or if even that looks long, of some better dtrees too.
    fn improve(&self, jobs: Vec<Job>, pace: &mut Pace<'_>) -> Result<Job, Error> {
        let nodes = jobs[0].circuit().node_count() as u64;
        let work = tuning::ESTIMATE_WORK + tuning::ESTIMATE_WORK_PER_NODE * nodes;
        pace.before(work)?;
        let estimate = |job: &Job| job.estimate(work, self.options);
        let estimates = in_parallel(jobs.len(), self.options, |at| estimate(&jobs[at]))?;
        let (cost, job) = cheapest(estimates.into_iter().zip(jobs)).expect("there is a job");
        let effort = ((cost / tuning::COUNT_PER_PLAN) as u64).min(tuning::MOST_PLAN_WORK);
        if effort < work {
            return Ok(job);
        }
        pace.before(effort)?;
        let problem = self.merged(&job.problem, effort)?;
        let seeds = (effort / tuning::WORK_PER_DTREE).clamp(2, tuning::MOST_DTREES);
        let each = if trial::allows("annealing") { effort / seeds } else { 0 };
        let annealed = in_parallel(seeds as usize, self.options, |seed| {
            self.tree(&problem, Effort { seed: seed as u64, work: each })
        })?;
        let best = annealed.into_iter().flatten().min_by(|a, b| a.cost.total_cmp(&b.cost));
        let Some(tree) = best else { return Ok(job) };
        let rival = Job::new(&problem, Strategy::Dtree(tree), false, self.options);
        let rival_cost = rival.estimate(work.max(effort / seeds), self.options)?;
        Ok(cheapest([(cost, job), (rival_cost, rival)].into_iter()).expect("there are two").1)
    }

    fn forced(&self, mut problem: Arc<Problem>, forced: Forced) -> Result<Job, Error> {
        if forced == Forced::MergedDtree {
            problem = self.merged(&problem, u64::MAX)?;
        }
        let effort = Effort { seed: 0, work: 1000 * u64::from(forced == Forced::MergedDtree) };
        let dtree = if forced == Forced::Lookahead { None } else { self.dtree(&problem, effort)? };
        Ok(dtree
            .unwrap_or_else(|| self.search(&problem, Heuristic::by_lookahead(&problem.circuit))))
    }

    fn search(&self, problem: &Arc<Problem>, heuristic: Heuristic) -> Job {
        Job::new(problem, Strategy::Search(heuristic), self.is_traced, self.options)
    }

    fn dtree(&self, problem: &Arc<Problem>, effort: Effort) -> Result<Option<Job>, Error> {
        let tree = self.tree(problem, effort)?;
        Ok(tree.map(|tree| Job::new(problem, Strategy::Dtree(tree), false, self.options)))
    }

    fn tree(&self, problem: &Problem, effort: Effort) -> Result<Option<Dtree>, Error> {
        if !self.may_follow_dtree(problem) {
            return Ok(None);
        }
        let circuit = &problem.circuit;
        let pinned: Vec<usize> =
            self.assumed.iter().map(|&var| circuit.literal(var).node()).collect();
        Ok(conditioning::build(circuit, &pinned, effort, &self.options.stop)?)
    }

    fn may_follow_dtree(&self, problem: &Problem) -> bool {
        self.options.techniques.allow_dtree()
            && !problem.intake.as_ref().is_some_and(Intake::fills_circuit)
            && trial::allows("dtree")
    }

    fn merged(&self, problem: &Arc<Problem>, work: u64) -> Result<Arc<Problem>, Error> {
        let work = if self.options.techniques.simplify && trial::allows("merging") {
            work.min(tuning::MOST_MERGE_WORK)
        } else {
            0
        };
        let merged = problem.rules.merged(work, &self.options.stop)?;
        Ok(merged.map_or_else(|| problem.clone(), Problem::new))
    }
}

fn unless_over_limit(planned: Result<Option<Job>, Error>) -> Result<Option<Job>, Error> {
    planned.or_else(|error| if error == Error::WorkLimit { Ok(None) } else { Err(error) })
}

/// The first with the least estimate, charged with the work of all.
fn cheapest(candidates: impl Iterator<Item = Candidate>) -> Option<Candidate> {
    candidates.reduce(|first, second| match second.0 < first.0 {
        true => (second.0, second.1.instead_of(&first.1)),
        false => (first.0, first.1.instead_of(&second.1)),
    })
}
