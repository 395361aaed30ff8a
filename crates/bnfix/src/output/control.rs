//! The table of the interventions that force a phenotype.

use std::io::Write;

use serde::Serialize;

use super::json::Provenance;
use super::records::{Cell, RecordWriter};
use super::writer::Writer;
use crate::base::{Error, Failure, Options, OutputFormat};
use crate::model::definition::Model;
use crate::query::control::Controlled;
use crate::solve::control::ControlRequest;

/// The members that follow the rows in JSON.
#[derive(Serialize)]
struct Ending<'a> {
    complete: bool,
    complete_size: Option<usize>,
    #[serde(flatten)]
    provenance: Provenance<'a>,
}

impl<W: Write> Writer<W> {
    /// Runs [`Model::control`].
    ///
    /// # Errors
    /// As for the query; if the format is not one of [`OutputFormat::RECORDS`]; if writing fails.
    pub fn control(
        self,
        model: &Model,
        request: &ControlRequest,
        certificate: Option<&mut dyn Write>,
        options: &Options,
    ) -> Result<Controlled, Error> {
        self.require(OutputFormat::RECORDS, "interventions")?;
        let mut writer = RecordWriter::new(self.out, self.format, "solutions", &["mutant", "size"]);
        // A table's rows line up from one size to the next if they hold the longest names.
        let mut widths: Vec<_> =
            model.network().species().iter().map(|one| one.name().len() + 3).collect();
        widths.sort_unstable();
        writer.reserve(0, widths.iter().rev().take(request.max_size).sum::<usize>().clamp(9, 70));
        let mut failure = Failure::<Error>::new();
        let found = model.control_by_size(request, certificate, options, |mutants| {
            for mutant in mutants {
                writer.push(&[
                    Cell::Text(&mutant.to_string()),
                    Cell::Number(mutant.levels.len() as u64),
                ]);
            }
            failure.watch(if mutants.is_empty() { Ok(()) } else { writer.flush() })
        });
        let found = failure.or(found)?;
        let (outcome, settings) = (found.outcome, [model.settings(), &request.settings()].concat());
        writer.finish(&Ending {
            complete: outcome.is_complete(),
            complete_size: found.complete_size,
            provenance: Provenance::new(outcome.grade(), &settings).by(outcome.algorithm),
        })?;
        Ok(found)
    }
}
