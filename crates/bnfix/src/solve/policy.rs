//! Which engine lists a model. Every choice rests on counted work, never on time, threads or
//! whether the result is checked, so the same request always gives the same rows in the same order.

use bnfix_network::Network;
use bnfix_pfvs::Plan;

use super::chosen::Chosen;
use super::count::{compile, compile_within};
use super::request::{Engine, ListRequest};
use crate::base::error::Error;
use crate::base::options::Options;
use crate::base::tuning;
use crate::model::definition::Model;

pub(crate) fn choose<'a>(
    model: &'a Model,
    request: &'a ListRequest,
    options: &Options,
) -> Result<Chosen<'a>, Error> {
    let network = model.network();
    let plan = || request.plan.as_ref().map_or_else(|| model.plan(options), Ok);
    Ok(match (request.engine, &request.plan) {
        (Engine::Graph, Some(_)) => {
            return Err(Error::Request("the graph engine follows no P or F".to_owned()));
        }
        (Engine::Graph, None) => Chosen::Dnnf(Box::new(compile(network, options)?)),
        (Engine::Search, _) => Chosen::Search(Some(plan()?)),
        (Engine::Sweep, _) => Chosen::Sweep(plan()?),
        (Engine::Basic, _) => Chosen::Basic(plan()?),
        (Engine::Auto, Some(plan)) => by_plan(network, plan),
        (Engine::Auto, None) if wants_few(network, request) => Chosen::Search(None),
        (Engine::Auto, None) => match compile_within(network, graph_work(request), options)? {
            Some(dnnf) => Chosen::Dnnf(Box::new(dnnf)),
            None if request.limit.is_some() && request.shard.is_none() => Chosen::Search(None),
            None => by_plan(network, plan()?),
        },
    })
}

/// Whether `search` would have all the rows before the counter had even prepared the network.
fn wants_few(network: &Network, request: &ListRequest) -> bool {
    let nodes = network.node_count();
    let is_few = request.limit.is_some_and(|rows| rows < tuning::ROWS_PER_NODE * nodes as u64);
    is_few && nodes > tuning::SMALL_NODES && request.shard.is_none()
}

/// The work that a decision-DNNF may cost, before the points are sought another way.
fn graph_work(request: &ListRequest) -> u64 {
    match request.limit {
        _ if request.shard.is_some() => tuning::SHARD_WORK,
        Some(rows) => {
            let of_rows = rows.saturating_mul(tuning::LIMITED_WORK_PER_ROW);
            of_rows.saturating_add(tuning::LIMITED_WORK).min(tuning::GRAPH_WORK)
        }
        None => tuning::GRAPH_WORK,
    }
}

fn by_plan<'a>(network: &Network, plan: &'a Plan) -> Chosen<'a> {
    let work = (network.node_count() as u128) << plan.pfvs().len().min(64);
    if work <= tuning::SWEEP_WORK { Chosen::Sweep(plan) } else { Chosen::Search(Some(plan)) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::definition::inputs;

    #[test]
    fn auto_follows_its_decision_table() {
        let options = Options::default();
        let (small, large) = (inputs(10), inputs(400));
        let all = ListRequest::default;
        let own_plan =
            |model: &Model| ListRequest { plan: model.plan(&options).ok().cloned(), ..all() };
        for (model, request, engine) in [
            (&small, all(), Engine::Graph),
            (&small, all().with_limit(1), Engine::Graph),
            (&large, all().with_limit(1), Engine::Search),
            (&large, all().with_limit(1 << 20), Engine::Graph),
            (&large, all().with_limit(1).with_shard("1/2".parse().unwrap()), Engine::Graph),
            (&small, own_plan(&small), Engine::Sweep),
            (&large, own_plan(&large), Engine::Search),
        ] {
            assert_eq!(choose(model, &request, &options).unwrap().engine(), engine, "{request:?}");
        }
    }
}
