//! Lists and samples of fixed points.

use std::io::Write;

use serde::Serialize;

use super::json::{Decimal, Provenance};
use super::points::PointWriter;
use super::writer::{Rows, Writer};
use crate::base::{Error, Failure, Options, Outcome, OutputFormat};
use crate::model::definition::Model;
use crate::query::list::{Evidence, Listing};
use crate::solve::ListRequest;
use crate::solve::validate::first;

/// The members that follow the rows of a list in JSON.
#[derive(Serialize)]
struct ListEnding<'a> {
    rows: u64,
    complete: bool,
    count: Option<Decimal<'a>>,
    #[serde(flatten)]
    provenance: Provenance<'a>,
}

/// The same for a sample.
#[derive(Serialize)]
pub(super) struct SampleEnding<'a> {
    rows: u64,
    complete: bool,
    seed: u64,
    #[serde(flatten)]
    provenance: Provenance<'a>,
}

impl<'a> SampleEnding<'a> {
    pub(super) fn new(model: &'a Model, seed: u64, outcome: Outcome) -> Self {
        let provenance = Provenance::new(outcome.grade(), model.settings()).by(outcome.algorithm);
        Self { rows: outcome.rows, complete: outcome.is_complete(), seed, provenance }
    }
}

impl<W: Write> Writer<W> {
    /// Runs [`Model::list_with_evidence`]. A complete shard is sealed for [`merge`](crate::merge).
    ///
    /// # Errors
    /// As for the query; if the format is not one of [`OutputFormat::POINTS`]; if writing fails.
    pub fn list(
        self,
        model: &Model,
        request: &ListRequest,
        evidence: Evidence<'_>,
        options: &Options,
    ) -> Result<Listing, Error> {
        self.require(OutputFormat::POINTS, "fixed points")?;
        let rows = Rows::new(self.out, self.format, request.shard.is_some())?;
        let mut writer = PointWriter::new(rows, model.network(), self.format, self.line_width)?;
        let (mut failure, mut room) =
            (Failure::<Error>::new(), self.shown_rows.unwrap_or(u64::MAX));
        let listing = model.list_with_evidence(request, evidence, options, |points| {
            let shown = first(points, room);
            room -= shown.len() as u64;
            failure.watch(writer.write(&shown))
        });
        let listing = failure.or(listing)?;

        let outcome = listing.outcome;
        let rows = writer.finish(&ListEnding {
            rows: outcome.rows,
            complete: outcome.is_complete(),
            count: listing.total.as_ref().map(|total| Decimal(&total.value)),
            provenance: Provenance::new(outcome.grade(), model.settings()).by(outcome.algorithm),
        })?;
        rows.seal(listing.part.as_ref(), outcome, 0)?;
        Ok(listing)
    }

    /// Runs [`Model::sample`].
    ///
    /// # Errors
    /// As for the query; if the format is not one of [`OutputFormat::POINTS`]; if writing fails.
    pub fn sample(
        self,
        model: &Model,
        size: u64,
        seed: u64,
        options: &Options,
    ) -> Result<Outcome, Error> {
        self.require(OutputFormat::POINTS, "fixed points")?;
        let mut writer = PointWriter::new(self.out, model.network(), self.format, self.line_width)?;
        let mut failure = Failure::<Error>::new();
        let sink = |points: &_| failure.watch(writer.write(points));
        let outcome = model.sample(size, seed, options, sink);
        let outcome = failure.or(outcome)?;
        writer.finish(&SampleEnding::new(model, seed, outcome))?;
        Ok(outcome)
    }
}
