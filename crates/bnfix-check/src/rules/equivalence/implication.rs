//! Proving that the constraints of one network imply those of the other, one goal at a time.
//!
//! A question can cost time in proportion to all that the solver holds, which is quadratic over a
//! large network. There, goals are taken in batches, regulators first, and tried against the
//! constraints of their neighbours alone. Only what that leaves open meets the whole network.

use bnfix_network::{Cones, Node, State, Stop};

use super::pair::Pair;
use super::prover::Prover;
use crate::Error;
use crate::kernel::cnf::Constraint;
use crate::tuning;

/// A fixed point of network `given` that breaks one of `goals` in the other network.
pub(super) fn counterexample(
    pair: &Pair,
    given: usize,
    goals: &[Constraint],
    stop: &Stop,
) -> Result<Option<State>, Error> {
    let batched = goals.len() > tuning::FEW_GOALS;
    let mut whole = None;
    let mut near = batched.then(|| Neighbours::new(pair, given, stop));
    for batch in goals.chunks(tuning::BATCH_GOALS) {
        near.iter_mut().for_each(|near| near.gather(batch));
        for &goal in batch {
            let sides = pair.sides(1 - given, goal);
            if near.as_mut().map_or(Ok(true), |near| near.prover.can_differ(sides))? {
                let whole = whole.get_or_insert_with(|| Prover::whole(pair, given, stop));
                if whole.can_differ(sides)? {
                    return Ok(Some(whole.sat.state(pair.graph.len())));
                }
                whole.assume(sides);
            }
            near.iter_mut().for_each(|near| near.accept(goal));
        }
    }
    Ok(None)
}

/// A prover that knows only what is given or proved about the variables that a batch mentions.
struct Neighbours<'a> {
    pair: &'a Pair,
    given: usize,
    stop: &'a Stop,
    prover: Prover<'a>,
    cones: Cones<'a>,
    proved: Vec<bool>,
}

impl<'a> Neighbours<'a> {
    fn new(pair: &'a Pair, given: usize, stop: &'a Stop) -> Self {
        let (prover, cones) = (Prover::new(pair, stop), Cones::new(&pair.graph));
        Self { pair, given, stop, prover, cones, proved: vec![false; pair.graph.len()] }
    }

    fn gather(&mut self, batch: &[Constraint]) {
        let pair = self.pair;
        self.prover.restart(self.stop);
        let roots = batch.iter().flat_map(|&goal| [pair.sides(0, goal), pair.sides(1, goal)]);
        for &node in self.cones.nodes(roots.flatten()) {
            if let Node::Var(var) = pair.graph.node(node) {
                self.prover.assume(pair.sides(self.given, Some(var)));
                if self.proved[var.index()] {
                    self.prover.assume(pair.sides(1 - self.given, Some(var)));
                }
            }
        }
    }

    fn accept(&mut self, goal: Constraint) {
        self.prover.assume(self.pair.sides(1 - self.given, goal));
        goal.into_iter().for_each(|var| self.proved[var.index()] = true);
    }
}

#[cfg(test)]
mod tests {
    use bnfix_testkit::{brute_force, random_network};

    use super::*;

    #[test]
    fn batches_find_a_counterexample_exactly_when_there_is_one() {
        let mut implied = 0;
        for seed in 0..4000 {
            let (first, second) = (random_network(seed, 4), random_network(!seed, 4));
            if first.len() != second.len() {
                continue;
            }
            let (mut extra, theirs) = (brute_force(&first), brute_force(&second));
            extra.retain(|point| !theirs.contains(point));
            let pair = Pair::new(&first, &second, |var| var);
            match counterexample(&pair, 0, &pair.differences_in_order(), &Stop::new()).unwrap() {
                Some(state) => assert!(extra.contains(&state), "seed {seed}"),
                None => assert_eq!(extra, [], "seed {seed}"),
            }
            implied += usize::from(extra.is_empty());
        }
        assert!(implied > 100);
    }
}
