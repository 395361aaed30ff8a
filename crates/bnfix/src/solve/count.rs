//! Counting, and the strongest check of a count that stays interactive.

use std::borrow::Cow;

use bnfix_check::ListChecker;
use bnfix_check::internal::{Proved, Total, recount};
use bnfix_count::Stats;
use bnfix_network::Network;
use bnfix_work::trial;
use num_bigint::BigUint;

use super::chosen::Chosen;
use super::complete;
use super::pieces::Counting;
use super::policy::{self, Answerer};
use super::request::{Engine, ListRequest};
use super::shard::Shard;
use crate::base::{
    Algorithm, Aside, Error, Failure, Grade, Level, Options, Unit, expect_equal, tuning,
};
use crate::model::definition::Model;

/// An exact number, usually of fixed points.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Count {
    /// The number.
    pub value: BigUint,
    /// What was checked.
    pub level: Level,
    /// Why that is less than a proof, and what would help. The words may change between releases.
    pub shortfall: Option<&'static str>,
    /// What the counter did; all zero if the number comes from a list.
    pub stats: Stats,
    /// What found the number; none if the checker did.
    pub algorithm: Option<Algorithm>,
    /// What was counted.
    pub unit: Unit,
    /// For a rule of the checker to build on.
    pub(crate) proof: Aside<Option<Proved<Total>>>,
}

impl Count {
    pub(crate) fn new(value: BigUint, Grade { level, shortfall }: Grade) -> Self {
        let (stats, unit) = (Stats::default(), Unit::FixedPoints);
        Self { value, level, shortfall, stats, algorithm: None, unit, proof: Aside(None) }
    }

    /// The `value` that an engine found, which any `proof` has to confirm. Without one it gets `grade`.
    pub(crate) fn checked(
        value: BigUint,
        proof: Option<Proved<Total>>,
        grade: Grade,
    ) -> Result<Self, Error> {
        proof.iter().try_for_each(|proof| expect_equal("the count", &value, proof.0.clone()))?;
        let count = Self::new(value, grade.unless(proof.as_ref()));
        Ok(Self { proof: Aside(proof), ..count })
    }

    pub(crate) fn proof(&self) -> Option<&Proved<Total>> {
        self.proof.0.as_ref()
    }

    pub(crate) fn of(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    pub(crate) fn grade(&self) -> Grade {
        Grade { level: self.level, shortfall: self.shortfall }
    }

    pub(crate) fn by(self, algorithm: Algorithm) -> Self {
        Self { algorithm: Some(algorithm), ..self }
    }

    pub(crate) fn in_pieces(self, counting: &Counting<'_>) -> Self {
        Self { stats: counting.stats(), ..self }.by(counting.algorithm())
    }
}

/// Runs `count`, whose bounds the progress of `options` shows until it has a result. The counts that
/// other queries make on the way show none, since those are not the bounds of the query.
pub(crate) fn watched<T>(
    network: &Network,
    shard: Option<Shard>,
    options: &Options,
    count: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    let is_shard = shard.is_some_and(|shard| shard.count() > 1);
    options.progress.start_covering(BigUint::from(1u8) << network.len(), is_shard);
    count().inspect(|_| options.progress.stop_covering())
}

/// A count that is either done, or for the counter to finish in pieces.
pub(crate) enum Begun<'a> {
    Done(Count),
    Pieces(Box<Counting<'a>>),
}

impl Begun<'_> {
    pub(crate) fn finish(self, options: &Options) -> Result<Count, Error> {
        match self {
            Self::Done(count) => Ok(count),
            Self::Pieces(counting) => counting.into_count(options),
        }
    }
}

/// The count of `network`, which is that of `model` or of one of its mutants.
pub(crate) fn count(model: &Model, network: &Network, options: &Options) -> Result<Count, Error> {
    start(policy::answerer(model, network, false, options)?, network, options)?.finish(options)
}

/// Starts the count of `model` by `engine`. The counter `has_pieces` if an earlier run has left a journal.
pub(crate) fn begin<'a>(
    model: &'a Model,
    engine: Engine,
    has_pieces: bool,
    options: &Options,
) -> Result<Begun<'a>, Error> {
    let (network, request) = (model.network(), ListRequest::default().with_engine(engine));
    Ok(match engine {
        Engine::Auto => {
            start(policy::answerer(model, network, has_pieces, options)?, network, options)?
        }
        Engine::Graph => {
            Begun::Pieces(Box::new(Counting::new(Cow::Borrowed(network), None, options)?))
        }
        _ => Begun::Done(by_listing(
            &policy::choose(model, &request, options)?,
            network,
            None,
            options,
        )?),
    })
}

/// The count of `model`, if that is quick.
pub(crate) fn if_quick(model: &Model, options: &Options) -> Result<Option<Count>, Error> {
    let finish = |answerer| start(answerer, model.network(), options)?.finish(options);
    policy::quick_answerer(model, options)?.map(finish).transpose()
}

fn start<'a>(
    answerer: Answerer<'_>,
    network: &'a Network,
    options: &Options,
) -> Result<Begun<'a>, Error> {
    Ok(match answerer {
        Answerer::Counter(job) => {
            Begun::Pieces(Box::new(Counting::of_job(Cow::Borrowed(network), *job, None, options)?))
        }
        Answerer::Engine(chosen) => Begun::Done(by_listing(&chosen, network, None, options)?),
    })
}

/// No point is reported, so where the checker can count for itself it needs to see none.
/// The first points beyond a `claim` refute it, since the rest may be too many to list.
pub(crate) fn by_listing(
    chosen: &Chosen<'_>,
    network: &Network,
    claim: Option<&BigUint>,
    options: &Options,
) -> Result<Count, Error> {
    let mut proof = None;
    if options.verify {
        options.progress.enter("proving the count");
        proof = complete::exhaustively(chosen, network, options)?;
    }
    let is_listed = options.verify && proof.is_none();
    let mut checker = is_listed.then(|| ListChecker::new(network, &options.for_checker()));

    options.progress.enter("counting");
    if let Some(planned) = chosen.planned() {
        options.progress.cover(|coverage| coverage.upper = BigUint::from(1u8) << planned.size());
    }
    let (mut failure, mut rows) = (Failure::<Error>::new(), 0u64);
    let ran = chosen.run(network, None, None, options, &mut |points| {
        rows += points.len() as u64;
        options.progress.cover(|coverage| coverage.lower = rows.into());
        if let Some(claim) = claim.filter(|&claim| *claim < rows.into()) {
            return failure.watch(expect_equal("the count", claim, rows.into()));
        }
        failure.watch(checker.as_mut().map_or(Ok(()), |checker| checker.validate(points)))
    });
    failure.or(ran)?;
    if let Some(checker) = checker {
        options.progress.enter("proving the list");
        let total = || complete::total(rows, chosen, network, options);
        proof = Some(checker.prove_total(chosen.lemmas(), total)?);
    }
    Ok(Count::checked(rows.into(), proof, Grade::UNCHECKED)?.by(chosen.algorithm()))
}

pub(crate) fn by_counter(network: &Network, options: &Options) -> Result<Count, Error> {
    Counting::new(Cow::Borrowed(network), None, options)?.into_count(options)
}

impl Counting<'_> {
    pub(super) fn into_count(mut self, options: &Options) -> Result<Count, Error> {
        self.run(None, options)?;
        self.finish(options)
    }

    /// The count, once nothing is pending. If the proof of a piece outgrew its memory, a whole count
    /// gets what check it can, and a shard none.
    pub fn finish(&self, options: &Options) -> Result<Count, Error> {
        let (value, share) = self.total(options)?;
        if options.verify && share.is_none() && self.shard().count() == 1 {
            return Ok(check_afresh(self.network(), value, options)?.in_pieces(self));
        }
        let grade = Grade::TOO_LARGE.if_checked(options).unless(share.as_ref());
        Ok(Count::checked(value, share.and_then(|share| share.total()), grade)?.in_pieces(self))
    }
}

/// Checks `total` by the routes that need no record of the counter's search.
fn check_afresh(network: &Network, total: BigUint, options: &Options) -> Result<Count, Error> {
    let limits = options.for_checker();
    let mut proof = if trial::allows("recount") { recount::prove(network, &limits)? } else { None };
    if proof.is_none() && total <= tuning::POINTS_TO_LIST.into() && trial::allows("count-by-list") {
        proof =
            by_listing(&Chosen::Search(None), network, Some(&total), &options.unwatched())?.proof.0;
    }
    if proof.is_some() {
        return Count::checked(total, proof, Grade::UNCHECKED);
    }
    options.progress.enter("sampling the count");
    let counter =
        |cube: &_| Ok::<_, Error>(bnfix_count::count(cube, &options.for_counter(None))?.count);
    let spots = bnfix_check::spot_check(network, &total, 0, &limits, counter)?;
    Ok(Count::new(total, if spots.cubes == 0 { Grade::TOO_LARGE } else { Grade::SPOT_CHECKED }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;
    use crate::model::definition::inputs;

    #[test]
    fn without_a_trace_few_points_are_proved_and_many_are_sampled() {
        for (len, level) in [(5, Level::Proved), (40, Level::Sampled)] {
            let (model, options) = (inputs(len), Options::default());
            let check = |total: u64| check_afresh(model.network(), total.into(), &options);
            assert_eq!(check(1 << len).unwrap().level, level);
            assert_eq!(check(33).unwrap_err().kind(), ErrorKind::Disagreement);
        }
    }

    #[test]
    fn a_trace_that_outgrows_its_memory_claims_no_proof() {
        let (network, options) = (bnfix_testkit::grid(7, 7), Options::default());
        let roomy = by_counter(&network, &options).unwrap();
        let cramped = by_counter(&network, &options.with_max_memory(16)).unwrap();
        assert_eq!((roomy.level, cramped.level), (Level::Proved, Level::Sampled));
        assert_eq!(roomy.value, cramped.value);
    }
}
