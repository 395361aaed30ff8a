//! One draw: down the search at random, until the rest is quick to count.
//!
//! Inputs are drawn first, if the sampler has any. The search's own branches follow if that is not enough.

use bnfix_circuit::{Assignment, Lit};
use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::piece::Piece;
use super::thread::Counter;
use crate::caching::Attempt;
use crate::estimator::{Choice, Draw, Proposal};
use crate::{Error, tuning};

/// What is drawn before the search's own branches, and what a draw may cost.
#[derive(Clone, Debug)]
pub(super) struct Descent {
    /// Nodes to draw in this order, passing over those that no longer matter.
    pub(super) first: Vec<usize>,
    /// The live nodes at which that ends, and an exact count is tried.
    pub(super) live: usize,
    /// Work for each such try.
    pub(super) work: u64,
}

/// A draw under way.
pub(super) struct Path<'p> {
    proposal: &'p Proposal,
    rng: &'p mut ChaCha8Rng,
    choices: Vec<Choice>,
}

impl<'p> Path<'p> {
    /// A path that starts with the `given` literal, which adds nothing to its weight.
    pub(super) fn new(proposal: &'p Proposal, rng: &'p mut ChaCha8Rng, given: Option<Lit>) -> Self {
        let choices = given.map(|lit| (lit.node() as u32, lit.value(), false));
        Self { proposal, rng, choices: choices.into_iter().collect() }
    }

    pub(super) fn draw(
        mut self,
        counter: &mut Counter<'_>,
        descent: &Descent,
    ) -> Result<Draw, Error> {
        if let Some(draw) = self.draw_first(counter, descent)? {
            return Ok(draw);
        }
        let mut due =
            if descent.first.is_empty() { self.proposal.depth } else { self.choices.len() + 1 };
        loop {
            let piece = Piece::assuming(&cube(&self.choices));
            if self.choices.len() >= due {
                if let Some(finished) = counter.attempt(&piece, descent.work)? {
                    return Ok(Draw { choices: self.choices, count: finished.count });
                }
                due = self.choices.len() + tuning::BRANCHES_PER_TRY;
            }
            let Some(halves) = counter.halves(&piece) else {
                let finished = counter.attempt(&piece, u64::MAX)?.expect("nothing limits it");
                return Ok(Draw { choices: self.choices, count: finished.count });
            };
            let node = halves[0].cube[self.choices.len()].node();
            // Look-ahead has tried both arms, and gives no share to a conflict.
            match halves.iter().position(|half| half.share() == 0.0) {
                Some(conflict) => self.choices.push((node as u32, conflict == 0, false)),
                None => drop(self.choose(node)),
            }
        }
    }

    /// The draw, if the first nodes of `descent` are enough for it.
    pub(super) fn draw_first(
        &mut self,
        counter: &mut Counter<'_>,
        descent: &Descent,
    ) -> Result<Option<Draw>, Error> {
        let Counter::Search(worker) = counter else { return Ok(None) };
        let (mut left, mut live) = (descent.first.iter(), descent.live);
        while left.len() > 0 {
            let enter = |root: &mut Assignment<'_>| {
                let mut is_possible = root.enter(&cube(&self.choices));
                while is_possible
                    && root.live_count() > live
                    && let Some(&node) = left.next()
                {
                    if root.is_live(node) && root.is_unset(node) {
                        is_possible = root.assume(self.choose(node)).is_ok();
                        root.strip();
                    }
                }
                // If the count fails, the next try comes well below this one.
                live = root.live_count() * 2 / 3;
                is_possible
            };
            if let Attempt::Done(solved) = worker.attempt_from(enter, descent.work)? {
                return Ok(Some(Draw {
                    choices: std::mem::take(&mut self.choices),
                    count: solved.count.into(),
                }));
            }
        }
        Ok(None)
    }

    fn choose(&mut self, node: usize) -> Lit {
        let value = self.rng.random::<u8>() < self.proposal.threshold(node as u32);
        self.choices.push((node as u32, value, true));
        Lit::new(node, value)
    }
}

pub(super) fn cube(choices: &[Choice]) -> Vec<Lit> {
    choices.iter().map(|&(node, value, _)| Lit::new(node as usize, value)).collect()
}
