//! Proofs for the rows of a table of counts, each by counting again within its cube. That goes on while
//! a budget of work lasts, and then only now and again.

use bnfix_check::internal::{Proved, Total, within};
use bnfix_network::{Network, Node, VarId};
use num_bigint::BigUint;

use crate::base::text::some_of;
use crate::base::{Error, Grade, Options, expect_equal, tuning};
use crate::model::definition::Model;
use crate::solve::{Count, count, variants};

pub(crate) struct Recounts<'a> {
    model: &'a Model,
    options: Options,
    /// The weakest check of any count so far, the total included. Only the checker raises it to a proof.
    pub(crate) grade: Grade,
    work_left: u64,
    rows: u64,
}

impl<'a> Recounts<'a> {
    /// `total` is the checked count of `model`. If the budget cannot prove the `rows` that are known to
    /// come, it is not spent at all.
    pub(crate) fn new(model: &'a Model, total: &Count, rows: usize, options: &Options) -> Self {
        let is_enough =
            cost(model.network(), total).saturating_mul(rows as u64) <= tuning::CUBE_WORK;
        let work_left = if is_enough { tuning::CUBE_WORK } else { 0 };
        let grade = total.grade().min(Grade::CUT_SHORT);
        Self { model, options: options.unwatched(), grade, work_left, rows: 0 }
    }

    /// The proof that `claimed` fixed points lie in `cube`, if it gets one.
    pub(crate) fn prove(
        &mut self,
        cube: &[(VarId, bool)],
        claimed: &BigUint,
    ) -> Result<Option<Proved<Total>>, Error> {
        self.options.stop.check()?;
        self.rows += 1;
        if self.work_left == 0
            && self.rows != tuning::CLAIM_SPACING.pow(self.rows.ilog(tuning::CLAIM_SPACING))
        {
            self.grade = self.grade.min(Grade::SOME_ROWS);
            return Ok(None);
        }
        let (Self { model, options, .. }, network) = (&*self, self.model.network());
        let filtered = within(network, cube);
        let again = variants::if_prepared(model, &model.current, &filtered, options)?;
        let again = again.map_or_else(|| count::by_counter(&filtered, options), Ok)?;
        self.work_left = self.work_left.saturating_sub(cost(network, &again));
        self.grade = self.grade.min(again.grade());
        let value = |&(var, on): &_| format!("{}={}", network.name(var), u8::from(on));
        let what = format!("the count with {}", some_of(cube.iter().map(value)));
        expect_equal(&what, claimed, again.value.clone()).map(|()| again.proof().cloned())
    }
}

fn cost(network: &Network, count: &Count) -> u64 {
    let operands = |(_, node)| if let Node::And(all) = node { all.len() as u64 } else { 1 };
    let rewriting = tuning::WORK_PER_OPERAND * network.nodes().map(operands).sum::<u64>();
    // Only a replayed search repeats its work exactly; any other was dear in any case.
    count.proof().map_or(tuning::CUBE_WORK, |_| count.stats.work + rewriting)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::definition::inputs;
    use crate::{ErrorKind, Level};

    #[test]
    fn a_wrong_row_is_caught_and_one_that_is_passed_over_lowers_the_level() {
        let (model, options) = (inputs(30), Options::default());
        let total = model.count(&options).unwrap();
        let new = |rows| Recounts::new(&model, &total, rows, &options);
        let error = new(0).prove(&[(VarId::new(1), true)], &total.value).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Disagreement);
        let mut hurried = new(usize::MAX);
        for (is_proved, level) in [(true, Level::Points), (false, Level::Sampled)] {
            assert_eq!(hurried.prove(&[], &total.value).unwrap().is_some(), is_proved);
            assert_eq!(hurried.grade.level, level);
        }
    }
}
