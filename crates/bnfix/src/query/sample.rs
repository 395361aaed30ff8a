//! Uniform samples of the fixed points.

use std::ops::ControlFlow;

use bnfix_enumerate::Sink;
use bnfix_network::States;
use num_bigint::BigUint;
use rand::SeedableRng;
use rand::distr::{Distribution, Uniform};
use rand_chacha::ChaCha8Rng;

use crate::base::{Algorithm, End, Error, Grade, Options, Outcome, expect_equal};
use crate::model::definition::Model;
use crate::solve::dnnf::compile;
use crate::solve::{Few, ValidatingSink};

impl Model {
    /// Streams `size` fixed points to `sink`, drawn exactly uniformly and with replacement, each
    /// validated first. The same `seed` gives the same points. A model with no fixed point gives
    /// none, and the level is then that of its count.
    ///
    /// Running out of time or memory is no error: see [`Outcome::end`].
    ///
    /// # Errors
    /// If the checker disagrees.
    pub fn sample(
        &self,
        size: u64,
        seed: u64,
        options: &Options,
        mut sink: impl FnMut(&States) -> ControlFlow<()>,
    ) -> Result<Outcome, Error> {
        let mut validated = ValidatingSink::new(self, options, &mut sink);
        (validated.repeats, validated.grade) = (true, Grade::DRAWN.if_checked(options));
        let end = self.draw(size, seed, &mut validated);
        Ok(validated.outcome(end.or_else(End::from_error)?))
    }

    fn draw(&self, size: u64, seed: u64, validated: &mut ValidatingSink<'_>) -> Result<End, Error> {
        let (network, options) = (self.network(), validated.options);
        // Only what is drawn has to be validated.
        if let Some(few) = Few::by_policy(self, &options.clone().with_verify(false))? {
            validated.algorithm = Some(few.algorithm);
            if few.points().is_empty() {
                return self.confirm_none(validated);
            }
            options.progress.expect(Some(size));
            return validated
                .drain(None, |sink| draw_from(few.points(), size, seed, options, sink));
        }
        let dnnf = compile(network, options)?;
        validated.algorithm = Some(Algorithm::ComponentCaching);
        if *dnnf.count() == BigUint::ZERO {
            return self.confirm_none(validated);
        }
        options.progress.expect(Some(size));
        options.progress.enter("listing");
        let limits = options.for_counter(None);
        validated.drain(None, |sink| Ok(dnnf.sample(size, seed, &limits, sink)?))
    }

    fn confirm_none(&self, validated: &mut ValidatingSink<'_>) -> Result<End, Error> {
        let count = self.count_on_the_way(validated.options)?;
        validated.grade = count.grade();
        expect_equal("the count", &BigUint::ZERO, count.value).map(|()| End::Complete)
    }
}

fn draw_from(
    points: &States,
    size: u64,
    seed: u64,
    options: &Options,
    sink: Sink<'_>,
) -> Result<(), Error> {
    const BLOCK: u64 = 1 << 12;
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let positions = Uniform::new(0, points.len() as u64).expect("there is a point");
    for first in (0..size).step_by(BLOCK as usize) {
        options.stop.check()?;
        let mut block = States::new(points.width());
        for _ in 0..BLOCK.min(size - first) {
            block.push(points.get(positions.sample(&mut rng) as usize).expect("within the list"));
        }
        if sink(&block).is_break() {
            break;
        }
    }
    Ok(())
}
