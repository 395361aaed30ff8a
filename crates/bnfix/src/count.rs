//! Counting, and the strongest check of a count that stays interactive.

use std::io::Write;
use std::ops::ControlFlow;

use bnfix_check::{CountProof, Decision, ListChecker};
use bnfix_count::{Arm, DecisionGraph, Stats};
use bnfix_network::Network;
use num_bigint::BigUint;

use crate::error::expect_equal;
use crate::source::{break_with, flow};
use crate::{Error, Level, Model, Options};

/// The checker replays a search that took up to this much of the counter's work.
const PROOF_WORK: u64 = 30_000_000;
/// Work for each node that no budget grudges, so that a large but easy model is not a hard one.
const WORK_PER_NODE: u64 = 30;
/// Up to this many points, a count that is too hard to replay is proved by listing.
const FEW_POINTS: u32 = 100_000;

/// The exact number of fixed points.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Count {
    /// The number.
    pub value: BigUint,
    /// What was checked.
    pub level: Level,
    /// What the counter did; all zero if the number comes from a list.
    pub stats: Stats,
}

impl Count {
    pub(crate) fn new(value: BigUint, level: Level) -> Self {
        Self { value, level, stats: Stats::default() }
    }
}

impl Model {
    /// Counts the fixed points. The count is proved where that is cheap, and otherwise sampled.
    ///
    /// # Errors
    /// If stopped, or if the checker disagrees.
    pub fn count(&self, options: &Options) -> Result<Count, Error> {
        count(self.network(), options)
    }

    /// Counts the fixed points, proves the count at any cost, and writes the proof to `certificate`.
    ///
    /// # Errors
    /// As for [`Self::count`]; if the proof outgrows [`Options::max_memory`]; if writing fails.
    pub fn certify_count(
        &self,
        certificate: impl Write,
        options: &Options,
    ) -> Result<Count, Error> {
        let graph = compile(self.network(), options)?;
        options.progress.enter("proving the count");
        let (proof, limits) = (proof(&graph), options.for_checker());
        let checked = bnfix_check::certify_count(
            self.network(),
            &proof,
            &self.settings,
            certificate,
            &limits,
        );
        proved(&graph, checked?)
    }
}

pub(crate) fn count(network: &Network, options: &Options) -> Result<Count, Error> {
    if options.verify
        && let Some(graph) = compile_within(network, PROOF_WORK, options)?
    {
        return check(network, &graph, options);
    }
    options.progress.enter("counting");
    let counted = bnfix_count::count(network, &options.for_counter(None))?;
    let level = check_without_graph(network, &counted.count, options)?;
    Ok(Count { value: counted.count, level, stats: counted.stats })
}

pub(crate) fn compile(network: &Network, options: &Options) -> Result<DecisionGraph, Error> {
    options.progress.enter("counting");
    Ok(bnfix_count::compile(network, &options.for_counter(None))?)
}

/// The decision graph, unless it takes more than `work` or than the memory allowed.
pub(crate) fn compile_within(
    network: &Network,
    work: u64,
    options: &Options,
) -> Result<Option<DecisionGraph>, Error> {
    options.progress.enter("counting");
    match bnfix_count::compile(network, &options.for_counter(Some(budget(network, work)))) {
        Ok(graph) => Ok(Some(graph)),
        Err(bnfix_count::Error::WorkLimit | bnfix_count::Error::Memory) => Ok(None),
        Err(error) => Err(error.into()),
    }
}

fn budget(network: &Network, work: u64) -> u64 {
    work + WORK_PER_NODE * network.node_count() as u64
}

/// The count of `graph`, checked as far as `options` ask and the budget allows.
pub(crate) fn check(
    network: &Network,
    graph: &DecisionGraph,
    options: &Options,
) -> Result<Count, Error> {
    if let Some(count) = replay(network, graph, options)? {
        return Ok(count);
    }
    let level = check_without_graph(network, graph.count(), options)?;
    Ok(Count { value: graph.count().clone(), level, stats: graph.stats() })
}

/// The count of `graph` once proved, unless `options` or the budget rule that out.
pub(crate) fn replay(
    network: &Network,
    graph: &DecisionGraph,
    options: &Options,
) -> Result<Option<Count>, Error> {
    if !options.verify || graph.stats().work > budget(network, PROOF_WORK) {
        return Ok(None);
    }
    options.progress.enter("proving the count");
    let checked = bnfix_check::check_count(network, &proof(graph), &options.for_checker())?;
    proved(graph, checked).map(Some)
}

fn proved(graph: &DecisionGraph, checked: BigUint) -> Result<Count, Error> {
    expect_equal("the count", graph.count(), checked)?;
    Ok(Count { value: graph.count().clone(), level: Level::Proved, stats: graph.stats() })
}

fn check_without_graph(
    network: &Network,
    total: &BigUint,
    options: &Options,
) -> Result<Level, Error> {
    if !options.verify {
        return Ok(Level::None);
    }
    options.progress.enter("proving the count");
    if let Some(recounted) = bnfix_check::recount(network, &options.for_checker())? {
        expect_equal("the count", total, recounted)?;
        return Ok(Level::Proved);
    }
    if *total <= FEW_POINTS.into() {
        options.progress.enter("proving the list");
        expect_equal("the count", total, prove_by_listing(network, options)?.into())?;
        return Ok(Level::Proved);
    }
    options.progress.enter("sampling the count");
    let limits = options.for_counter(None);
    let counter = |cube: &Network| Ok::<_, Error>(bnfix_count::count(cube, &limits)?.count);
    let spots = bnfix_check::spot_check(network, total, 0, &options.for_checker(), counter)?;
    Ok(if spots.cubes == 0 { Level::None } else { Level::Sampled })
}

/// The number of fixed points; or, if they are not few after all, how many were validated.
fn prove_by_listing(network: &Network, options: &Options) -> Result<u64, Error> {
    let mut checker = ListChecker::new(network, &options.for_checker());
    let (mut failure, mut listed) = (None, 0);
    let end = bnfix_enumerate::search(network, None, &options.for_engine(), &mut |points| {
        break_with(&mut failure, flow(checker.validate(points)))?;
        listed += points.len();
        if listed > FEW_POINTS as usize {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    })?;
    Ok(match (failure, end) {
        (Some(error), _) => return Err(error.into()),
        (None, bnfix_enumerate::End::Broken) => checker.prove_distinct()?,
        (None, _) => checker.prove_complete()?,
    })
}

/// The graph in the checker's own types: the two crates share no code.
fn proof(graph: &DecisionGraph) -> CountProof {
    let arm = |arm: Arm<'_>| match arm {
        Arm::Empty => bnfix_check::Arm::Empty,
        Arm::Split { implied, parts } => {
            bnfix_check::Arm::Split { implied: implied.to_vec(), parts: parts.to_vec() }
        }
    };
    let decisions =
        graph.decisions().map(|step| Decision { on: step.on, arms: step.arms.map(arm) });
    CountProof::new(graph.rewritten().clone(), arm(graph.root()), decisions.collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;
    use crate::model::inputs;

    #[test]
    fn without_a_graph_few_points_are_proved_and_many_are_sampled() {
        for (len, level) in [(5, Level::Proved), (40, Level::Sampled)] {
            let (model, options) = (inputs(len), Options::default());
            let check = |total: u64| check_without_graph(model.network(), &total.into(), &options);
            assert_eq!(check(1 << len).unwrap(), level);
            assert_eq!(check(33).unwrap_err().kind(), ErrorKind::Disagreement);
        }
    }

    #[test]
    fn the_graph_of_another_network_is_refused() {
        let options = Options::default();
        let other = inputs(3).with_filter("x0").unwrap();
        let graph = compile(other.network(), &options).unwrap();
        let error = check(inputs(3).network(), &graph, &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Disagreement);
    }
}
