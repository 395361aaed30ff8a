//! Which algorithm answers a query. Every query asks here.
//!
//! | The network | Gets |
//! |---|---|
//! | Has a small P | The paper's FixedPoint algorithm |
//! | Is *tangled*, since many of its arcs have both signs, and quick to sweep | The same |
//! | Any other | The winner of a [race](super::race) between the counter, the search and any quick sweep |
//!
//! P is not sought where there are many inputs or very many variables, or if the signs pass their budget.
//!
//! Every choice rests on counted work, never on time, threads or whether the result is checked, so
//! the same request always gives the same rows in the same order.

use std::cell::OnceCell;
use std::ops::ControlFlow;

use bnfix_count::internal::{Job, Rival, Turn};
use bnfix_network::{Cones, Network, Node, Sign, SignedGraph, States, Stopped};
use bnfix_pfvs::Method;

use super::chosen::{Chosen, Found, Planned};
use super::dnnf::{budget, compile, compile_within};
use super::race::{Guess, Race};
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
        (Engine::Search, None) => Chosen::Search(quick_plan(model, options)?),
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
    let (guess, sweep) = match outlook(model, options)? {
        // Knowing the number of points gives equal shards, and tells whether a limit cuts any.
        Outlook::Sweep(planned)
            if is_shard || is_limited && planned.size() <= tuning::SMALL_PFVS =>
        {
            let by = Chosen::Sweep(planned);
            match collect(&by, network, tuning::POINTS_IN_MEMORY, options)? {
                Some(points) => {
                    return Ok(Chosen::Listed(Box::new(Found { by, points, lemmas: None })));
                }
                None => (Guess::Countable, None),
            }
        }
        Outlook::Sweep(planned) => return Ok(Chosen::Sweep(planned)),
        Outlook::Open(guess, sweep) => (guess, sweep),
    };
    // Under a limit, many points are no burden to the search. But every shard would repeat all of it.
    if is_limited && !is_shard && (guess == Guess::Tangled || wants_few(network, request)) {
        return Ok(Chosen::Search(None));
    }
    let (most, encoded) = (graph_work(request), OnceCell::new());
    let mut race = Race::new(network, (guess, sweep), &encoded, options);
    // A decision-DNNF cannot pause, so each try starts anew with more work.
    let mut turn =
        Turn { done: 0, soon: if is_shard || is_limited { most } else { tuning::FIRST_TRY_WORK } };
    while turn.done < most {
        if !is_shard && !is_limited && race.turn(turn)? == Rival::Out {
            turn.soon = most;
        }
        if let Some(winner) = race.winner {
            return Ok(winner);
        } else if let Some(dnnf) = compile_within(network, turn.soon, options)? {
            return Ok(Chosen::Dnnf(Box::new(dnnf)));
        }
        turn = Turn { done: turn.soon, soon: most.min(tuning::TRY_GROWTH * turn.soon) };
    }
    if is_shard {
        return Ok(by_plan(network, usual_plan(model, options)?));
    } else if !is_limited {
        race.turn(Turn { done: most, soon: u64::MAX })?;
    }
    Ok(match race.winner {
        Some(winner) => winner,
        None if is_limited => Chosen::Search(None),
        None => {
            quick_plan(model, options)?.map_or(Chosen::Search(None), |one| by_plan(network, one))
        }
    })
}

/// What answers a query that needs no list.
pub(crate) enum Answerer<'a> {
    /// The counter, with its job, which may have the whole count already.
    Counter(Box<Job>),
    Engine(Chosen<'a>),
}

/// What counts `network`. That network is the one of `model`, or differs from it by a filter or by rules
/// replaced with constants or spelled anew, all of which keep a plan valid.
///
/// If the counter `has_pieces` from an earlier run, they do not wait for the end of a race.
pub(crate) fn answerer<'a>(
    model: &'a Model,
    network: &Network,
    has_pieces: bool,
    options: &Options,
) -> Result<Answerer<'a>, Error> {
    let turn = |race: &mut Race<'_, '_>, turn| match has_pieces && race.guess != Guess::Tangled {
        true => Ok(Rival::Out),
        false => race.turn(turn),
    };
    Ok(run_race(outlook(model, options)?, network, options, turn)?
        .expect("only a winner ends this race"))
}

/// What counts `model`, if that is quick.
pub(crate) fn quick_answerer<'a>(
    model: &'a Model,
    options: &Options,
) -> Result<Option<Answerer<'a>>, Error> {
    let most = budget(model.network(), tuning::QUICK_WORK);
    // The counter goes on in turns though the search is out, since that is what bounds its work.
    let turn = |race: &mut Race<'_, '_>, turn: Turn| match turn.soon > most
        || race.turn(turn)? == Rival::Won
    {
        true => Ok(Rival::Won),
        false => Ok(Rival::Running),
    };
    run_race(outlook(model, options)?, model.network(), options, turn)
}

/// The engine that lists the fixed points of `model` sooner than the counter would count them, if one does.
pub(crate) fn lister<'a>(model: &'a Model, options: &Options) -> Result<Option<Chosen<'a>>, Error> {
    // The count itself is not wanted, so the race ends as soon as the search falls behind.
    let turn = |race: &mut Race<'_, '_>, turn| {
        race.turn(turn).map(|state| if race.is_trailing { Rival::Won } else { state })
    };
    Ok(match outlook(model, options)? {
        Outlook::Open(Guess::Countable, _) => None,
        outlook => match run_race(outlook, model.network(), options, turn)? {
            Some(Answerer::Engine(chosen)) => Some(chosen),
            _ => None,
        },
    })
}

/// Plans a count, with a `turn` before each step. `None` if that ends the race without a winner.
fn run_race<'a>(
    outlook: Outlook<'a>,
    network: &Network,
    options: &Options,
    turn: impl Fn(&mut Race<'_, '_>, Turn) -> Result<Rival, Stopped>,
) -> Result<Option<Answerer<'a>>, Error> {
    let field = match outlook {
        Outlook::Sweep(planned) => return Ok(Some(Answerer::Engine(Chosen::Sweep(planned)))),
        Outlook::Open(guess, sweep) => (guess, sweep),
    };
    options.progress.enter("counting");
    let (encoded, limits) = (OnceCell::new(), options.for_counter(None));
    let mut race = Race::new(network, field, &encoded, options);
    let job = match race.open()? {
        Rival::Won => None,
        _ => {
            Job::plan_in_turns(network, options.verify, &limits, &mut |next| turn(&mut race, next))?
        }
    };
    Ok(job.map(|job| Answerer::Counter(Box::new(job))).or(race.winner.map(Answerer::Engine)))
}

/// Whether every count of `model` and of its mutants goes to the paper's algorithm.
pub(crate) fn is_swept(model: &Model, options: &Options) -> Result<bool, Error> {
    Ok(matches!(outlook(model, options)?, Outlook::Sweep(_)))
}

/// What the structure of a model says about the engines.
enum Outlook<'a> {
    Sweep(Planned<'a>),
    /// They have to race, and a sweep too if it is known to be quick.
    Open(Guess, Option<Planned<'a>>),
}

fn outlook<'a>(model: &'a Model, options: &Options) -> Result<Outlook<'a>, Error> {
    let own = model.network();
    let inputs = own.species().iter().filter(|species| species.is_input()).count();
    if inputs > tuning::SMALL_PFVS || own.node_count() > tuning::PLAN_NODES {
        return Ok(Outlook::Open(Guess::Countable, None));
    } else if own.len() > tuning::BEST_PLAN_VARIABLES {
        return Ok(Outlook::Open(Guess::Unknown, None));
    }
    let operands =
        own.nodes().map(|(_, node)| if let Node::And(all) = node { all.len() } else { 0 });
    let operands: usize = operands.sum();
    let is_verbose = |arcs: usize| operands > tuning::VERBOSE_OPERANDS_PER_ARC * arcs;
    let Some(signs) = model.current.quick_signs(options)? else {
        // Signs take long where the rules are verbose, or else full of parities.
        let mut cones = Cones::new(own);
        let arcs = own.variables().map(|var| cones.variables(own.rule(var)).len()).sum();
        return Ok(Outlook::Open(
            if is_verbose(arcs) { Guess::Countable } else { Guess::Tangled },
            None,
        ));
    };
    let mut planned =
        Planned { plan: model.min_order_plan(options)?, method: Some(Method::MinOrder) };
    let (graph, size) = (&signs.graph, planned.size());
    let guess = match is_verbose(graph.arcs().len()) {
        _ if is_tangled(graph) => Guess::Tangled,
        true => Guess::Countable,
        false => Guess::Unknown,
    };
    let least = size.saturating_sub(tuning::MIN_ORDER_EXCESS);
    if size > tuning::SMALL_PFVS
        && (least <= tuning::SMALL_PFVS
            || guess == Guess::Tangled && is_quick_to_sweep(graph, least))
    {
        planned = usual_plan(model, options)?;
    }
    let is_quick = is_quick_to_sweep(graph, planned.size());
    Ok(match planned.size() <= tuning::SMALL_PFVS || is_quick && guess == Guess::Tangled {
        true => Outlook::Sweep(planned),
        false => Outlook::Open(guess, is_quick.then_some(planned)),
    })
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

/// [`usual_plan`], unless the signs pass their budget.
fn quick_plan<'a>(model: &'a Model, options: &Options) -> Result<Option<Planned<'a>>, Error> {
    model.current.quick_signs(options)?.map(|_| usual_plan(model, options)).transpose()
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
    is_few && nodes > tuning::SMALL_NODES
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
