//! Which algorithm answers a query. Every query asks here.
//!
//! | The network | Gets |
//! |---|---|
//! | Has many inputs, or very many variables | The counter |
//! | Has a small P | The paper's FixedPoint algorithm |
//! | Is *tangled*: many of its arcs have both signs | FixedPoint if that is quick, else the search |
//! | Otherwise | A short try of the counter; if that fails and P is moderate, as if it were tangled |
//!
//! A search that turns out to find many points gives way to the counter.
//!
//! Every choice rests on counted work, never on time, threads or whether the result is checked, so
//! the same request always gives the same rows in the same order.

use std::ops::ControlFlow;

use bnfix_count::internal::Job;
use bnfix_network::{Network, Sign, SignedGraph, States};
use bnfix_pfvs::Method;
use bnfix_work::trial;

use super::chosen::{Chosen, Planned};
use super::dnnf::{budget, compile, compile_within};
use super::request::{Engine, ListRequest};
use crate::base::{Error, Options, tuning};
use crate::model::definition::Model;

/// The engine for a list.
pub(crate) fn choose<'a>(
    model: &'a Model,
    request: &'a ListRequest,
    options: &Options,
) -> Result<Chosen<'a>, Error> {
    let network = model.network();
    let plan = || match &request.plan {
        Some(plan) => Ok(Planned { plan, method: None }),
        None => usual_plan(model, options),
    };
    Ok(match (request.engine, &request.plan) {
        (Engine::Graph, Some(_)) => {
            return Err(Error::Request("the graph engine follows no P or F".to_owned()));
        }
        (Engine::Graph, None) => Chosen::Dnnf(Box::new(compile(network, options)?)),
        (Engine::Search, _) => Chosen::Search(Some(plan()?)),
        (Engine::Sweep, _) => Chosen::Sweep(plan()?),
        (Engine::Basic, _) => Chosen::Basic(plan()?),
        (Engine::Auto, Some(_)) => by_plan(network, plan()?),
        (Engine::Auto, None) => automatic(model, request, options)?,
    })
}

fn automatic<'a>(
    model: &'a Model,
    request: &ListRequest,
    options: &Options,
) -> Result<Chosen<'a>, Error> {
    let network = model.network();
    let (is_shard, is_limited) = (request.shard.is_some(), request.limit.is_some());
    let mut tried = None;
    let try_counter = || {
        let work = trial::scaled("FIRST_TRY_WORK", tuning::FIRST_TRY_WORK);
        tried = compile_within(network, work, options)?;
        Ok(tried.is_some())
    };
    let chosen = match first_choice(model, options, try_counter)? {
        None => tried.map(|dnnf| Chosen::Dnnf(Box::new(dnnf))),
        // Every shard would repeat the whole search, which can take any time.
        Some(Chosen::Search(_)) if is_shard => None,
        // Under a limit, many points are no burden.
        Some(search @ Chosen::Search(_)) if !is_limited => {
            run_ahead(search, network, tuning::SEARCHED_POINTS, options)?
        }
        // Knowing the number of points gives equal shards, and tells whether a limit cuts any.
        Some(Chosen::Sweep(planned))
            if is_shard || is_limited && planned.size() <= tuning::SMALL_PFVS =>
        {
            run_ahead(Chosen::Sweep(planned), network, tuning::POINTS_IN_MEMORY, options)?
        }
        other => other,
    };
    if let Some(chosen) = chosen {
        return Ok(chosen);
    }
    if wants_few(network, request) {
        return Ok(Chosen::Search(None));
    }
    Ok(match compile_within(network, graph_work(request), options)? {
        Some(dnnf) => Chosen::Dnnf(Box::new(dnnf)),
        None if is_limited && !is_shard => Chosen::Search(None),
        None => by_plan(network, usual_plan(model, options)?),
    })
}

/// What answers a query that needs no list.
pub(crate) enum Answerer<'a> {
    /// The counter. If it was tried first, this is its job, which has the whole count.
    Counter(Option<Box<Job>>),
    Engine(Chosen<'a>),
}

/// What answers a query on `network`. That network is the one of `model`, or differs from it by a
/// filter or by rules replaced with constants or spelled anew, all of which keep a plan valid.
pub(crate) fn answerer<'a>(
    model: &'a Model,
    network: &Network,
    options: &Options,
) -> Result<Answerer<'a>, Error> {
    let mut tried = None;
    let try_counter = || {
        options.progress.enter("counting");
        let work = budget(network, trial::scaled("FIRST_TRY_WORK", tuning::FIRST_TRY_WORK));
        tried = Job::plan_if_easy(network, options.verify, work, &options.for_counter(None))?;
        Ok(tried.is_some())
    };
    let chosen = match first_choice(model, options, try_counter)? {
        Some(search @ Chosen::Search(_)) => {
            run_ahead(search, network, tuning::SEARCHED_POINTS, options)?
        }
        other => other,
    };
    Ok(chosen.map_or(Answerer::Counter(tried.map(Box::new)), Answerer::Engine))
}

/// An engine, or `None` for the counter. `try_counter` tells whether that finishes in a short try.
fn first_choice<'a>(
    model: &'a Model,
    options: &Options,
    try_counter: impl FnOnce() -> Result<bool, Error>,
) -> Result<Option<Chosen<'a>>, Error> {
    let own = model.network();
    let inputs = own.species().iter().filter(|species| species.is_input()).count();
    if inputs > tuning::SMALL_PFVS
        || own.node_count() > tuning::PLAN_NODES
        || own.len() > tuning::BEST_PLAN_VARIABLES
    {
        return Ok(None);
    }
    let mut planned =
        Planned { plan: model.min_order_plan(options)?, method: Some(Method::MinOrder) };
    let size = planned.size();
    if (tuning::SMALL_PFVS + 1..=tuning::SMALL_PFVS + tuning::MIN_ORDER_EXCESS).contains(&size) {
        planned = usual_plan(model, options)?;
    }
    if planned.size() <= tuning::SMALL_PFVS {
        return Ok(Some(Chosen::Sweep(planned)));
    }

    let graph = model.graph(options)?;
    if !is_tangled(graph) && (size > tuning::MODERATE_PFVS || try_counter()?) {
        return Ok(None);
    }
    if is_quick_to_sweep(graph, size - tuning::MIN_ORDER_EXCESS) {
        planned = usual_plan(model, options)?;
        if is_quick_to_sweep(graph, planned.size()) {
            return Ok(Some(Chosen::Sweep(planned)));
        }
    }
    Ok(Some(Chosen::Search(None)))
}

/// Runs `chosen` to its end, unless it finds more than `most` points.
fn run_ahead<'a>(
    chosen: Chosen<'a>,
    network: &Network,
    most: usize,
    options: &Options,
) -> Result<Option<Chosen<'a>>, Error> {
    let points = collect(&chosen, network, most, options)?;
    Ok(points.map(|points| Chosen::Listed(Box::new(chosen), points)))
}

/// All points that `chosen` lists, unless they are more than `most`.
pub(crate) fn collect(
    chosen: &Chosen<'_>,
    network: &Network,
    most: usize,
    options: &Options,
) -> Result<Option<States>, Error> {
    options.progress.enter("searching");
    let mut all = States::new(network.len());
    chosen.run(network, None, None, options, &mut |points| {
        all.extend_from_words(points.words());
        if all.len() > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    Ok((all.len() <= most).then_some(all))
}

fn usual_plan<'a>(model: &'a Model, options: &Options) -> Result<Planned<'a>, Error> {
    Ok(Planned { plan: model.plan(options)?, method: Some(model.plan_method()) })
}

/// Little propagates through a rule that is not monotone, and nothing falls apart into components.
fn is_tangled(graph: &SignedGraph) -> bool {
    let negative = graph.arcs().iter().filter(|arc| arc.sign == Sign::Negative);
    let twofold =
        negative.filter(|arc| graph.has_arc(arc.source, arc.target, Sign::Positive)).count();
    tuning::REGULATIONS_PER_TWOFOLD * twofold >= graph.arcs().len() - twofold
}

/// Whether a sweep of `size` variables would beat the search. That suffers far more from wide rules.
fn is_quick_to_sweep(graph: &SignedGraph, size: usize) -> bool {
    let is_wide = graph.arcs().len() >= tuning::WIDE_ARCS * graph.len();
    let most = if is_wide { tuning::WIDE_SWEEP_WORK } else { tuning::QUICK_SWEEP_WORK };
    (graph.arcs().len() as u128) << size.min(64) <= most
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

fn by_plan<'a>(network: &Network, planned: Planned<'a>) -> Chosen<'a> {
    let work = (network.node_count() as u128) << planned.size().min(64);
    if work <= tuning::SWEEP_WORK { Chosen::Sweep(planned) } else { Chosen::Search(Some(planned)) }
}

#[cfg(test)]
mod tests {
    use bnfix_testkit::kauffman;

    use super::*;
    use crate::model::definition::inputs;

    /// Twenty switches: a large P, and nothing to tie them together.
    fn switches() -> Network {
        let rules = (0..40).map(|at| (format!("x{at}"), format!("!x{}", at ^ 1)));
        Model::from_rules(rules).unwrap().network().clone()
    }

    #[test]
    fn auto_follows_its_decision_table() {
        let options = Options::default();
        let (small, large) = (inputs(10), inputs(400));
        let [loose, wide, tangled] =
            [switches(), kauffman(26, 7, 1), kauffman(100, 4, 1)].map(Model::from);
        let all = ListRequest::default;
        let own_plan =
            |model: &Model| ListRequest { plan: model.plan(&options).ok().cloned(), ..all() };
        for (model, request, engine) in [
            (&small, all(), Engine::Sweep),
            (&loose, all(), Engine::Graph),
            (&small, all().with_limit(1), Engine::Sweep),
            (&small, all().with_shard("1/2".parse().unwrap()), Engine::Sweep),
            (&wide, all(), Engine::Sweep),
            (&tangled, all(), Engine::Search),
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
