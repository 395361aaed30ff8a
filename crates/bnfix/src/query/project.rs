//! The patterns that some species show, and the number of fixed points behind each.

use std::ops::ControlFlow;

use bnfix_check::internal::cubes::Table;
use bnfix_count::internal::{Job, project_in};
use bnfix_network::{Species, VarId};
use num_bigint::BigUint;

use super::recounts::Recounts;
use crate::base::{Algorithm, End, Error, Grade, Options, Outcome, Unit, break_with, tuning};
use crate::model::definition::Model;
use crate::solve::{Count, Few, Patterns};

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
            outcome.regrade(outcome.grade().min(Grade::CUT_SHORT));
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
        // Where all fixed points are quickly listed, the rules are often too dense for BDDs. So are
        // those of many levels.
        let mut few = Few::by_policy(self, options)?;
        if few.is_none() && !self.network().is_boolean() {
            few = Few::if_at_most(self, tuning::POINTS_TO_TALLY as usize, options)?;
        }
        if let Some(few) = few {
            let (patterns, grade) = few.patterns(&visible);
            return Ok(Count::new(patterns.len().into(), grade)
                .of(Unit::Patterns)
                .by(few.algorithm));
        }
        Patterns { network: self.network(), visible: &visible, entries: &[] }
            .count(Unit::Patterns, options)
    }

    fn patterns(
        &self,
        variables: &[VarId],
        limit: Option<u64>,
        options: &Options,
        outcome: &mut Outcome,
        mut sink: impl FnMut(&[bool], &BigUint) -> ControlFlow<()>,
    ) -> Result<End, Error> {
        let (network, mut few, mut total) = (self.network(), Few::by_policy(self, options)?, None);
        if few.is_none() && options.verify {
            few = Few::given(self, total.insert(self.count_on_the_way(options)?), options)?;
        }
        let Outcome { rows, algorithm, .. } = outcome;
        // Gives the end of the stream, if this row is where it ends.
        let mut pass = |pattern: &[bool],
                        count: &BigUint,
                        check: &mut dyn FnMut() -> Result<(), Error>| {
            if limit == Some(*rows) {
                return ControlFlow::Break(Ok(End::Limit));
            }
            check().map_or_else(|error| ControlFlow::Break(Err(error)), ControlFlow::Continue)?;
            *rows += 1;
            options.progress.advance(1);
            sink(pattern, count).map_break(|()| Ok(End::Closed))
        };
        if let Some(few) = few {
            let (patterns, grade) = few.patterns(variables);
            let flow = patterns
                .into_iter()
                .try_for_each(|(one, count)| pass(&one, &count.into(), &mut || Ok(())));
            *algorithm = Some(few.algorithm);
            outcome.regrade(grade);
            return flow.break_value().unwrap_or(Ok(End::Complete));
        }

        let limits = options.for_counter(None);
        options.progress.enter("counting");
        let job = Job::plan_for(network, variables, &limits)?;
        *algorithm = Some(Algorithm::of_counter(job.follows_dtree()));
        options.progress.enter("projecting");
        let mut stream = |mut table: Option<&mut Table<'_, Error>>| {
            let mut reason = None;
            project_in(&job, variables, &limits, &mut |pattern, count| {
                let cube = || variables.iter().copied().zip(pattern.iter().copied()).collect();
                let mut check =
                    || table.iter_mut().try_for_each(|table| table.add_pattern(cube(), count));
                break_with(&mut reason, pass(pattern, count, &mut check))
            })?;
            reason.unwrap_or(Ok(End::Complete))
        };
        let Some(total) = total else { return stream(None) };
        let mut recounts = Recounts::new(self, &total, 0, options);
        let mut prove = |cube: &[_], claimed: &_| recounts.prove(cube, claimed);
        let mut table = Table::new(network, total.proof(), &mut prove);
        let end = stream(Some(&mut table));
        let proof =
            if matches!(end, Ok(End::Complete)) { table.conclude(&total.value)? } else { None };
        outcome.regrade(recounts.grade.unless(proof.as_ref()));
        end
    }
}
