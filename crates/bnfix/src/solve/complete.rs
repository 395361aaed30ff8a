//! The cheapest way to prove that a list of validated points is complete.
//!
//! | Route | Costs | Taken for |
//! |---|---|---|
//! | Every assignment of F, and distinctness | 2^\|F\| | A plan whose F is small, or hardly larger than P |
//! | A proved count, and distinctness | About as much as the count | Many points, or a hard search |
//! | The lemmas of the search | A fraction of that search | A search that has kept them |
//! | A refutation by varisat | A microsecond or more for each point | The rest |
//!
//! The choice here cannot make a wrong list pass: the checker takes only a total that it has proved.

use std::borrow::Cow;

use bnfix_check::internal::{Proved, Total, exhaustive};
use bnfix_count::internal::Job;
use bnfix_network::Network;
use bnfix_work::trial;

use super::chosen::Chosen;
use super::dnnf::budget;
use super::pieces::Counting;
use super::request::Engine;
use crate::base::{Error, Options, tuning};

/// A proved total that spares the refutation of the `rows` points of `chosen`, if one is cheaper.
pub(crate) fn total(
    rows: u64,
    chosen: &Chosen<'_>,
    network: &Network,
    options: &Options,
) -> Result<Option<Proved<Total>>, Error> {
    if let Some(total) = exhaustively(chosen, network, options)? {
        return Ok(Some(total));
    }
    let least = trial::scaled("POINTS_TO_COUNT", tuning::POINTS_TO_COUNT);
    let is_long = rows >= least + tuning::POINTS_PER_NODE * network.node_count() as u64;
    let work = rows.saturating_mul(tuning::PROOF_WORK_PER_POINT);
    let work = match chosen {
        Chosen::Dnnf(dnnf) if is_long || dnnf.stats().conflicts >= tuning::CONFLICTS_TO_COUNT => {
            work.saturating_add(tuning::PROOF_WORK)
        }
        _ if is_long => work,
        _ if trial::allows("refutation") => return Ok(None),
        _ => u64::MAX,
    };
    if trial::allows("list-by-count") { counted(network, work, options) } else { Ok(None) }
}

/// The total by the exhaustive pass, if that costs little more than the sweep of `chosen` does.
pub(super) fn exhaustively(
    chosen: &Chosen<'_>,
    network: &Network,
    options: &Options,
) -> Result<Option<Proved<Total>>, Error> {
    let planned = chosen.planned().filter(|planned| {
        let most = tuning::SMALL_FVS.max(planned.size() + tuning::FVS_EXCESS);
        chosen.engine() != Engine::Search
            && planned.plan.fvs().len() <= most
            && trial::allows("exhaustive-pass")
    });
    let Some(planned) = planned else { return Ok(None) };
    Ok(exhaustive::prove(network, planned.plan.fvs(), &options.for_checker())?)
}

/// The total by the counter, unless that takes more than about `work`, or cannot be proved.
pub(crate) fn counted(
    network: &Network,
    work: u64,
    options: &Options,
) -> Result<Option<Proved<Total>>, Error> {
    let options = &options.unwatched();
    let job = Job::plan_if_easy(network, true, budget(network, work), &options.for_counter(None))?;
    let Some(job) = job else { return Ok(None) };
    let mut counting = Counting::of_job(Cow::Borrowed(network), job, None, options)?;
    counting.run(None, options)?;
    Ok(counting.total(options)?.1.and_then(|share| share.total()))
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use bnfix_check::ListChecker;

    use super::*;
    use crate::ErrorKind;
    use crate::model::definition::inputs;
    use crate::solve::chosen::Planned;
    use crate::solve::dnnf::compile;

    #[test]
    fn an_engine_that_loses_a_quarter_of_the_points_and_of_its_count_is_caught_on_every_route() {
        let (model, options) = (inputs(12), Options::default());
        let believed = model.with_filter("x0 | x1").unwrap();
        let planned = Planned { plan: model.plan(&options).unwrap(), method: None };
        let dnnf = Box::new(compile(believed.network(), &options).unwrap());
        for chosen in [Chosen::Dnnf(dnnf), Chosen::Sweep(planned), Chosen::Search(None)] {
            let check = |network: &Network| {
                let mut checker = ListChecker::new(network, &options.for_checker());
                let mut validate = |points: &_| {
                    checker.validate(points).unwrap();
                    ControlFlow::Continue(())
                };
                chosen.run(believed.network(), None, None, &options, &mut validate).unwrap();
                checker.prove(None, || total(3072, &chosen, network, &options))
            };
            assert_eq!(check(believed.network()).unwrap().0, 3072);
            assert_eq!(check(model.network()).unwrap_err().kind(), ErrorKind::Disagreement);
        }
    }
}
