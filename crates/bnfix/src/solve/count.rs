//! Counting, and the strongest check of a count that stays interactive.

use std::borrow::Cow;
use std::ops::ControlFlow;

use bnfix_check::ListChecker;
use bnfix_count::{DecisionGraph, Stats};
use bnfix_network::Network;
use num_bigint::BigUint;

use super::chosen::Chosen;
use super::complete;
use super::dnnf::{budget, proof};
use super::pieces::Counting;
use super::policy::{self, Answerer};
use super::shard::Shard;
use crate::base::algorithm::Algorithm;
use crate::base::error::{Error, expect_equal};
use crate::base::flow::Failure;
use crate::base::grade::Grade;
use crate::base::options::Options;
use crate::base::outcome::Level;
use crate::base::tuning;
use crate::base::unit::Unit;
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
}

impl Count {
    pub(crate) fn new(value: BigUint, Grade { level, shortfall }: Grade) -> Self {
        let (stats, unit) = (Stats::default(), Unit::FixedPoints);
        Self { value, level, shortfall, stats, algorithm: None, unit }
    }

    pub(crate) fn grade(&self) -> Grade {
        Grade { level: self.level, shortfall: self.shortfall }
    }

    pub(crate) fn by(self, algorithm: Algorithm) -> Self {
        Self { algorithm: Some(algorithm), ..self }
    }

    fn of_dnnf(dnnf: &DecisionGraph, grade: Grade) -> Self {
        Self { stats: dnnf.stats(), ..Self::new(dnnf.count().clone(), grade) }
            .by(Algorithm::ComponentCaching)
    }

    pub(crate) fn of_pieces(counting: &Counting<'_>, value: BigUint, grade: Grade) -> Self {
        Self { stats: counting.stats(), ..Self::new(value, grade) }.by(counting.algorithm())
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

/// The count of `network`, which is that of `model` or of one of its mutants.
pub(crate) fn count(model: &Model, network: &Network, options: &Options) -> Result<Count, Error> {
    without_counter(model, network, options)?.map_or_else(|| by_counter(network, options), Ok)
}

/// [`count`], unless the policy leaves it to the counter untried.
pub(crate) fn without_counter(
    model: &Model,
    network: &Network,
    options: &Options,
) -> Result<Option<Count>, Error> {
    match policy::answerer(model, network, options)? {
        Answerer::Counter(None) => Ok(None),
        Answerer::Counter(Some(job)) => {
            Counting::of_job(Cow::Borrowed(network), *job, None, options)?
                .into_count(options)
                .map(Some)
        }
        Answerer::Engine(chosen) => by_listing(&chosen, network, options).map(Some),
    }
}

/// No point is reported, so where the checker can count for itself it needs to see none.
pub(crate) fn by_listing(
    chosen: &Chosen<'_>,
    network: &Network,
    options: &Options,
) -> Result<Count, Error> {
    let limits = options.for_checker();
    let mut checked = None;
    if let Some(fvs) = complete::exhaustive_hint(chosen).filter(|_| options.verify) {
        options.progress.enter("proving the count");
        checked = bnfix_check::count_exhaustively(network, fvs, &limits)?;
    }
    let mut checker =
        (options.verify && checked.is_none()).then(|| ListChecker::new(network, &limits));

    options.progress.enter("counting");
    if let Some(planned) = chosen.planned() {
        options.progress.cover(|coverage| coverage.upper = BigUint::from(1u8) << planned.size());
    }
    let (mut failure, mut rows) = (Failure::<Error>::new(), 0u64);
    let ran = chosen.run(network, None, None, options, &mut |points| {
        rows += points.len() as u64;
        options.progress.cover(|coverage| coverage.lower = rows.into());
        failure.watch(checker.as_mut().map_or(Ok(()), |checker| Ok(checker.validate(points)?)))
    });
    failure.or(ran)?;
    if let Some(checker) = checker {
        checked = Some(complete::prove(checker, rows, chosen, network, options)?);
    }
    let mut grade = Grade::UNCHECKED;
    if let Some(checked) = checked {
        expect_equal("the count", &rows.into(), checked.into())?;
        grade = Grade::PROVED;
    }
    Ok(Count::new(rows.into(), grade).by(chosen.algorithm()))
}

pub(crate) fn by_counter(network: &Network, options: &Options) -> Result<Count, Error> {
    Counting::new(Cow::Borrowed(network), None, options)?.into_count(options)
}

impl Counting<'_> {
    fn into_count(mut self, options: &Options) -> Result<Count, Error> {
        self.run(None, options)?;
        self.finish(options)
    }

    /// The count, once nothing is pending. If a piece could not be proved, the whole gets what check
    /// it can; a shard then has none.
    ///
    /// # Errors
    /// If a piece is missing, if the checker disagrees, or if stopped.
    pub fn finish(&self, options: &Options) -> Result<Count, Error> {
        let (value, level) = self.total(options)?;
        let mut grade = Grade::of_count(level, options);
        if level != Level::Proved && self.shard().count() == 1 {
            grade = check_without_proof(self.network(), &value, options)?;
        }
        Ok(Count::of_pieces(self, value, grade))
    }
}

/// The count of `dnnf`, checked as far as `options` ask and the budget allows.
pub(crate) fn check(
    network: &Network,
    dnnf: &DecisionGraph,
    options: &Options,
) -> Result<Count, Error> {
    if let Some(count) = replay(network, dnnf, options)? {
        return Ok(count);
    }
    Ok(Count::of_dnnf(dnnf, check_without_proof(network, dnnf.count(), options)?))
}

/// The count of `dnnf` once proved, unless `options` or the budget rule that out.
pub(crate) fn replay(
    network: &Network,
    dnnf: &DecisionGraph,
    options: &Options,
) -> Result<Option<Count>, Error> {
    if !options.verify || dnnf.stats().work > budget(network, tuning::PROOF_WORK) {
        return Ok(None);
    }
    options.progress.enter("proving the count");
    let checked = bnfix_check::check_count(network, &proof(dnnf), &options.for_checker())?;
    expect_equal("the count", dnnf.count(), checked)?;
    Ok(Some(Count::of_dnnf(dnnf, Grade::PROVED)))
}

fn check_without_proof(
    network: &Network,
    total: &BigUint,
    options: &Options,
) -> Result<Grade, Error> {
    if !options.verify {
        return Ok(Grade::UNCHECKED);
    }
    options.progress.enter("proving the count");
    if let Some(recounted) = bnfix_check::recount(network, &options.for_checker())? {
        expect_equal("the count", total, recounted)?;
        return Ok(Grade::PROVED);
    }
    if *total <= tuning::POINTS_TO_LIST.into() {
        options.progress.enter("proving the list");
        expect_equal("the count", total, prove_by_listing(network, options)?.into())?;
        return Ok(Grade::PROVED);
    }
    options.progress.enter("sampling the count");
    let limits = options.for_counter(None);
    let counter = |cube: &Network| Ok::<_, Error>(bnfix_count::count(cube, &limits)?.count);
    let spots = bnfix_check::spot_check(network, total, 0, &options.for_checker(), counter)?;
    Ok(if spots.cubes == 0 { Grade::TOO_LARGE } else { Grade::SPOT_CHECKED })
}

/// The number of fixed points; or, if they are not few after all, how many were validated.
fn prove_by_listing(network: &Network, options: &Options) -> Result<u64, Error> {
    let mut checker = ListChecker::new(network, &options.for_checker());
    let (mut failure, mut listed) = (Failure::<Error>::new(), 0);
    let end = bnfix_enumerate::search(network, None, &options.for_engine(), &mut |points| {
        failure.watch(checker.validate(points).map_err(Error::from))?;
        listed += points.len();
        if listed > tuning::POINTS_TO_LIST as usize {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    Ok(match failure.or(end)? {
        bnfix_enumerate::End::Broken => checker.prove_distinct()?,
        bnfix_enumerate::End::Exhausted => checker.prove_complete()?,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;
    use crate::model::definition::inputs;
    use crate::solve::dnnf::compile;

    #[test]
    fn without_a_graph_few_points_are_proved_and_many_are_sampled() {
        for (len, level) in [(5, Level::Proved), (40, Level::Sampled)] {
            let (model, options) = (inputs(len), Options::default());
            let check = |total: u64| check_without_proof(model.network(), &total.into(), &options);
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

    #[test]
    fn the_graph_of_another_network_is_refused() {
        let options = Options::default();
        let other = inputs(3).with_filter("x0").unwrap();
        let dnnf = compile(other.network(), &options).unwrap();
        let error = check(inputs(3).network(), &dnnf, &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Disagreement);
    }
}
