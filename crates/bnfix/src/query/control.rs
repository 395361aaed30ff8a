//! The smallest interventions that force a phenotype: engine, then checker, then the caller's sink.

use std::io::Write;
use std::ops::ControlFlow;

use bnfix_check::{ControlChecker, ControlRecord};
use bnfix_control::{Hold, Step};

use super::screen::mutants::Mutant;
use crate::base::{Algorithm, End, Error, Grade, Options, Outcome, break_with};
use crate::model::definition::Model;
use crate::solve::control::{ControlRequest, Posed};

/// How a search for interventions went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "the list may be incomplete"]
pub struct Controlled {
    /// How many solutions were given, whether those are all, and what was checked.
    pub outcome: Outcome,
    /// The size up to which none is missing. In a checked run, that much is proved.
    pub complete_size: Option<usize>,
}

impl Model {
    /// Streams to `sink` each minimal solution of `request`: by size, and then by the order of the
    /// species and their levels. Only fixed points are examined, so a solution may leave a cyclic
    /// attractor without the phenotype. With `certificate`, a complete run also writes its proof there.
    ///
    /// Running out of time or memory is no error: see [`Outcome::end`].
    ///
    /// # Errors
    /// If the request does not fit the model; if the checker disagrees; if writing fails; if a
    /// certificate is asked of an unchecked run, or with a limit.
    pub fn control(
        &self,
        request: &ControlRequest,
        certificate: Option<&mut dyn Write>,
        options: &Options,
        mut sink: impl FnMut(&Mutant) -> ControlFlow<()>,
    ) -> Result<Controlled, Error> {
        self.control_by_size(request, certificate, options, |mutants| {
            mutants.iter().try_for_each(&mut sink)
        })
    }

    /// [`Self::control`] into a sink that takes the rows of one size together.
    pub(crate) fn control_by_size(
        &self,
        request: &ControlRequest,
        certificate: Option<&mut dyn Write>,
        options: &Options,
        mut sink: impl FnMut(&[Mutant]) -> ControlFlow<()>,
    ) -> Result<Controlled, Error> {
        if certificate.is_some() && (request.limit.is_some() || !options.verify) {
            return Err(Error::Request("only a whole, checked list has a proof".to_owned()));
        }
        let posed = Posed::new(self, request)?;
        let check = || ControlChecker::new(&posed.network, &posed.problem, &options.for_checker());
        let mut run = Run {
            posed: &posed,
            limit: request.limit,
            options,
            checker: options.verify.then(check).transpose()?,
            record: certificate.is_some().then(ControlRecord::new).transpose()?,
            sink: &mut sink,
            rows: 0,
            complete_size: None,
        };
        options.progress.enter("searching");
        let mut reason = None;
        let searched = posed.search(options, &mut |step| break_with(&mut reason, run.take(step)));
        let end = searched.and(reason.unwrap_or(Ok(End::Complete))).or_else(End::from_error)?;

        let Run { checker, record, rows, mut complete_size, .. } = run;
        let mut grade = Grade::CUT_SHORT.if_checked(options);
        if end == End::Complete {
            complete_size = Some(request.max_size);
        }
        if let (End::Complete, Some(mut checker)) = (end, checker) {
            grade = Grade::of(&checker.conclude()?);
            if let (Some(record), Some(out)) = (record, certificate) {
                record.certify(&checker, &[self.settings(), &request.settings()].concat(), out)?;
            }
        }
        let algorithm = Some(Algorithm::HittingSetTree);
        let outcome = Outcome { rows, end, algorithm, ..Outcome::new(grade) };
        Ok(Controlled { outcome, complete_size })
    }
}

struct Run<'a> {
    posed: &'a Posed,
    limit: Option<u64>,
    options: &'a Options,
    checker: Option<ControlChecker>,
    record: Option<ControlRecord>,
    sink: &'a mut dyn FnMut(&[Mutant]) -> ControlFlow<()>,
    rows: u64,
    complete_size: Option<usize>,
}

impl Run<'_> {
    fn take(&mut self, step: Step<'_>) -> ControlFlow<Result<End, Error>> {
        let end = match step {
            Step::Solutions(size, solutions) => self.finish_size(size, solutions),
            hint => self.check_hint(hint).map(|()| None),
        };
        end.transpose().map_or(ControlFlow::Continue(()), ControlFlow::Break)
    }

    fn check_hint(&mut self, hint: Step<'_>) -> Result<(), Error> {
        let (Some(checker), mut record) = (&mut self.checker, self.record.iter_mut()) else {
            return Ok(());
        };
        Ok(match hint {
            Step::Counterexample(one) => {
                checker.add_counterexample(&one.held, &one.kept).and_then(|()| {
                    record.try_for_each(|record| record.add_counterexample(&one.held, &one.kept))
                })
            }
            Step::DeadEnd(one) => checker.add_dead_end(&one.held, &one.kept).and_then(|()| {
                record.try_for_each(|record| record.add_dead_end(&one.held, &one.kept))
            }),
            _ => Ok(()),
        }?)
    }

    /// Passes on the solutions of one size, and says why the run should end, if it should.
    fn finish_size(&mut self, size: usize, solutions: &[Vec<Hold>]) -> Result<Option<End>, Error> {
        let room = self.limit.map_or(u64::MAX, |limit| limit - self.rows);
        let shown = &solutions[..room.min(solutions.len() as u64) as usize];
        self.options.progress.enter("validating");
        for held in shown {
            self.checker.iter_mut().try_for_each(|checker| checker.add_solution(held))?;
            self.record.iter_mut().try_for_each(|record| record.add_solution(held))?;
        }
        let species = self.posed.network.species();
        let named = |&(at, level): &Hold| (species[at].name().to_owned(), level);
        let mutant = |held: &Vec<Hold>| Mutant { levels: held.iter().map(named).collect() };
        self.rows += shown.len() as u64;
        self.options.progress.advance(shown.len() as u64);
        if (self.sink)(&shown.iter().map(mutant).collect::<Vec<_>>()).is_break() {
            return Ok(Some(End::Closed));
        } else if shown.len() < solutions.len() {
            return Ok(Some(End::Limit));
        }
        self.options.progress.enter("proving the list");
        self.checker.iter_mut().try_for_each(|checker| checker.prove_complete(size))?;
        self.complete_size = Some(size);
        self.options.progress.enter("searching");
        Ok((self.limit == Some(self.rows) && size < self.posed.problem.max_size)
            .then_some(End::Limit))
    }
}
