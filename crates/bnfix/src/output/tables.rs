//! Tables of counts: patterns, frequencies, and the counts of many files.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::PathBuf;

use bnfix_formats::escape::terminal;
use num_bigint::BigUint;
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::json::{Decimal, Provenance};
use super::records::{Cell, RecordWriter};
use super::writer::Writer;
use crate::base::text::{shown, unused};
use crate::base::{Algorithm, End, Error, Failure, Level, Options, Outcome, OutputFormat};
use crate::model::definition::Model;
use crate::query::batch::{BatchRequest, BatchRow, count_files};
use crate::query::frequencies::Frequencies;
use crate::query::settings::SeenSettings;
use crate::solve::Count;

/// The members that follow the patterns in JSON.
#[derive(Serialize)]
struct PatternsEnding<'a> {
    complete: bool,
    count: Option<Decimal<'a>>,
    /// On settings of inputs that have no row.
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<&'a str>,
    #[serde(flatten)]
    provenance: Provenance<'a>,
}

/// The same for frequencies.
#[derive(Serialize)]
struct FrequenciesEnding<'a> {
    count: Decimal<'a>,
    #[serde(flatten)]
    provenance: Provenance<'a>,
    /// Present only if false.
    #[serde(skip_serializing_if = "Option::is_none")]
    complete: Option<bool>,
}

/// The same for the counts of files.
#[derive(Serialize)]
struct FilesEnding {
    complete: bool,
    algorithms: BTreeSet<Algorithm>,
}

impl<W: Write> Writer<W> {
    /// Runs [`Model::project`], and also returns the sum of the counts that were written.
    ///
    /// # Errors
    /// As for the query; if the format is not one of [`OutputFormat::RECORDS`]; if writing fails.
    pub fn project(
        self,
        model: &Model,
        onto: &[impl AsRef<str>],
        limit: Option<u64>,
        options: &Options,
    ) -> Result<(Outcome, BigUint), Error> {
        self.project_with_note(model, onto, limit, options).map(|(outcome, sum, _)| (outcome, sum))
    }

    /// [`Self::project`], and the note on settings of inputs that have no row.
    #[doc(hidden)]
    pub fn project_with_note(
        self,
        model: &Model,
        onto: &[impl AsRef<str>],
        limit: Option<u64>,
        options: &Options,
    ) -> Result<(Outcome, BigUint, Option<String>), Error> {
        let mut seen = SeenSettings::new(model, onto)?;
        let mut columns: Vec<&str> = model.select(onto)?.iter().map(|one| one.name()).collect();
        self.require(OutputFormat::RECORDS, "the count of a pattern")?;
        let count_column = unused("count", |name| columns.contains(&name));
        columns.push(&count_column);

        let mut writer = RecordWriter::new(self.out, self.format, "patterns", &columns);
        let (mut failure, mut sum) = (Failure::<Error>::new(), BigUint::ZERO);
        let outcome = model.project(onto, limit, options, |levels, count| {
            sum += count;
            seen.add(levels);
            let levels = levels.iter().map(|&level| Cell::Number(level.into()));
            let cells: Vec<_> = levels.chain([Cell::Count(count)]).collect();
            failure.watch(writer.stream(&cells))
        });
        let outcome = failure.or(outcome)?;
        let note = seen.note(outcome);
        writer.finish(&PatternsEnding {
            note: note.as_deref(),
            complete: outcome.is_complete(),
            count: outcome.is_complete().then_some(Decimal(&sum)),
            provenance: Provenance::new(outcome.grade(), model.settings()).by(outcome.algorithm),
        })?;
        Ok((outcome, sum, note))
    }

    /// Writes the result of [`Model::frequencies`]. Long counts take long to spell, so this heeds
    /// [`Options::stop`], and says whether it got to the end.
    ///
    /// # Errors
    /// If the format is not one of [`OutputFormat::RECORDS`]; if writing fails.
    pub fn frequencies(
        self,
        model: &Model,
        found: &Frequencies,
        options: &Options,
    ) -> Result<End, Error> {
        self.require(OutputFormat::RECORDS, "frequencies")?;
        let columns = ["variable", "count", "share"];
        let mut writer = RecordWriter::new(self.out, self.format, "frequencies", &columns);
        // The digits of long counts take more memory than the counts, so the rows are not held.
        let widest = found.rows.iter().map(|row| terminal(&row.label).width()).max();
        let largest = found.rows.iter().map(|row| &row.count).max();
        writer.reserve(0, widest.unwrap_or(0));
        writer.reserve(1, largest.map_or(0, |count| count.to_string().len()));

        let mut end = End::Complete;
        for row in &found.rows {
            if options.stop.is_due() {
                end = End::Stopped;
                break;
            }
            let share = row.share.map_or(Cell::Empty, Cell::Share);
            writer.stream(&[Cell::Text(&row.label), Cell::Count(&row.count), share])?;
        }
        writer.finish(&FrequenciesEnding {
            count: Decimal(&found.total),
            provenance: Provenance::new(found.grade(), model.settings()).by(Some(found.algorithm)),
            complete: (end != End::Complete).then_some(false),
        })?;
        Ok(end)
    }

    /// Runs [`count_files`]. `watch` sees each row before it is written, and may give the text of
    /// its error in place of the first line of that error.
    ///
    /// # Errors
    /// If the format is not one of [`OutputFormat::RECORDS`]; if writing fails. The fault of one
    /// file stays in its row.
    pub fn count_files(
        self,
        paths: &[PathBuf],
        request: &BatchRequest,
        options: &Options,
        mut watch: impl FnMut(&BatchRow) -> Option<String>,
    ) -> Result<(), Error> {
        self.require(OutputFormat::RECORDS, "the counts of files")?;
        let mut writer = RecordWriter::new(self.out, self.format, "models", FILE_COLUMNS);
        writer.reserve(0, paths.iter().map(|path| shown(path).width()).max().unwrap_or(0));

        let (mut failure, mut complete) = (Failure::<Error>::new(), true);
        let mut algorithms = BTreeSet::new();
        count_files(paths, request, options, |row| {
            let (name, cause) = (row.path.to_string_lossy(), watch(&row));
            match &row.count {
                Ok(count) => {
                    algorithms.extend(count.algorithm);
                    writer.push(&file_row(&name, Ok(count)));
                }
                Err(error) => {
                    complete = false;
                    let cause = cause.unwrap_or_else(|| error.to_string());
                    writer.push(&file_row(&name, Err(&cause)));
                }
            }
            // The counts of a table line up only if they are all known.
            let is_held = self.format == OutputFormat::Table;
            failure.watch(if is_held { Ok(()) } else { writer.flush() })
        });
        failure.or(Ok::<_, Error>(()))?;
        writer.finish(&FilesEnding { complete, algorithms })?;
        Ok(())
    }

    /// The table of [`Self::count_files`] for one model, with its count or why it has none.
    #[doc(hidden)]
    pub fn count_as_row(self, name: &str, count: Result<&Count, &str>) -> Result<(), Error> {
        self.require(OutputFormat::RECORDS, "a count")?;
        let mut writer = RecordWriter::new(self.out, self.format, "models", FILE_COLUMNS);
        writer.push(&file_row(name, count));
        let algorithms = count.iter().flat_map(|count| count.algorithm).collect();
        writer.finish(&FilesEnding { complete: count.is_ok(), algorithms })?;
        Ok(())
    }
}

const FILE_COLUMNS: &[&str] = &["model", "count", "verification", "error"];

fn file_row<'a>(name: &'a str, count: Result<&'a Count, &'a str>) -> [Cell<'a>; 4] {
    let name = Cell::Text(name);
    match count {
        Ok(count) => [name, Cell::Count(&count.value), Cell::Level(count.level), Cell::Empty],
        Err(cause) => {
            let cause = Cell::Text(cause.lines().next().unwrap_or_default());
            [name, Cell::Unknown, Cell::Level(Level::None), cause]
        }
    }
}
