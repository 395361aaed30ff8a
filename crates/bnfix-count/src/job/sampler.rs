//! Planning the draws of an estimate, and making them. The plan depends on the network alone.
//!
//! Most large networks fall apart once some inputs are set, and then those are all that is drawn. One that
//! stays hard gets the better of the counter's two searches, and is drawn along its branches.

use std::sync::Arc;

use bnfix_circuit::{Assignment, Lit};
use bnfix_network::{Expr, Network};
use bnfix_proof::Guide;
use bnfix_work::trial;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::definition::{Job, Problem, Strategy};
use super::draw::{Descent, Path, cube};
use super::piece::Piece;
use super::rare::rare_values;
use super::thread::Counter;
use crate::caching::{Heuristic, Intake};
use crate::conditioning::{self, Effort};
use crate::estimator::{Draw, Proposal, Weight};
use crate::options::{Forced, in_parallel, prepare};
use crate::{Error, Options, tuning};

/// A network, ready for draws.
pub struct Sampler {
    problem: Arc<Problem>,
    strategy: Strategy,
    descent: Descent,
    /// The depth at which trial draws were quick to count.
    depth: usize,
}

/// What the checker needs to count a draw again: its cube in [`Sampler::rewritten`], and a guide.
pub type Recount = (Vec<Expr>, Guide);

impl Sampler {
    /// Plans the draws of `network`.
    pub fn new(network: &Network, options: &Options) -> Result<Self, Error> {
        let problem = Problem::new(prepare(network, options)?);
        let is_for_inputs = matches!(options.forced, None | Some(Forced::Lookahead));
        match is_for_inputs.then(|| Self::of_inputs(&problem, options)).transpose()?.flatten() {
            Some(sampler) => Ok(sampler),
            None => Self::of_branches(problem, options),
        }
    }

    /// The proposal to start with.
    pub fn proposal(&self) -> Proposal {
        Proposal { depth: self.depth, ..Proposal::default() }
    }

    /// The draws of one block. Each block has a cache of its own, so that it is the same wherever it is made.
    pub fn block(
        &self,
        proposal: &Proposal,
        (seed, block): (u64, u64),
        options: &Options,
    ) -> Result<Vec<Draw>, Error> {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(block);
        Ok(self.draws(proposal, &mut rng, [None; tuning::BLOCK_DRAWS], options)?.0)
    }

    /// The network that is searched. It has the variables and the fixed points of the original.
    pub fn rewritten(&self) -> Network {
        self.problem.rules.to_network()
    }

    /// Whether `draw` names only nodes of this sampler.
    pub fn knows(&self, draw: &Draw) -> bool {
        draw.choices.iter().all(|choice| (choice.0 as usize) < self.problem.circuit.node_count())
    }

    /// `None` if the guide outgrows its memory.
    pub fn recount(&self, draw: &Draw, options: &Options) -> Result<Option<Recount>, Error> {
        let (job, piece) = (self.job(true, options), Piece::assuming(&cube(&draw.choices)));
        let finished = match job.follows_dtree() {
            true => None,
            false => Counter::new(&job, options).attempt(&piece, u64::MAX)?,
        };
        Ok(job.guide(finished.as_slice()).map(|guide| (job.cube(&piece), guide)))
    }

    fn job(&self, is_traced: bool, options: &Options) -> Job {
        Job::new(&self.problem, self.strategy.clone(), is_traced, options)
    }

    /// One draw for each of `starts`, and the work of their exact counts.
    fn draws(
        &self,
        proposal: &Proposal,
        rng: &mut ChaCha8Rng,
        starts: impl IntoIterator<Item = Option<Lit>>,
        options: &Options,
    ) -> Result<(Vec<Draw>, u64), Error> {
        let job = self.job(false, &options.clone().with_max_memory(tuning::BLOCK_BYTES));
        let mut counter = Counter::new(&job, options);
        let draw = |start| {
            options.stop.check()?;
            Path::new(proposal, rng, start).draw(&mut counter, &self.descent)
        };
        Ok((starts.into_iter().map(draw).collect::<Result<_, _>>()?, counter.work()))
    }

    /// Draws that only serve the plan.
    fn trials(
        &self,
        starts: impl IntoIterator<Item = Option<Lit>>,
        options: &Options,
    ) -> Result<(Vec<Draw>, u64), Error> {
        self.draws(
            &self.proposal(),
            &mut ChaCha8Rng::seed_from_u64(tuning::TRIAL_SEED),
            starts,
            options,
        )
    }

    /// `None` unless the network is quick to count once its inputs are set.
    fn of_inputs(problem: &Arc<Problem>, options: &Options) -> Result<Option<Self>, Error> {
        let circuit = &problem.circuit;
        let Some(mut root) = Assignment::at_root(circuit) else { return Ok(None) };
        root.strip_all();
        let is_input = |&node: &usize| root.is_live(node) && circuit.operands(node).is_empty();
        let mut first: Vec<usize> = (0..circuit.node_count()).filter(is_input).collect();
        first.sort_by_key(|&node| std::cmp::Reverse(root.reads(node)));
        let work =
            tuning::INPUT_DRAW_WORK + tuning::DRAW_WORK_PER_NODE * circuit.node_count() as u64;
        let mut sampler = Self {
            problem: problem.clone(),
            strategy: Strategy::Search(Heuristic::vsads(circuit).frozen()),
            descent: Descent {
                first,
                live: 0,
                work: if options.forced.is_some() { 0 } else { work },
            },
            depth: 0,
        };
        if options.forced.is_none() {
            if !sampler.are_inputs_enough(options)? {
                return Ok(None);
            }
            sampler.leave_more_to_count(root.live_count(), options)?;
        }
        if trial::allows("rare-values") {
            sampler.draw_heavy_values_first(
                &rare_values(circuit, &root, &sampler.descent.first),
                options,
            )?;
        }
        Ok(Some(sampler))
    }

    fn are_inputs_enough(&self, options: &Options) -> Result<bool, Error> {
        let (job, proposal) = (self.job(false, options), Proposal::default());
        let (mut counter, mut rng) =
            (Counter::new(&job, options), ChaCha8Rng::seed_from_u64(tuning::TRIAL_SEED));
        let mut failures = 0;
        for _ in 0..tuning::TRIAL_DRAWS {
            let draw =
                Path::new(&proposal, &mut rng, None).draw_first(&mut counter, &self.descent)?;
            failures += usize::from(draw.is_none());
        }
        Ok(2 * failures <= tuning::TRIAL_DRAWS)
    }

    /// Draws fewer inputs, for as long as counting the rest costs less than setting the others. What is
    /// counted adds no variance.
    fn leave_more_to_count(&mut self, live: usize, options: &Options) -> Result<(), Error> {
        let each =
            (self.problem.circuit.node_count() + tuning::COUNT_WORK_PER_LIVE_NODE * live) as u64;
        let mut enough = 0;
        self.descent.live = live / 64 + 1;
        while self.descent.live < live / 2
            && self.trials([None; tuning::TRIAL_DRAWS], options)?.1
                < each * tuning::TRIAL_DRAWS as u64
        {
            (enough, self.descent.live) = (self.descent.live, self.descent.live * 3 / 2 + 1);
        }
        self.descent.live = enough;
        Ok(())
    }

    /// A draw that starts with a `rare` value estimates the fixed points that have it. If those are not few,
    /// its node is drawn before the inputs, with an even chance.
    fn draw_heavy_values_first(&mut self, rare: &[Lit], options: &Options) -> Result<(), Error> {
        let rare = &rare[..rare.len().min(tuning::RARE_VALUES)];
        let proposal = self.proposal();
        let starts = |at: usize| match at {
            0 => vec![None; tuning::BLOCK_DRAWS],
            _ => rare.iter().copied().map(Some).collect(),
        };
        let tried = in_parallel(3, options, |at| {
            let mut rng = ChaCha8Rng::seed_from_u64(tuning::TRIAL_SEED + at as u64);
            let (draws, _) = self.draws(&proposal, &mut rng, starts(at), options)?;
            Ok(draws.iter().map(|draw| proposal.weight(draw)).collect::<Vec<_>>())
        })?;
        let usual = tried[0].iter().fold(Weight::ZERO, |most, &one| most.max(one));
        let mut heavy: Vec<(Weight, usize)> =
            (0..rare.len()).map(|at| (tried[1][at].max(tried[2][at]), rare[at].node())).collect();
        heavy.retain(|&(weight, _)| weight > usual.times(tuning::HEAVY_SHARE));
        heavy.sort_by(|less, more| more.0.partial_cmp(&less.0).expect("no NaN"));
        self.descent
            .first
            .splice(..0, heavy.iter().take(tuning::HEAVY_VALUES).map(|&(_, node)| node));
        Ok(())
    }

    /// The search in which trial draws are counted after the fewest branches.
    fn of_branches(mut problem: Arc<Problem>, options: &Options) -> Result<Self, Error> {
        if matches!(options.forced, None | Some(Forced::MergedDtree)) && trial::allows("merging") {
            let merged = problem.rules.merged(tuning::MOST_MERGE_WORK, &options.stop)?;
            problem = merged.map_or(problem, Problem::new);
        }
        let (circuit, is_forced) = (&problem.circuit, options.forced.is_some());
        let work =
            tuning::BRANCH_DRAW_WORK + tuning::DRAW_WORK_PER_NODE * circuit.node_count() as u64;
        let candidate = |at: usize| {
            let effort =
                Effort { seed: 0, work: if is_forced { 0 } else { tuning::WORK_PER_DTREE } };
            let strategy = match at {
                0 if problem.intake.as_ref().is_some_and(Intake::fills_circuit) => None,
                0 => conditioning::build(circuit, &[], effort, &options.stop)?.map(Strategy::Dtree),
                _ => Some(Strategy::Search(Heuristic::by_lookahead(circuit))),
            };
            let Some(strategy) = strategy else { return Ok(None) };
            let descent =
                Descent { first: Vec::new(), live: 0, work: if is_forced { 0 } else { work } };
            let mut sampler = Self { problem: problem.clone(), strategy, descent, depth: 0 };
            let (draws, _) = sampler.trials([None; tuning::DEEP_TRIAL_DRAWS], options)?;
            sampler.depth =
                draws.iter().map(|draw| draw.choices.len()).sum::<usize>() / draws.len();
            Ok(Some(sampler))
        };
        let candidates = in_parallel(2, options, candidate)?.into_iter().flatten();
        let best = candidates.min_by_key(|sampler| if is_forced { 0 } else { sampler.depth });
        Ok(best.expect("there is always a search"))
    }
}
