//! Uniform samples of the fixed points.

use std::ops::ControlFlow;

use bnfix_network::States;
use num_bigint::BigUint;

use crate::base::error::Error;
use crate::base::options::Options;
use crate::base::outcome::{End, Outcome};
use crate::model::definition::Model;
use crate::solve::count;
use crate::solve::validate::ValidatingSink;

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
        validated.repeats = true;
        let drawn = count::compile(self.network(), options).and_then(|dnnf| {
            if *dnnf.count() == BigUint::ZERO {
                let level = count::check(self.network(), &dnnf, options)?.level;
                return Ok(Outcome { rows: 0, end: End::Complete, level });
            }
            options.progress.expect(Some(size));
            options.progress.enter("listing");
            let limits = options.for_counter(None);
            let end = validated.drain(None, |sink| Ok(dnnf.sample(size, seed, &limits, sink)?))?;
            Ok(validated.outcome(end))
        });
        drawn.or_else(|error| Ok(validated.outcome(End::from_error(error)?)))
    }
}
