//! Exactly uniform samples: each decision takes an arm with that arm's share of its count.

use num_bigint::BigUint;
use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::DecisionGraph;
use super::complete::{Completer, Partial};
use super::record::RecordedDecision;
use crate::{Error, Options, Sink};

/// Random bits that nearly always settle a decision.
const BITS: u32 = 32;

impl DecisionGraph {
    /// Sends `n` independent, exactly uniform fixed points to `sink`; none if there are none. The
    /// same `seed` gives the same points, and a larger `n` extends them.
    ///
    /// # Errors
    /// If the run is stopped.
    pub fn sample(
        &self,
        n: u64,
        seed: u64,
        options: &Options,
        sink: Sink<'_>,
    ) -> Result<(), Error> {
        let record = &self.record;
        if record.root.count.is_zero() {
            return Ok(());
        }
        let thresholds: Vec<u64> = record.decisions.iter().map(threshold).collect();
        let root = Partial::new(self);
        let produce = |first: u128, count: usize, completer: &mut Completer| {
            let mut rng = ChaCha8Rng::seed_from_u64(seed);
            rng.set_stream(first as u64);
            let (mut partial, mut pending) = (root.clone(), Vec::new());
            (0..count).try_for_each(|_| {
                partial.reset_to(&root);
                let mut arm = &record.root;
                loop {
                    for inputs in record.free(arm).chunks(32) {
                        let bits = rng.next_u32();
                        for (bit, input) in inputs.iter().enumerate() {
                            partial.set(input.var(), bits >> bit & 1 == 1);
                        }
                    }
                    record.parts(arm).iter().for_each(|&part| pending.push(part as usize));
                    let Some(index) = pending.pop() else { break };
                    let decision = &record.decisions[index];
                    arm = &decision.arms
                        [usize::from(takes_second(decision, thresholds[index], &mut rng))];
                    partial.apply(record.forced(arm));
                }
                completer.push(&partial)
            })
        };
        self.stream(n.into(), options, produce, sink)
    }
}

/// The first arm's share, in units of `2^-BITS`, rounded down.
fn threshold(decision: &RecordedDecision) -> u64 {
    let share = (&*decision.arms[0].count.big() << BITS) / &*decision.count.big();
    u64::try_from(share).expect("a share is at most 1")
}

/// Compares a uniform real number with the first arm's share. Its first bits decide, unless they
/// equal `threshold`; then the remainder of the division does.
fn takes_second(decision: &RecordedDecision, threshold: u64, rng: &mut impl RngCore) -> bool {
    let draw = u64::from(rng.next_u32());
    if draw != threshold {
        return draw > threshold;
    }
    let total = decision.count.big();
    below(&total, rng) >= (&*decision.arms[0].count.big() << BITS) % &*total
}

/// A uniform number below `bound`, by rejection.
fn below(bound: &BigUint, rng: &mut impl RngCore) -> BigUint {
    let words = bound.bits().div_ceil(32);
    loop {
        let draw = BigUint::new((0..words).map(|_| rng.next_u32()).collect())
            >> (32 * words - bound.bits());
        if draw < *bound {
            return draw;
        }
    }
}

#[cfg(test)]
mod tests {
    use bnfix_network::NodeId;

    use super::*;
    use crate::dnnf::DnnfArm;

    /// Gives one chosen word, and then random ones.
    struct Primed(Option<u32>, ChaCha8Rng);

    impl RngCore for Primed {
        fn next_u32(&mut self) -> u32 {
            self.0.take().unwrap_or_else(|| self.1.next_u32())
        }
        fn next_u64(&mut self) -> u64 {
            self.1.next_u64()
        }
        fn fill_bytes(&mut self, bytes: &mut [u8]) {
            self.1.fill_bytes(bytes);
        }
    }

    #[test]
    fn a_tie_is_settled_by_the_remainder() {
        // 2^32 / 3 leaves a third, so a tie must go to the first arm one time in three.
        let arms = [1u128, 2].map(|count| DnnfArm::bare(count.into()));
        let decision = RecordedDecision { on: NodeId::new(1), arms, count: 3u128.into() };
        let tie = threshold(&decision);
        let primed = |seed| Primed(Some(tie as u32), ChaCha8Rng::seed_from_u64(seed));
        let first =
            (0..3000).filter(|&seed| !takes_second(&decision, tie, &mut primed(seed))).count();
        assert!((900..1100).contains(&first), "{first}");
    }
}
