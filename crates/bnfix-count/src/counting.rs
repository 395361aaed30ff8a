//! Counting a network, with or without keeping the search.

use bnfix_circuit::{Circuit, Rules};
use bnfix_network::Network;
use num_bigint::BigUint;

use crate::{DecisionGraph, Error, Options, Stats, search};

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
    let circuit = Circuit::new(&prepare(network, options)?);
    let (count, stats) = search::count(&circuit, options)?;
    Ok(Counted { count: count.into(), stats })
}

/// Counts on one thread and keeps the search. The graph depends only on `network` and
/// [`Options::techniques`].
///
/// # Errors
/// If the run is stopped or passes its work limit, or the graph outgrows [`Options::max_memory`].
pub fn compile(network: &Network, options: &Options) -> Result<DecisionGraph, Error> {
    let rules = prepare(network, options)?;
    let (record, stats) = search::compile(&Circuit::new(&rules), &[], options)?;
    Ok(DecisionGraph::new(rules, record, stats))
}

/// The result of [`compile_or_count`].
#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum Compiled {
    Graph(Box<DecisionGraph>),
    Count(Counted),
}

/// [`compile`], or if that passes its limit of work or memory, [`count`] with no limit of work. The
/// count starts from the rules that were rewritten and the components that were solved.
#[doc(hidden)]
pub fn compile_or_count(network: &Network, options: &Options) -> Result<Compiled, Error> {
    let rules = prepare(network, options)?;
    let circuit = Circuit::new(&rules);
    let leftover = match search::compile_with_leftover(&circuit, &[], options) {
        (Ok((dnnf, stats)), _) => {
            return Ok(Compiled::Graph(Box::new(DecisionGraph::new(rules, dnnf, stats))));
        }
        (Err(Error::WorkLimit), leftover) => leftover,
        (Err(Error::Memory), _) => None,
        (Err(error), _) => return Err(error),
    };
    let unlimited = Options { work_limit: None, ..options.clone() };
    let (count, stats) = search::count_from(leftover, &circuit, &unlimited)?;
    Ok(Compiled::Count(Counted { count: count.into(), stats }))
}

pub(crate) fn prepare(network: &Network, options: &Options) -> Result<Rules, Error> {
    options.stop.check()?;
    Ok(match options.techniques.simplify {
        true => Rules::with_same_fixed_points(network, &options.stop)?,
        false => Rules::new(network),
    })
}
