//! Drawing in rounds, until the interval is narrow enough.
//!
//! After each round the proposal is learnt anew. The estimate is the mean weight of a *pool*, which leaves out
//! the first draws: a quarter, or more if they had not yet come upon the bulk of the fixed points. Nothing is
//! left out for being heavy, since that is just the evidence against a narrow interval.

use std::collections::VecDeque;
use std::ops::Range;

use num_bigint::BigUint;

use super::moments::Moments;
use super::proposal::{Draw, Proposal};
use super::weight::Weight;
use crate::tuning;

/// When to stop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    /// Once the interval is within this share of the estimate.
    Precision(f64),
    /// After so many draws.
    Draws(u64),
}

/// The draws to make next. Each numbered block has its own stream of random numbers.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Round {
    pub proposal: Proposal,
    pub blocks: Range<u64>,
}

/// What the draws so far say.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Estimated {
    pub mean: BigUint,
    /// With 95% confidence, unless the draws cannot support one.
    pub interval: Option<[BigUint; 2]>,
    pub draws: u64,
}

/// Turns draws into an estimate, and says which to make next.
#[derive(Debug)]
pub struct Estimator {
    goal: Goal,
    proposal: Proposal,
    weights: Vec<Weight>,
    /// The last draws that met a fixed point, to learn from.
    recent: VecDeque<(Draw, Weight)>,
    heaviest: Option<(Draw, Weight)>,
}

struct Pool {
    moments: Moments,
    /// Whether the other draws give no reason to doubt it.
    is_settled: bool,
}

impl Estimator {
    /// An estimator without a draw.
    pub fn new(goal: Goal, proposal: Proposal) -> Self {
        Self { goal, proposal, weights: Vec::new(), recent: VecDeque::new(), heaviest: None }
    }

    /// `None` once the goal is met, or if no draw meets a fixed point.
    pub fn next_round(&self) -> Option<Round> {
        let len = self.weights.len();
        let missing = match (self.goal, self.pool()) {
            (Goal::Draws(draws), _) => draws as f64 - len as f64,
            (_, None) if self.recent.is_empty() => tuning::EMPTY_DRAWS as f64 - len as f64,
            (Goal::Precision(precision), Some(Pool { moments, is_settled: true })) => {
                let wanted = moments.len_for(precision).max(moments.len_for_interval());
                wanted.max(tuning::LEAST_POOL as f64) - moments.len
            }
            _ => f64::INFINITY,
        };
        // Early rounds are short, since each brings a better proposal.
        let most = (len / 4).clamp(tuning::LEAST_ROUND, tuning::MOST_ROUND);
        let least = if matches!(self.goal, Goal::Draws(_)) { 0 } else { tuning::LEAST_ROUND };
        let draws = (missing.ceil() as usize).clamp(least, most);
        let [start, end] = [len, len + draws].map(|at| at.div_ceil(tuning::BLOCK_DRAWS) as u64);
        (missing > 0.0).then(|| Round { proposal: self.proposal.clone(), blocks: start..end })
    }

    /// The positions of the draws of a round that are most worth a check: the first, and the heaviest.
    pub fn worth_checking(&self, draws: &[Draw]) -> Vec<usize> {
        let weights =
            (0..).zip(self.wanted(draws)).map(|(at, draw)| (at, self.proposal.weight(draw)));
        let heaviest =
            weights.reduce(|first, second| if second.1 > first.1 { second } else { first });
        heaviest.map_or(Vec::new(), |(at, _)| if at == 0 { vec![0] } else { vec![0, at] })
    }

    /// Takes the draws of [`Self::next_round`], in order.
    pub fn absorb(&mut self, mut draws: Vec<Draw>) {
        draws.truncate(self.wanted(&draws).len());
        let mut depths: Vec<usize> = draws.iter().map(|draw| draw.choices.len()).collect();
        depths.sort_unstable();
        for draw in draws {
            let weight = self.proposal.weight(&draw);
            if self.heaviest.as_ref().is_none_or(|&(_, heaviest)| weight > heaviest) {
                self.heaviest = Some((draw.clone(), weight));
            }
            self.weights.push(weight);
            self.recent.extend((weight > Weight::ZERO).then_some((draw, weight)));
        }
        self.recent.drain(..self.recent.len().saturating_sub(tuning::MOST_ROUND));
        self.learn(depths.get(depths.len() / 2).map_or(0, |depth| depth.saturating_sub(1)));
    }

    /// `None` before the first draw.
    pub fn estimated(&self) -> Option<Estimated> {
        let (pool, draws) = (self.pool(), self.weights.len() as u64);
        let moments = pool.as_ref().map(|pool| pool.moments).or_else(|| Moments::of(&self.weights));
        // Half of the doubled mean, rounded up, is the mean rounded to the nearest.
        let mean = moments.map_or(BigUint::ZERO, |all| (all.mean.times(2.0).to_count() + 1u8) >> 1);
        let supports =
            |pool: &Pool| pool.is_settled && pool.moments.len >= pool.moments.len_for_interval();
        let interval = pool.filter(supports).map(|Pool { moments, .. }| {
            let limit = |factor: f64| moments.mean.times(factor.max(0.0)).to_count();
            [limit(1.0 - moments.error()), limit(1.0 + moments.error()) + 1u8]
        });
        (draws > 0).then_some(Estimated { mean, interval, draws })
    }

    /// Blocks are whole, so the last may have more draws than were asked for.
    fn wanted<'d>(&self, draws: &'d [Draw]) -> &'d [Draw] {
        let Goal::Draws(all) = self.goal else { return draws };
        &draws[..(all - self.weights.len() as u64).min(draws.len() as u64) as usize]
    }

    /// `None` if no draw of the later half met a fixed point.
    fn pool(&self) -> Option<Pool> {
        let len = self.weights.len();
        let later = Moments::of(&self.weights[len / 2..])?;
        // The proposal goes on improving for a while after the first draw that is as heavy as the late ones.
        let first = self.weights.iter().position(|weight| weight.over(later.mean) >= 0.5)?;
        let start = (len / 4).max(2 * first);
        let moments = Moments::of(&self.weights[start.min(len / 2)..])?;
        Some(Pool {
            moments,
            is_settled: start <= len / 2 && self.unexplained(moments.mean).is_none(),
        })
    }

    /// The heaviest draw of all, if it would be a marvel were `mean` right. By Markov's inequality, one of n
    /// weights is over k × n times the count with a chance of at most 1 / k.
    fn unexplained(&self, mean: Weight) -> Option<&Draw> {
        let (draw, weight) = self.heaviest.as_ref()?;
        (weight.over(mean) > tuning::MARVEL * self.weights.len() as f64).then_some(draw)
    }

    /// Each weight corrects for the proposal that it came from, so all recent draws serve alike.
    fn learn(&mut self, depth: usize) {
        let mut weights: Vec<Weight> = self.recent.iter().map(|&(_, weight)| weight).collect();
        weights.sort_unstable_by(|less, more| more.partial_cmp(less).expect("no NaN"));
        self.proposal = Proposal { depth, ..Proposal::default() };
        let Some(recent) = Moments::of(&weights) else { return };
        // Where a few draws outweigh the rest, all of the best count alike.
        let is_lopsided = recent.effective_len() < tuning::ELITE_DRAWS as f64;
        let cap = weights[if is_lopsided { tuning::ELITE_DRAWS.min(weights.len() - 1) } else { 0 }];
        let mut proposal = self.proposal.clone();
        proposal.learn(self.recent.iter().map(|(draw, weight)| (draw, weight.over(cap).min(1.0))));

        let is_dominant =
            |&&(_, weight): &&(Draw, Weight)| 4.0 * weight.over(recent.mean) > recent.len;
        let dominant = self.recent.iter().filter(is_dominant).map(|(draw, _)| draw);
        dominant.chain(self.unexplained(recent.mean)).for_each(|draw| proposal.admit(draw));
        self.proposal = proposal;
    }
}
