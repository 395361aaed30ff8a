//! The results on a model with unknown functions.

use std::io::Write;

use super::lists::SampleEnding;
use super::records::{Cell, RecordWriter};
use super::writer::Writer;
use crate::base::{Error, Failure, Options, Outcome, OutputFormat};
use crate::model::partial::PartialModel;
use crate::solve::Count;

impl PartialModel {
    /// The headings of a sample: the variables, and then `$A` for each unknown rule, as `.aeon` names it.
    pub fn sample_columns(&self) -> Vec<String> {
        let rules = self.unknown_rules().into_iter().map(|name| format!("${name}"));
        self.variables().map(str::to_owned).chain(rules).collect()
    }
}

impl<W: Write> Writer<W> {
    /// Writes the result of [`PartialModel::count`], as [`Self::count`] does.
    ///
    /// # Errors
    /// As for [`Self::count`].
    pub fn count_of_unknown(
        self,
        model: &PartialModel,
        name: &str,
        count: &Count,
    ) -> Result<(), Error> {
        self.count(&model.pairs, name, count)
    }

    /// Runs [`PartialModel::sample`].
    ///
    /// # Errors
    /// As for the query; if the format is not one of [`OutputFormat::RECORDS`]; if writing fails.
    pub fn sample_pairs(
        self,
        model: &PartialModel,
        size: u64,
        seed: u64,
        options: &Options,
    ) -> Result<Outcome, Error> {
        self.require(OutputFormat::RECORDS, "fixed points with their rules")?;
        let columns = model.sample_columns();
        let columns: Vec<&str> = columns.iter().map(String::as_str).collect();
        let (mut writer, mut failure) =
            (RecordWriter::new(self.out, self.format, "pairs", &columns), Failure::<Error>::new());
        let outcome = model.sample(size, seed, options, |pair| {
            let values = pair.state.view().iter().map(|on| Cell::Number(on.into()));
            let cells: Vec<Cell> =
                values.chain(pair.rules.iter().map(|rule| Cell::Text(rule))).collect();
            failure.watch(writer.stream(&cells))
        });
        let outcome = failure.or(outcome)?;
        writer.finish(&SampleEnding::new(&model.pairs, seed, outcome))?;
        Ok(outcome)
    }
}
