//! How many perturbations leave a phenotype possible.
//!
//! # References
//!
//! - Kabir, Trinh, Pastva and Meel, *Scalable counting of minimal trap spaces and fixed points in Boolean
//!   networks* (CP 2025): the question, which is their problem C-FIX-3.

use std::ops::ControlFlow;

use bnfix_check::internal::witness::WitnessChecker;
use bnfix_enumerate::Witnesses;
use bnfix_network::{Network, VarId};
use num_bigint::BigUint;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::base::interval::{CONFIDENCE, clopper_pearson};
use crate::base::share::share;
use crate::base::text::unused;
use crate::base::{Algorithm, Error, Grade, Level, Options, Unit};
use crate::model::definition::Model;
use crate::solve::control::targets;
use crate::solve::{Count, Patterns};

/// The draws that share a stream of random numbers, and go to one thread. It is part of what a seed means.
const BLOCK: u64 = 256;

/// Which perturbations to ask about. A *perturbation* knocks out, over-expresses or leaves alone each of
/// some species. It *counts* if the model then has some fixed point that meets the phenotype.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RobustnessRequest {
    /// A condition, as for [`Model::with_filter`].
    pub phenotype: String,
    /// The species to perturb. By default, all that the phenotype does not name.
    pub only: Option<Vec<String>>,
}

impl RobustnessRequest {
    /// The request for `phenotype`, with all else at its default.
    pub fn new(phenotype: impl Into<String>) -> Self {
        Self { phenotype: phenotype.into(), only: None }
    }
}

/// The result of [`Model::robustness`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Robustness {
    /// The perturbations that count.
    pub count: Count,
    /// All perturbations: 3 to the power of the species.
    pub total: BigUint,
    /// The ratio of the two.
    pub share: f64,
}

/// The result of [`Model::estimate_robustness`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The perturbations that were drawn.
    pub draws: u64,
    /// How many of them count.
    pub hits: u64,
    /// The ratio of the two, which estimates [`Robustness::share`].
    pub share: f64,
    /// The exact binomial interval of Clopper and Pearson.
    pub interval: (f64, f64),
    /// The least chance that such an interval covers the true share.
    pub confidence: f64,
    /// The seed of the draws.
    pub seed: u64,
    /// All perturbations.
    pub total: BigUint,
    /// [`Level::Points`] if the answer for each draw was checked. No check makes an estimate exact.
    pub level: Level,
    /// Why that is less than a proof, and what would help.
    pub shortfall: Option<&'static str>,
    /// What decided each draw.
    pub algorithm: Algorithm,
}

/// The model with the phenotype as its filter, and two more variables for each species to perturb.
struct Perturbed {
    network: Network,
    /// Whether the species is held, and whether at its highest level. The second implies the first.
    switches: Vec<[VarId; 2]>,
}

impl Perturbed {
    fn new(model: &Model, request: &RobustnessRequest) -> Result<Self, Error> {
        let (own, mut builder) = (model.network(), model.network().to_builder());
        let condition = bnfix_formats::parse_condition(&mut builder, &request.phenotype)?;
        builder.add_filter(condition);
        let mut switches = Vec::new();
        for at in targets(model, (builder.network(), condition), &request.only, &None)? {
            let species = &own.species()[at];
            let pair = ["held", "high"].map(|word| {
                let name = unused(&format!("{} {word}", species.name()), |name| {
                    builder.find(name).is_some()
                });
                builder.add_variable(&name).expect("the name is unused")
            });
            let [held, high] = pair.map(|var| builder.expr(var));
            let is_high = builder.and(&[held, high]);
            builder.set_rule(pair[1], is_high);
            for var in species.variables() {
                let left_alone = builder.and(&[!held, own.rule(var)]);
                let rule = builder.or(&[is_high, left_alone]);
                builder.set_rule(var, rule);
            }
            switches.push(pair);
        }
        Ok(Self { network: builder.finish(), switches })
    }

    fn total(&self) -> BigUint {
        BigUint::from(3u8).pow(self.switches.len() as u32)
    }
}

impl Model {
    /// Counts the perturbations after which some fixed point meets the phenotype.
    ///
    /// # Errors
    /// If the request does not fit the model, if stopped or out of memory, or if the checker disagrees.
    pub fn robustness(
        &self,
        request: &RobustnessRequest,
        options: &Options,
    ) -> Result<Robustness, Error> {
        let perturbed = Perturbed::new(self, request)?;
        let (network, visible) = (&perturbed.network, perturbed.switches.as_flattened());
        options
            .progress
            .advise(Some("--estimate 10000 gives the share with an interval, in seconds"));
        let count =
            Patterns { network, visible, entries: &[] }.count(Unit::Perturbations, options)?;
        options.progress.advise(None);
        let total = perturbed.total();
        Ok(Robustness { share: share(&count.value, &total).unwrap_or_default(), count, total })
    }

    /// Estimates the share of [`Self::robustness`] from uniform `draws`, each of which is decided exactly.
    /// The same `seed` gives the same result.
    ///
    /// # Errors
    /// If the request does not fit the model or there is no draw, if stopped, or if the checker disagrees.
    pub fn estimate_robustness(
        &self,
        request: &RobustnessRequest,
        draws: u64,
        seed: u64,
        options: &Options,
    ) -> Result<Estimate, Error> {
        if draws == 0 {
            return Err(Error::Request("an estimate needs at least one draw".to_owned()));
        }
        let perturbed = &Perturbed::new(self, request)?;
        options.progress.enter("estimating");
        options.progress.expect(Some(draws));
        let witnesses = Witnesses::new(&perturbed.network, &options.stop)?;
        let worker = || {
            let mut find = witnesses.finder(&options.stop);
            let mut checker = WitnessChecker::new(&perturbed.network, &options.stop);
            move |block: u128| {
                let (mut rng, mut hits) = (ChaCha8Rng::seed_from_u64(seed), 0);
                rng.set_stream(block as u64);
                for _ in 0..BLOCK.min(draws - block as u64 * BLOCK) {
                    let mut draw = |&[held, high]: &[VarId; 2]| {
                        let way = rng.random_range(0..3u8);
                        [(held, way > 0), (high, way > 1)]
                    };
                    let cube: Vec<_> = perturbed.switches.iter().flat_map(&mut draw).collect();
                    let witness = find(&cube)?;
                    if options.verify {
                        checker.check(&cube, witness.as_ref().map(|state| state.view()))?;
                    }
                    hits += u64::from(witness.is_some());
                    options.progress.advance(1);
                }
                Ok::<u64, Error>(hits)
            }
        };
        let mut hits = 0;
        let add = |more: Result<u64, Error>| {
            more.map_or_else(ControlFlow::Break, |more| {
                hits += more;
                ControlFlow::Continue(())
            })
        };
        if let ControlFlow::Break(error) =
            bnfix_work::in_order(draws.div_ceil(BLOCK).into(), options.threads, worker, add)
        {
            return Err(error);
        }
        let Grade { level, shortfall } = Grade::ESTIMATE.if_checked(options);
        Ok(Estimate {
            draws,
            hits,
            share: hits as f64 / draws as f64,
            interval: clopper_pearson(hits, draws),
            confidence: CONFIDENCE,
            seed,
            total: perturbed.total(),
            level,
            shortfall,
            algorithm: Algorithm::ClauseLearning,
        })
    }
}
