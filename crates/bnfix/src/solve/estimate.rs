//! An estimate under way: rounds of draws, made here or elsewhere, of which the checker recounts some.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::OnceLock;

use bnfix_check::internal::pieces::Prover;
use bnfix_count::internal::{Choice, Draw, Estimated, Estimator, Goal, Proposal, Round, Sampler};
use bnfix_network::Network;
use num_bigint::BigUint;

use super::count::Count;
use crate::base::interval::CONFIDENCE;
use crate::base::{Algorithm, End, Error, Grade, Level, Options, expect_equal};

/// The digits of an estimate that are not rounded away. No precision that can be asked for needs more.
const DIGITS: usize = 6;

/// How exact an estimate should be.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EstimateRequest {
    /// Draws go on until the interval is within this share of the estimate: from 0.001 to below 1, and 0.03
    /// by default.
    pub precision: f64,
    /// The number of draws, in place of a precision. They are made even if the exact count is quick.
    pub draws: Option<u64>,
    /// The same seed gives the same estimate, on any number of threads.
    pub seed: u64,
}

impl Default for EstimateRequest {
    fn default() -> Self {
        Self { precision: 0.03, draws: None, seed: 0 }
    }
}

impl EstimateRequest {
    pub(crate) fn goal(&self) -> Result<Goal, Error> {
        let refuse = |cause: &str| Err(Error::Request(cause.to_owned()));
        match self.draws {
            _ if !(0.001..1.0).contains(&self.precision) => {
                refuse("the precision is a share from 0.001 to below 1, such as 0.03 for 3%")
            }
            Some(0) => refuse("an estimate needs at least one draw"),
            Some(draws) => Ok(Goal::Draws(draws)),
            None => Ok(Goal::Precision(self.precision)),
        }
    }
}

/// The result of [`Model::estimate_count`](crate::Model::estimate_count).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CountEstimate {
    /// The estimated number of fixed points, to six digits; or the exact one, if there was no draw.
    pub estimate: BigUint,
    /// The limits around it. There are none if the draws cannot support any: if they are too few, if a few
    /// outweigh the rest, or if none met a fixed point.
    pub interval: Option<(BigUint, BigUint)>,
    /// About how often such an interval holds the count. It is 1 for an exact count.
    pub confidence: f64,
    /// The draws, the first of which only served to learn; 0 if the exact count was quick.
    pub draws: u64,
    /// How many of them the checker counted again.
    pub recounted: u64,
    /// The seed of the draws.
    pub seed: u64,
    /// [`End::Complete`], unless time or memory ran out before the precision was reached.
    pub end: End,
    /// [`Level::Sampled`] if draws were recounted. No check makes an estimate exact.
    pub level: Level,
    /// Why that is less than a proof, and what would help.
    pub shortfall: Option<&'static str>,
    /// What found the number; none if the checker did.
    pub algorithm: Option<Algorithm>,
}

impl CountEstimate {
    /// Whether [`Self::estimate`] is the exact count.
    pub fn is_exact(&self) -> bool {
        self.draws == 0
    }

    pub(crate) fn of_count(
        Count { value, level, shortfall, algorithm, .. }: Count,
        seed: u64,
    ) -> Self {
        let (interval, end) = (Some((value.clone(), value.clone())), End::Complete);
        Self {
            estimate: value,
            interval,
            confidence: 1.0,
            draws: 0,
            recounted: 0,
            seed,
            end,
            level,
            shortfall,
            algorithm,
        }
    }
}

/// A block to draw, as it goes to another process: the chances, the depth, the seed and the block's number.
type Task = (BTreeMap<u32, u8>, usize, u64, u64);

/// The draws that come back, after the digest of the network that the worker has searched.
type Answer = (String, Vec<(Vec<Choice>, String)>);

/// The estimate of one network.
pub struct Estimating<'a> {
    network: Cow<'a, Network>,
    seed: u64,
    sampler: Sampler,
    estimator: Estimator,
    prover: Option<Prover<'a>>,
    recounted: u64,
    digest: OnceLock<String>,
}

impl<'a> Estimating<'a> {
    /// Plans the draws.
    pub fn new(
        network: Cow<'a, Network>,
        request: &EstimateRequest,
        options: &Options,
    ) -> Result<Self, Error> {
        let goal = request.goal()?;
        options.progress.enter("planning the draws");
        let sampler = Sampler::new(&network, &options.for_counter(None))?;
        let estimator = Estimator::new(goal, sampler.proposal());
        Ok(Self {
            network,
            seed: request.seed,
            sampler,
            estimator,
            prover: None,
            recounted: 0,
            digest: OnceLock::new(),
        })
    }

    /// Makes all further draws here.
    pub(crate) fn run(&mut self, options: &Options) -> Result<(), Error> {
        options.progress.expect(None);
        while let Some(Round { proposal, blocks }) = self.estimator.next_round() {
            options.progress.enter("drawing");
            let (limits, mut draws) = (options.for_counter(None), Vec::new());
            let block = |at: u128| {
                self.sampler.block(&proposal, (self.seed, blocks.start + at as u64), &limits)
            };
            let add = |block: Result<Vec<Draw>, _>| {
                let block = block.map_or_else(ControlFlow::Break, ControlFlow::Continue)?;
                options.progress.advance(block.len() as u64);
                draws.extend(block);
                ControlFlow::Continue(())
            };
            let len = (blocks.end - blocks.start).into();
            if let ControlFlow::Break(error) =
                bnfix_work::in_order(len, options.threads, || block, add)
            {
                return Err(error.into());
            }
            self.take(draws, options)?;
        }
        Ok(())
    }

    /// The next round, as a task for each block; none at the end.
    pub fn tasks(&self) -> Vec<String> {
        let Some(Round { proposal, blocks }) = self.estimator.next_round() else {
            return Vec::new();
        };
        blocks
            .map(|block| to_json(&(&proposal.chances, proposal.depth, self.seed, block)))
            .collect()
    }

    /// Does one of the [`Self::tasks`] of any process that has the same network.
    pub fn work(&self, task: &str, options: &Options) -> Result<String, Error> {
        let (chances, depth, seed, block): Task =
            serde_json::from_str(task).map_err(|_| foreign())?;
        let draws = self.sampler.block(
            &Proposal { chances, depth },
            (seed, block),
            &options.for_counter(None),
        )?;
        let spelled =
            draws.into_iter().map(|draw| (draw.choices, draw.count.to_string())).collect();
        Ok(to_json::<Answer>(&(self.digest(), spelled)))
    }

    /// Takes the answer to each of the [`Self::tasks`], in their order.
    pub fn absorb(&mut self, answers: &[String], options: &Options) -> Result<(), Error> {
        let (own, mut draws) = (self.digest(), Vec::new());
        for answer in answers {
            let (digest, spelled): Answer = serde_json::from_str(answer).map_err(|_| foreign())?;
            for (choices, count) in spelled {
                let draw = Draw { choices, count: count.parse().map_err(|_| foreign())? };
                draws.push(
                    Some(draw)
                        .filter(|draw| digest == own && self.sampler.knows(draw))
                        .ok_or_else(foreign)?,
                );
            }
        }
        self.take(draws, options)
    }

    /// The estimate from the rounds so far, in a run with this `end`. `None` before the first round.
    pub fn result(&self, end: End, options: &Options) -> Option<CountEstimate> {
        let Estimated { mean, interval, draws } = self.estimator.estimated()?;
        let grade = if self.recounted > 0 { Grade::RECOUNTED } else { Grade::TOO_LARGE };
        let Grade { level, shortfall } = grade.if_checked(options);
        let step = BigUint::from(10u8).pow(mean.to_string().len().saturating_sub(DIGITS) as u32);
        let down = |number: BigUint| number / &step * &step;
        Some(CountEstimate {
            estimate: down(mean + (&step >> 1)),
            interval: interval.map(|[low, high]| (down(low), down(high + &step - 1u8))),
            confidence: CONFIDENCE,
            draws,
            recounted: self.recounted,
            seed: self.seed,
            end,
            level,
            shortfall,
            algorithm: Some(Algorithm::ImportanceSampling),
        })
    }

    /// A round counts only once its check is over, so an estimate that is stopped is checked too.
    fn take(&mut self, draws: Vec<Draw>, options: &Options) -> Result<(), Error> {
        for at in if options.verify { self.estimator.worth_checking(&draws) } else { Vec::new() } {
            options.progress.enter("recounting draws");
            let Some((cube, guide)) =
                self.sampler.recount(&draws[at], &options.for_counter(None))?
            else {
                continue;
            };
            let new = || {
                Prover::new(
                    self.network.clone(),
                    Cow::Owned(self.sampler.rewritten()),
                    options.max_memory,
                )
            };
            let pieces = self.prover.get_or_insert_with(new).count(
                &[cube],
                &guide,
                &options.for_checker(),
            )?;
            for piece in pieces.into_iter().flatten() {
                expect_equal("the count of a draw", &draws[at].count, piece.count.clone())?;
                self.recounted += 1;
            }
        }
        self.estimator.absorb(draws);
        Ok(())
    }

    fn digest(&self) -> String {
        self.digest
            .get_or_init(|| bnfix_check::digest(&self.sampler.rewritten()).to_string())
            .clone()
    }
}

fn to_json<T: serde::Serialize>(value: &T) -> String {
    serde_json::to_string(value).expect("numbers and strings can be written")
}

fn foreign() -> Error {
    Error::Request("a worker draws in another way; all need the same release of bnfix".to_owned())
}
