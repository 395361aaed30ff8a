//! Proving that the constraints of one network imply those of the other, one goal at a time.

use bnfix_network::{State, Stop};

use super::pair::Pair;
use super::prover::Prover;
use crate::Error;
use crate::kernel::Constraint;

/// A fixed point of network `given` that breaks one of `goals` in the other network.
pub(super) fn counterexample(
    pair: &Pair,
    given: usize,
    goals: &[Constraint],
    stop: &Stop,
) -> Result<Option<State>, Error> {
    let mut prover = None;
    for &goal in goals {
        let prover = prover.get_or_insert_with(|| Prover::whole(pair, given, stop));
        let sides = pair.sides(1 - given, goal);
        if prover.can_differ(sides)? {
            return Ok(Some(prover.sat.state(pair.graph.len())));
        }
        prover.assume(sides);
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use bnfix_testkit::{brute_force, random_network};

    use super::*;

    #[test]
    fn a_counterexample_is_found_exactly_when_there_is_one() {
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
