//! Validating points on their way out, and enforcing the limit on their number.

use std::borrow::Cow;
use std::ops::ControlFlow;

use bnfix_check::ListChecker;
use bnfix_enumerate::Sink;
use bnfix_network::States;

use crate::base::{Algorithm, End, Error, Grade, Options, Outcome, break_with};
use crate::model::definition::Model;

/// The only way from an engine to the caller's sink: a block passes once it is validated.
pub(crate) struct ValidatingSink<'a> {
    pub(crate) options: &'a Options,
    sink: Sink<'a>,
    pub(crate) checker: Option<ListChecker>,
    /// Whether a point may come again, as in a sample.
    pub(crate) repeats: bool,
    pub(crate) rows: u64,
    pub(crate) grade: Grade,
    pub(crate) algorithm: Option<Algorithm>,
}

impl<'a> ValidatingSink<'a> {
    pub(crate) fn new(model: &Model, options: &'a Options, sink: Sink<'a>) -> Self {
        let checker =
            options.verify.then(|| ListChecker::new(model.network(), &options.for_checker()));
        let grade = Grade::CUT_SHORT.if_checked(options);
        Self { options, sink, checker, repeats: false, rows: 0, grade, algorithm: None }
    }

    pub(crate) fn outcome(&self, end: End) -> Outcome {
        Outcome { rows: self.rows, end, algorithm: self.algorithm, ..Outcome::new(self.grade) }
    }

    /// Runs `engine` until it ends, the limit is reached or the sink has had enough.
    pub(crate) fn drain(
        &mut self,
        limit: Option<u64>,
        engine: impl FnOnce(Sink<'_>) -> Result<(), Error>,
    ) -> Result<End, Error> {
        if limit == Some(0) {
            return Ok(End::Limit);
        }
        let mut reason = None;
        engine(&mut |points| break_with(&mut reason, self.pass(points, limit)))?;
        reason.unwrap_or(Ok(End::Complete))
    }

    fn pass(&mut self, points: &States, limit: Option<u64>) -> ControlFlow<Result<End, Error>> {
        let room = limit.map_or(u64::MAX, |limit| limit - self.rows);
        let points = &*first(points, room);
        let progress = &self.options.progress;
        if let Some(checker) = &mut self.checker {
            progress.enter("validating");
            let validate =
                if self.repeats { ListChecker::validate_samples } else { ListChecker::validate };
            if let Err(error) = validate(checker, points) {
                return ControlFlow::Break(Err(error.into()));
            }
            progress.enter("listing");
        }
        self.rows += points.len() as u64;
        progress.advance(points.len() as u64);
        (self.sink)(points).map_break(|()| Ok(End::Closed))?;
        match limit == Some(self.rows) {
            true => ControlFlow::Break(Ok(End::Limit)),
            false => ControlFlow::Continue(()),
        }
    }
}

/// The first `most` of `points`.
pub(crate) fn first(points: &States, most: u64) -> Cow<'_, States> {
    let mut points = Cow::Borrowed(points);
    if points.len() as u64 > most {
        points.to_mut().truncate(most as usize);
    }
    points
}
