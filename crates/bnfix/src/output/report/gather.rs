//! Running the queries that a report needs.

use std::ops::ControlFlow;

use bnfix_network::States;
use num_bigint::BigUint;

use super::facts::{Detail, Facts, ReportRequest};
use super::page;
use crate::base::{End, Error, Options, Outcome, expect_equal, tuning};
use crate::model::definition::Model;
use crate::query::screen::mutants::Mutant;
use crate::solve::Count;

/// The memory that a cell of the heat map takes, as a value and then as text on the page.
const CELL_BYTES: usize = 256;
/// A heat map may always have this many cells, however little memory is allowed.
const MIN_CELLS: usize = 1 << 18;

/// The result of [`Model::report`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The page. It loads nothing, and holds no date.
    pub html: String,
    /// The number of fixed points that it states.
    pub count: Count,
}

impl Model {
    /// A page with the count and what was proved, a heat map, the signed graph, the notes on the
    /// model, and a methods paragraph.
    ///
    /// # Errors
    /// If stopped, if not even a sample fits in memory, or if the checker disagrees.
    pub fn report(&self, request: &ReportRequest, options: &Options) -> Result<Report, Error> {
        let cells = (options.max_memory / CELL_BYTES).max(MIN_CELLS);
        let columns = (cells / self.network().species().len().max(1)).max(1);
        let request =
            &ReportRequest { max_points: request.max_points.min(columns), ..request.clone() };
        let control = self.first_interventions(request, options)?;
        let mut count = self.count_on_the_way(options)?;
        let detail = if count.value <= request.max_points.into() {
            let (points, outcome) = self.list_into_memory(options)?;
            expect_equal("the count", &count.value, points.len().into())?;
            count = Count {
                algorithm: outcome.algorithm,
                stats: count.stats,
                ..Count::new(count.value, outcome.grade())
            };
            Detail::Points(points)
        } else {
            self.overview(&count, request, options)?
        };
        let (graph, is_empty) = (self.graph(options)?, count.value == BigUint::ZERO);
        // These only add to the page, so it does not wait long for them.
        let brief = options.for_step(Some(request.patience.min(tuning::TOTAL_TIME)));
        let phenotype = request.control.as_ref().map(|control| &*control.phenotype);
        let (reason, response) = match is_empty {
            true => {
                (self.why(&brief).or_else(|error| End::from_error(error).map(|_| None))?, Ok(None))
            }
            false => match self.response(graph, &detail, phenotype, &brief) {
                Ok(response) => (None, Ok(response)),
                Err(error) => (None, Err(End::from_error(error)?)),
            },
        };
        options.stop.check()?;
        let facts = Facts {
            reason,
            response,
            model: self,
            request,
            count,
            detail,
            control,
            graph,
            plan: self.plan(options)?,
            picture: self.graph_svg(options)?,
            notes: [self.reading_notes(), self.sign_notes(options)?].concat(),
            digest: self.digest(),
        };
        Ok(Report { html: page::Page(&facts).to_string(), count: facts.count })
    }

    fn first_interventions(
        &self,
        request: &ReportRequest,
        options: &Options,
    ) -> Result<Option<(Vec<Mutant>, Outcome)>, Error> {
        let Some(mut control) = request.control.clone() else { return Ok(None) };
        control.limit = Some(control.limit.unwrap_or(u64::MAX).min(request.max_points as u64));
        let mut mutants = Vec::new();
        let found = self.control(&control, None, options, |mutant| {
            mutants.push(mutant.clone());
            ControlFlow::Continue(())
        })?;
        Ok(Some((mutants, found.outcome.uncut()?)))
    }

    /// What stands for fixed points that are too many to show.
    fn overview(
        &self,
        count: &Count,
        request: &ReportRequest,
        options: &Options,
    ) -> Result<Detail, Error> {
        let limited = options.for_step(Some(request.patience));
        let found = match limited.stop.check() {
            Ok(()) => self.frequencies_given(Some(count.clone()), &limited),
            Err(stopped) => Err(stopped.into()),
        };
        let cause = match found {
            Ok(frequencies) => {
                expect_equal("the count", &frequencies.total, count.value.clone())?;
                return Ok(Detail::Frequencies(frequencies));
            }
            Err(error) => End::from_error(error)?,
        };
        options.stop.check()?;
        let mut points = States::new(self.network().len());
        let outcome = self.sample(request.max_points.max(1) as u64, 0, options, |drawn| {
            points.extend_from_words(drawn.words());
            ControlFlow::Continue(())
        })?;
        Ok(Detail::Sample(points, outcome.uncut()?.level, cause))
    }
}
