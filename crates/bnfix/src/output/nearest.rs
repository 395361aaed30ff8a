//! The table of the fixed points that are nearest to samples.

use std::collections::BTreeSet;
use std::io::Write;

use bnfix_formats::Sample;
use bnfix_network::{Network, State};
use serde::Serialize;

use super::json::Provenance;
use super::records::{Cell, RecordWriter};
use super::writer::Writer;
use crate::base::text::unused;
use crate::base::{Algorithm, Error, Failure, Options, Outcome, OutputFormat};
use crate::model::definition::Model;

/// The members that follow the rows in JSON.
#[derive(Serialize)]
struct Ending<'a> {
    complete: bool,
    #[serde(flatten)]
    provenance: Provenance<'a>,
    /// What counted the nearest points.
    counted_by: BTreeSet<Algorithm>,
}

impl Model {
    /// The headings of the result of [`Self::nearest`]: `sample`, `distance`, `count`, and then the
    /// species or their frequencies. One of the first three gets `_` added while a species has its name.
    pub fn nearest_columns(&self, with_frequencies: bool) -> Vec<String> {
        let mut rest = Vec::new();
        for species in self.network().species() {
            match species.max_level() {
                highest @ 2.. if with_frequencies => {
                    rest.extend((0..=highest).map(|level| format!("{}={level}", species.name())));
                }
                _ => rest.push(species.name().to_owned()),
            }
        }
        let own = |name| unused(name, |name| rest.iter().any(|other| other == name));
        [&["sample", "distance", "count"].map(own)[..], &rest].concat()
    }
}

impl<W: Write> Writer<W> {
    /// Runs [`Model::nearest`]. In place of the point, a `table` shows the observations that it contradicts.
    ///
    /// # Errors
    /// As for the query; if the format is not one of [`OutputFormat::RECORDS`]; if writing fails.
    pub fn nearest(
        self,
        model: &Model,
        samples: &[Sample],
        with_frequencies: bool,
        options: &Options,
    ) -> Result<Outcome, Error> {
        self.require(OutputFormat::RECORDS, "the nearest fixed points")?;
        let (network, is_brief) =
            (model.network(), self.format == OutputFormat::Table && !with_frequencies);
        let columns = model.nearest_columns(with_frequencies);
        let mut columns: Vec<&str> = columns.iter().map(String::as_str).collect();
        if is_brief {
            columns = vec!["sample", "distance", "count", "contradicts"];
        }
        let mut writer = RecordWriter::new(self.out, self.format, "samples", &columns);
        let (mut failure, mut counted_by) = (Failure::<Error>::new(), BTreeSet::new());
        let outcome = model.nearest(samples, with_frequencies, options, |sample, found| {
            counted_by.extend(found.count.algorithm);
            let point = found.point.as_ref().filter(|_| is_brief);
            let brief = point.map(|point| contradicted(network, sample, point));
            let distance = found.distance.map_or(Cell::Empty, Cell::Number);
            let mut cells =
                vec![Cell::Text(&sample.label), distance, Cell::Count(&found.count.value)];
            match (&brief, &found.frequencies, &found.point) {
                (Some(text), ..) => cells.push(Cell::Text(text)),
                (_, Some(all), _) => cells
                    .extend(all.rows.iter().map(|row| row.share.map_or(Cell::Empty, Cell::Share))),
                (.., Some(point)) => {
                    let levels = network.species().iter().map(|one| one.level(point.view()));
                    cells.extend(levels.map(|level| Cell::Number(level.into())));
                }
                _ => cells.resize(columns.len(), Cell::Empty),
            }
            failure.watch(writer.stream(&cells))
        });
        let outcome = failure.or(outcome)?;
        let provenance = Provenance::new(outcome.grade(), model.settings()).by(outcome.algorithm);
        writer.finish(&Ending { complete: outcome.is_complete(), provenance, counted_by })?;
        Ok(outcome)
    }
}

/// The observations that differ from `point`, as `A=1 B=0`.
fn contradicted(network: &Network, sample: &Sample, point: &State) -> String {
    let observed = sample.levels.iter().map(|&(at, level)| (&network.species()[at], level));
    let wrong = observed.filter(|(species, level)| species.level(point.view()) != *level);
    wrong
        .map(|(species, level)| format!("{}={level}", species.name()))
        .collect::<Vec<_>>()
        .join(" ")
}
