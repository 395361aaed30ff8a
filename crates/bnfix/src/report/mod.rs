//! One self-contained HTML page on a model. This file gathers the facts; the others word and draw them.

mod grid;
mod heat;
mod page;
mod prose;

use std::ops::ControlFlow;
use std::time::Duration;

use bnfix_network::{SignedGraph, States};
use bnfix_pfvs::Plan;

use crate::error::expect_equal;
use crate::{Count, End, Error, Frequencies, Level, Model, Options};

/// The memory that a cell of the heat map takes, as a value and then as text on the page.
const CELL_BYTES: usize = 256;
/// A heat map may always have this many cells, however little memory is allowed.
const MIN_CELLS: usize = 1 << 18;

/// What a report should look like.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReportRequest {
    /// What the page calls the model.
    pub title: String,
    /// The most fixed points to show one by one, 64 by default. With more, it shows frequencies.
    /// It is lowered if the map would not fit in [`Options::max_memory`].
    pub max_points: usize,
    /// How long the frequencies may take, a minute by default. They can be far harder than the
    /// count. After that, or if they do not fit in memory, the page shows a uniform sample of the
    /// fixed points, and says so.
    pub patience: Duration,
}

impl Default for ReportRequest {
    fn default() -> Self {
        Self {
            title: "Untitled model".to_owned(),
            max_points: 64,
            patience: Duration::from_secs(60),
        }
    }
}

/// The result of [`Model::report`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The page. It loads nothing, and holds no date.
    pub html: String,
    /// The number of fixed points that it states.
    pub count: Count,
}

/// What the heat map shows.
enum Detail {
    /// Every fixed point, checked as far as the count.
    Points(States),
    Frequencies(Frequencies),
    /// Some of them, what was checked of those, and what ended the count of the frequencies.
    Sample(States, Level, End),
}

struct Facts<'a> {
    model: &'a Model,
    request: &'a ReportRequest,
    count: Count,
    detail: Detail,
    graph: &'a SignedGraph,
    plan: &'a Plan,
    picture: String,
    notes: Vec<String>,
    digest: String,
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
        let mut count = self.count(options)?;
        let detail = if count.value <= request.max_points.into() {
            let points = self.fixed_points(options)?;
            expect_equal("the count", &count.value, points.len().into())?;
            // A checked list is returned only once it is proved complete.
            count.level = if options.verify { Level::Proved } else { Level::None };
            Detail::Points(points)
        } else {
            self.overview(&count, request, options)?
        };
        let facts = Facts {
            model: self,
            request,
            count,
            detail,
            graph: self.graph(options)?,
            plan: self.plan(options)?,
            picture: self.graph_svg(options)?,
            notes: [self.reading_notes(), self.sign_notes(options)?].concat(),
            digest: self.digest(),
        };
        Ok(Report { html: page::Page(&facts).to_string(), count: facts.count })
    }

    /// What stands for fixed points that are too many to show.
    fn overview(
        &self,
        count: &Count,
        request: &ReportRequest,
        options: &Options,
    ) -> Result<Detail, Error> {
        let limited =
            Options { stop: options.stop.child(Some(request.patience)), ..options.clone() };
        let cause = match limited
            .stop
            .check()
            .map_err(Error::from)
            .and_then(|()| self.frequencies(&limited))
        {
            Ok(frequencies) => {
                expect_equal("the count", &frequencies.total, count.value.clone())?;
                return Ok(Detail::Frequencies(frequencies));
            }
            Err(error) => error.into_end()?,
        };
        options.stop.check()?;
        let mut points = States::new(self.network().len());
        let outcome = self.sample(request.max_points.max(1) as u64, 0, options, |drawn| {
            points.extend_from_words(drawn.words());
            ControlFlow::Continue(())
        })?;
        match outcome.end {
            End::Complete => Ok(Detail::Sample(points, outcome.level, cause)),
            End::Memory => Err(Error::Memory),
            _ => Err(Error::Stopped),
        }
    }
}
