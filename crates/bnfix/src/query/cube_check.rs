//! The cross-check of many counts at once, each of the fixed points within some cube.
//!
//! If the model has few fixed points, they are listed and proved, and every count is tallied from
//! the list. Otherwise each count is made again on the network filtered to its cube, and checked
//! like any count. That goes on while a budget of work lasts, and then only now and again.

use bnfix_network::{Network, Node, States, VarId};
use num_bigint::BigUint;

use crate::base::error::{Error, expect_equal};
use crate::base::grade::Grade;
use crate::base::options::Options;
use crate::base::outcome::Level;
use crate::base::text::some_of;
use crate::base::tuning;
use crate::model::change::within;
use crate::model::definition::Model;
use crate::solve::count::{self, Count};

pub(crate) struct CubeCheck<'a> {
    network: &'a Network,
    options: Options,
    pub(crate) total: BigUint,
    /// The weakest check of any count so far, the total included.
    pub(crate) grade: Grade,
    points: Option<States>,
    /// The cost of the total, which is about that of a claim.
    usual_cost: u64,
    work_left: u64,
    claims: u64,
}

impl<'a> CubeCheck<'a> {
    /// `total` is the checked count of `model`.
    pub(crate) fn new(model: &'a Model, total: Count, options: &Options) -> Result<Self, Error> {
        options.progress.enter("checking the counts");
        let options = options.unwatched();
        let mut points = None;
        if total.value <= tuning::POINTS_TO_TALLY.into() {
            points = Some(model.fixed_points(&options.clone().with_max_memory(usize::MAX))?);
        }
        let (network, grade) = (model.network(), total.grade());
        let (usual_cost, total) = (cost(network, &total), total.value);
        Ok(Self {
            network,
            options,
            total,
            grade,
            points,
            usual_cost,
            work_left: tuning::CUBE_WORK,
            claims: 0,
        })
    }

    /// Announces the number of claims. If the budget cannot prove them all, it is not spent at all.
    pub(crate) fn expect(&mut self, claims: usize) {
        if self.usual_cost.saturating_mul(claims as u64) > self.work_left {
            self.work_left = 0;
        }
    }

    /// Checks that `claimed` fixed points lie in `cube`, or else lowers the level.
    pub(crate) fn claim(&mut self, cube: &[(VarId, bool)], claimed: &BigUint) -> Result<(), Error> {
        self.options.stop.check()?;
        self.claims += 1;
        let checked = if let Some(points) = &self.points {
            points.iter().filter(|p| cube.iter().all(|&(var, on)| p.get(var) == on)).count().into()
        } else if self.work_left > 0
            || self.claims == tuning::CLAIM_SPACING.pow(self.claims.ilog(tuning::CLAIM_SPACING))
        {
            let again = count::by_counter(&within(self.network, cube), &self.options)?;
            self.work_left = self.work_left.saturating_sub(cost(self.network, &again));
            self.grade = self.grade.min(again.grade());
            again.value
        } else {
            self.grade = self.grade.min(Grade::SOME_ROWS);
            return Ok(());
        };
        if checked == *claimed {
            return Ok(());
        }
        let value =
            |&(var, on): &(VarId, bool)| format!("{}={}", self.network.name(var), u8::from(on));
        let cube = some_of(cube.iter().map(value));
        expect_equal(&format!("the count with {cube}"), claimed, checked)
    }
}

fn cost(network: &Network, count: &Count) -> u64 {
    let operands = |(_, node)| if let Node::And(all) = node { all.len() as u64 } else { 1 };
    // Only a replayed search repeats its work exactly; any other was dear in any case.
    match count.level {
        Level::Proved => {
            count.stats.work + tuning::WORK_PER_OPERAND * network.nodes().map(operands).sum::<u64>()
        }
        _ => tuning::CUBE_WORK,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;
    use crate::model::definition::inputs;

    fn check_of(model: &Model) -> CubeCheck<'_> {
        let options = Options::default();
        CubeCheck::new(model, model.count(&options).unwrap(), &options).unwrap()
    }

    #[test]
    fn a_wrong_claim_is_caught_with_few_points_and_with_many() {
        for len in [3, 30] {
            let model = inputs(len);
            let mut cubes = check_of(&model);
            let (cube, half) = ([(VarId::new(1), true)], BigUint::from(1u64 << (len - 1)));
            cubes.claim(&cube, &half).unwrap();
            assert_eq!(cubes.grade.level, Level::Proved);
            let error = cubes.claim(&cube, &(half + 1u8)).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Disagreement);
        }
    }

    #[test]
    fn a_claim_that_is_passed_over_lowers_the_level() {
        let model = inputs(30);
        let mut cubes = check_of(&model);
        cubes.expect(usize::MAX);
        for level in [Level::Proved, Level::Sampled] {
            cubes.claim(&[], &(1u32 << 30).into()).unwrap();
            assert_eq!(cubes.grade.level, level);
        }
    }
}
