//! The patterns that some species show, and the number of fixed points behind each.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use bnfix_count::pieces::{Job, project_in};
use bnfix_network::{Species, States, VarId};
use num_bigint::BigUint;

use super::cube_check::CubeCheck;
use crate::base::algorithm::Algorithm;
use crate::base::error::{Error, expect_equal};
use crate::base::grade::Grade;
use crate::base::options::Options;
use crate::base::outcome::{End, Outcome};
use crate::base::unit::Unit;
use crate::model::definition::Model;
use crate::solve::count::Count;
use crate::solve::few;
use crate::solve::projection::Patterns;

impl Model {
    /// Streams to `sink`, in rising order, each pattern of levels that the species `onto` have in
    /// some fixed point, with the number of fixed points that have it. At most `limit` are sent.
    ///
    /// Running out of time or memory is no error: see [`Outcome::end`].
    ///
    /// # Errors
    /// If a name is unknown or repeated, or if the checker disagrees.
    pub fn project(
        &self,
        onto: &[impl AsRef<str>],
        limit: Option<u64>,
        options: &Options,
        mut sink: impl FnMut(&[u32], &BigUint) -> ControlFlow<()>,
    ) -> Result<Outcome, Error> {
        let species = self.select(onto)?;
        let variables: Vec<VarId> = species.iter().flat_map(|one| one.variables()).collect();
        let mut outcome = Outcome::new(Grade::NO_RESULT.if_checked(options));
        let end = self.patterns(&variables, limit, options, &mut outcome, |pattern, count| {
            let mut bits = pattern.iter().map(|&on| u32::from(on));
            let level = |one: &&Species| bits.by_ref().take(one.max_level() as usize).sum();
            sink(&species.iter().map(level).collect::<Vec<u32>>(), count)
        });
        outcome.end = end.or_else(End::from_error)?;
        if !outcome.is_complete() {
            outcome.lower(Grade::CUT_SHORT);
        }
        Ok(outcome)
    }

    /// Counts the distinct patterns of levels that the species `onto` have in the fixed points, without
    /// listing them.
    ///
    /// # Errors
    /// If a name is unknown or repeated, if stopped or out of memory, or if the checker disagrees.
    pub fn count_patterns(
        &self,
        onto: &[impl AsRef<str>],
        options: &Options,
    ) -> Result<Count, Error> {
        let visible: Vec<VarId> =
            self.select(onto)?.iter().flat_map(|one| one.variables()).collect();
        // Where all fixed points are quickly listed, the rules are often too dense for BDDs.
        if let Some(few) = few::points(self, options)? {
            let mut rows = 0;
            tally(&few.points, &visible, None, &mut rows, |_, _| ControlFlow::Continue(()));
            return Ok(Count {
                unit: Unit::Patterns,
                ..Count::new(rows.into(), few.grade).by(few.algorithm)
            });
        }
        Patterns { network: self.network(), visible: &visible, entries: &[] }
            .count(Unit::Patterns, options)
    }

    /// Right counts of distinct patterns that add up to the total leave no pattern out.
    fn patterns(
        &self,
        variables: &[VarId],
        limit: Option<u64>,
        options: &Options,
        outcome: &mut Outcome,
        mut sink: impl FnMut(&[bool], &BigUint) -> ControlFlow<()>,
    ) -> Result<End, Error> {
        if let Some(few) = few::points(self, options)? {
            outcome.regrade(few.grade);
            outcome.algorithm = Some(few.algorithm);
            return Ok(tally(&few.points, variables, limit, &mut outcome.rows, sink));
        }
        let limits = options.for_counter(None);
        options.progress.enter("counting");
        let job = Job::plan_for(self.network(), variables, &limits)?;
        outcome.algorithm = Some(Algorithm::of_counter(job.follows_dtree()));
        let mut cubes = None;
        if options.verify {
            cubes = Some(CubeCheck::new(self, self.count_on_the_way(options)?, options)?);
        }
        outcome.regrade(cubes.as_ref().map_or(Grade::UNCHECKED, |cubes| cubes.grade));
        let (mut sum, mut last) = (BigUint::ZERO, None::<Vec<bool>>);
        // Gives the end of the stream, if this row is where it ends.
        let mut row = |pattern: &[bool], count: &BigUint| -> Result<Option<End>, Error> {
            if limit == Some(outcome.rows) {
                return Ok(Some(End::Limit));
            }
            if let Some(cubes) = &mut cubes {
                // A pattern that comes again has no fixed points left to claim.
                if last.replace(pattern.to_vec()).is_some_and(|last| *last >= *pattern) {
                    expect_equal("the count of a pattern out of order", count, BigUint::ZERO)?;
                }
                let cube: Vec<_> = variables.iter().copied().zip(pattern.iter().copied()).collect();
                cubes.claim(&cube, count)?;
                outcome.regrade(cubes.grade);
                sum += count;
            }
            outcome.rows += 1;
            options.progress.advance(1);
            Ok(sink(pattern, count).is_break().then_some(End::Closed))
        };
        options.progress.enter("projecting");
        let mut reason = None;
        project_in(&job, variables, &limits, &mut |pattern, count| {
            reason = row(pattern, count).transpose();
            if reason.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        if let (None, Some(cubes)) = (&reason, cubes) {
            expect_equal("the sum over all patterns", &sum, cubes.total)?;
        }
        reason.unwrap_or(Ok(End::Complete))
    }
}

/// The patterns of `variables` among `points`, in rising order. Counts them in `rows`.
fn tally(
    points: &States,
    variables: &[VarId],
    limit: Option<u64>,
    rows: &mut u64,
    mut sink: impl FnMut(&[bool], &BigUint) -> ControlFlow<()>,
) -> End {
    let mut counts = BTreeMap::<Vec<bool>, u64>::new();
    for point in points.iter() {
        *counts.entry(variables.iter().map(|&var| point.get(var)).collect()).or_default() += 1;
    }
    for (pattern, count) in counts {
        if limit == Some(*rows) {
            return End::Limit;
        }
        *rows += 1;
        if sink(&pattern, &count.into()).is_break() {
            return End::Closed;
        }
    }
    End::Complete
}
