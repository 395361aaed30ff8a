//! The order of a sweep that lets dead blocks end early: each rule of P is tested as soon as its
//! operands are known.

use bnfix_circuit::{Step, Tabled};
use bnfix_network::VarId;
use bnfix_pfvs::Plan;

/// Tests of the rules of P that read no variable of F − P, directly or not, each after the updates
/// that it needs. The test that needs fewest goes first. Any test halves the lanes of a dense
/// network, so a block is dead after a dozen.
pub(crate) fn early_steps(tabled: &Tabled, plan: &Plan) -> Vec<Step> {
    let regulators = tabled.regulators();
    let (mut is_known, mut is_unsettled) =
        (vec![false; regulators.len()], vec![false; regulators.len()]);
    plan.pfvs().iter().for_each(|var| is_known[var.index()] = true);
    plan.fvs().iter().for_each(|var| is_unsettled[var.index()] = !is_known[var.index()]);
    let mut place = vec![0; regulators.len()];
    plan.order().iter().enumerate().for_each(|(at, var)| place[var.index()] = at);

    // A regulator that has no effect has no arc, so it can come later in the order than its reader.
    // The reader is right all the same, whatever that register holds.
    let needs = |test: VarId, is_known: &[bool]| {
        let (mut needed, mut is_needed) = (vec![test], vec![false; is_known.len()]);
        let mut next = 0;
        while let Some(var) = needed.get(next) {
            for &regulator in regulators[var.index()].iter().filter(|one| !is_known[one.index()]) {
                if is_unsettled[regulator.index()] {
                    return None;
                } else if !std::mem::replace(&mut is_needed[regulator.index()], true) {
                    needed.push(regulator);
                }
            }
            next += 1;
        }
        Some(needed.split_off(1))
    };

    let (mut waiting, mut steps) = (plan.pfvs().to_vec(), Vec::new());
    loop {
        let options = waiting
            .iter()
            .enumerate()
            .filter_map(|(at, &test)| Some((at, needs(test, &is_known)?)));
        let Some((at, mut needed)) = options.min_by_key(|(_, needed)| needed.len()) else {
            return steps;
        };
        needed.sort_unstable_by_key(|var| place[var.index()]);
        needed.iter().for_each(|var| is_known[var.index()] = true);
        steps.extend(needed.into_iter().map(Step::Update));
        steps.push(Step::Test(waiting.remove(at)));
    }
}
