//! Counting a network, with or without keeping the search.

use bnfix_circuit::{Circuit, Rules};
use bnfix_network::Network;
use bnfix_proof::Rewriting;
use num_bigint::BigUint;

use crate::job::{Job, Piece};
use crate::options::prepare;
use crate::{DecisionGraph, Error, Options, Stats, caching};

/// The result of [`count`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counted {
    /// The exact number of fixed points.
    pub count: BigUint,
    /// What the search did. With several threads, this varies from run to run.
    pub stats: Stats,
}

/// Counts the fixed points of `network`, on all of [`Options::threads`].
///
/// # Errors
/// If the run is stopped or passes its work limit.
pub fn count(network: &Network, options: &Options) -> Result<Counted, Error> {
    let job = Job::plan(network, false, options)?;
    let count = job.total(vec![Piece::WHOLE], options)?;
    Ok(Counted { count, stats: job.stats() })
}

/// Counts on one thread and keeps the search. The graph depends only on `network` and
/// [`Options::techniques`].
///
/// # Errors
/// If the run is stopped or passes its work limit, or the graph outgrows [`Options::max_memory`].
pub fn compile(network: &Network, options: &Options) -> Result<DecisionGraph, Error> {
    let rules = prepare(network, options)?;
    let (record, stats) = caching::compile(&Circuit::new(&rules), &[], options)?;
    Ok(DecisionGraph::new(rules, record, stats))
}

/// The rewriting of `network` that its mutants can share.
pub fn shared_rewriting(network: &Network, options: &Options) -> Result<Rewriting, Error> {
    Ok(Rules::for_mutants(network, &options.stop)?)
}

/// `network` with its verbose rules spelled anew, each as the same function, and with one Boolean
/// species for each variable.
pub fn respelled(network: &Network, options: &Options) -> Result<Network, Error> {
    Ok(Rules::new(network).shrink(&options.stop)?.to_network())
}
