//! Proving that a list of validated points is complete, by the cheapest sound route.
//!
//! | Route | Costs | Taken for |
//! |---|---|---|
//! | Every assignment of F, and distinctness | 2^\|F\| | A plan whose F is small, or hardly larger than P |
//! | The replay of a count, and distinctness | About as much as the count | Many points, or a hard search |
//! | A refutation by varisat | A microsecond or more for each point | The rest |
//!
//! The choice here cannot make a wrong list pass: the checker trusts neither F nor the proof.

use bnfix_check::{Counting, ListChecker};
use bnfix_count::DecisionGraph;
use bnfix_network::{Network, VarId};

use super::chosen::Chosen;
use super::dnnf::{budget, compile_within, proof};
use super::request::Engine;
use crate::base::error::Error;
use crate::base::options::Options;
use crate::base::tuning;

/// Proves that the `rows` points that `chosen` gave to `checker` are all.
pub(crate) fn prove(
    checker: ListChecker,
    rows: u64,
    chosen: &Chosen<'_>,
    network: &Network,
    options: &Options,
) -> Result<u64, Error> {
    let is_long =
        rows >= tuning::POINTS_TO_COUNT + tuning::POINTS_PER_NODE * network.node_count() as u64;
    let allowed = rows.saturating_mul(tuning::PROOF_WORK_PER_POINT);
    let mut own = None;
    if is_long && exhaustive_hint(chosen).is_none() && !matches!(chosen, Chosen::Dnnf(_)) {
        own = compile_within(network, allowed, options)?;
    }
    let is_worth_replaying = |dnnf: &&DecisionGraph| {
        (is_long || dnnf.stats().conflicts >= tuning::CONFLICTS_TO_COUNT)
            && dnnf.stats().work <= budget(network, allowed.saturating_add(tuning::PROOF_WORK))
    };
    let dnnf = if let Chosen::Dnnf(dnnf) = chosen { Some(&**dnnf) } else { own.as_ref() };

    options.progress.enter("proving the list");
    Ok(if let Some(fvs) = exhaustive_hint(chosen) {
        checker.prove_complete_by(Counting::Exhaustive(fvs))?
    } else if let Some(dnnf) = dnnf.filter(is_worth_replaying) {
        checker.prove_complete_by(Counting::Replay(&proof(dnnf)))?
    } else {
        checker.prove_complete()?
    })
}

/// The F of a sweep, if trying every assignment of it costs little more than the sweep did.
pub(super) fn exhaustive_hint<'a>(chosen: &'a Chosen<'_>) -> Option<&'a [VarId]> {
    let planned = chosen.planned().filter(|_| chosen.engine() != Engine::Search)?;
    let most = tuning::SMALL_FVS.max(planned.size() + tuning::FVS_EXCESS);
    Some(planned.plan.fvs()).filter(|fvs| fvs.len() <= most)
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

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
                prove(checker, 3072, &chosen, network, &options)
            };
            assert_eq!(check(believed.network()).unwrap(), 3072);
            assert_eq!(check(model.network()).unwrap_err().kind(), ErrorKind::Disagreement);
        }
    }
}
