//! The counter's search kept as a decision-DNNF.

use bnfix_count::DecisionGraph;
use bnfix_network::Network;

use crate::base::{Error, Options, tuning};

pub(crate) fn compile(network: &Network, options: &Options) -> Result<DecisionGraph, Error> {
    options.progress.enter("counting");
    Ok(bnfix_count::compile(network, &options.for_counter(None))?)
}

/// The decision-DNNF, unless it takes more than `work` or than the memory allowed.
pub(crate) fn compile_within(
    network: &Network,
    work: u64,
    options: &Options,
) -> Result<Option<DecisionGraph>, Error> {
    options.progress.enter("counting");
    match bnfix_count::compile(network, &options.for_counter(Some(budget(network, work)))) {
        Ok(dnnf) => Ok(Some(dnnf)),
        Err(bnfix_count::Error::WorkLimit | bnfix_count::Error::Memory) => Ok(None),
        Err(error) => Err(error.into()),
    }
}

/// `work`, and more for a large network.
pub(super) fn budget(network: &Network, work: u64) -> u64 {
    work.saturating_add(tuning::WORK_PER_NODE * network.node_count() as u64)
}
