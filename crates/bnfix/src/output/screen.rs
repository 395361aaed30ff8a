//! The rows of a screen, to a stream or to a file that can be resumed.

use std::io::Write;
use std::path::{Path, PathBuf};

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::json::Provenance;
use super::records::{Cell, RecordWriter};
use super::writer::{Rows, Writer};
use crate::base::{Algorithm, Error, Failure, Options, OutputFile, OutputFormat};
use crate::query::screen::journal::Journal;
use crate::query::screen::mutants::{MutantRow, Screen};
use crate::query::screen::run::Screened;

/// The result of [`Screen::run_to_file`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "the screen may be incomplete"]
pub struct SavedScreen {
    /// How the screen went. The file was written only if its outcome is complete.
    pub screened: Screened,
    /// The journal, if it is still there because some rows are missing or have no count.
    pub journal: Option<PathBuf>,
}

/// The members that follow the rows in JSON.
#[derive(Serialize)]
struct ScreenEnding<'a> {
    complete: bool,
    unknown: u64,
    #[serde(flatten)]
    provenance: Provenance<'a>,
    algorithms: Vec<Algorithm>,
}

impl<W: Write> Writer<W> {
    /// Runs [`Screen::run`]. A complete shard is sealed for [`merge`](crate::merge).
    ///
    /// # Errors
    /// As for the query; if the format is not one of [`OutputFormat::RECORDS`]; if writing fails.
    pub fn screen(self, screen: &Screen, options: &Options) -> Result<Screened, Error> {
        write_rows(self.for_screen(screen)?, screen, None, options, |_| ())
    }

    fn for_screen(self, screen: &Screen) -> Result<RecordWriter<Rows<W>>, Error> {
        self.require(OutputFormat::RECORDS, "a screen")?;
        let rows = Rows::new(self.out, self.format, screen.request.shard.is_some())?;
        let columns: &[&str] = match screen.request.phenotype {
            Some(_) => &["mutant", "count", "phenotype", "verification"],
            None => &["mutant", "count", "verification"],
        };
        let mut writer = RecordWriter::new(rows, self.format, "mutants", columns);
        writer.reserve(0, widest_mutant(screen));
        Ok(writer)
    }
}

impl Screen {
    /// Saves the screen at `path`, going on from where an earlier call was stopped or killed.
    ///
    /// Each row goes to a [`Journal`] as soon as it is counted, and the file appears at the end.
    /// With `restart`, an earlier journal is discarded. `watch` sees every row, in order.
    ///
    /// # Errors
    /// As for [`Writer::screen`] and [`Journal::open`].
    pub fn run_to_file(
        &self,
        path: &Path,
        format: OutputFormat,
        restart: bool,
        options: &Options,
        watch: impl FnMut(&MutantRow),
    ) -> Result<SavedScreen, Error> {
        // A path that cannot be written fails before the work. But until the end the journal is
        // the only file, so that a kill leaves nothing else behind.
        drop(OutputFile::create(path).map_err(Error::in_file(path))?);
        let mut text = Vec::new();
        let writer = Writer::new(&mut text, format).for_screen(self)?;
        let mut journal = Journal::open(path, self, restart)?;
        let screened = write_rows(writer, self, Some(&mut journal), options, watch)?;
        if screened.outcome.is_complete() {
            OutputFile::save(path, &text)?;
            // While rows are unknown the journal stays, so that more time redoes only those.
            if screened.unknown == 0 {
                journal.remove()?;
                return Ok(SavedScreen { screened, journal: None });
            }
        }
        Ok(SavedScreen { screened, journal: Some(journal.path().to_owned()) })
    }
}

fn write_rows(
    mut writer: RecordWriter<Rows<impl Write>>,
    screen: &Screen,
    journal: Option<&mut Journal>,
    options: &Options,
    mut watch: impl FnMut(&MutantRow),
) -> Result<Screened, Error> {
    let numbers = if screen.request.phenotype.is_some() { 2 } else { 1 };
    let mut failure = Failure::<Error>::new();
    let screened = screen.run(journal, options, |row| {
        watch(row);
        if let (0, Some(wild)) = (row.index, &row.count) {
            // Few mutants have a hundred times the fixed points of the wild type.
            for column in 1..=numbers {
                writer.reserve(column, wild.to_string().len() + 2);
            }
        }
        let mutant = row.mutant.to_string();
        let mut cells = vec![Cell::Text(&mutant)];
        for number in &[&row.count, &row.phenotype][..numbers] {
            cells.push(number.as_ref().map_or(Cell::Unknown, Cell::Count));
        }
        cells.push(Cell::Level(row.level));
        writer.push(&cells);
        failure.watch(writer.flush())
    });
    let screened = failure.or(screened)?;

    let Screened { outcome, unknown, .. } = screened;
    let rows = writer.finish(&ScreenEnding {
        complete: outcome.is_complete() && unknown == 0,
        unknown,
        provenance: Provenance::new(outcome.grade(), screen.model.settings()),
        algorithms: screened.algorithms().collect(),
    })?;
    rows.seal(screen.request.shard.map(|_| screen.part()).as_ref(), outcome, unknown)?;
    Ok(screened)
}

fn widest_mutant(screen: &Screen) -> usize {
    let species = screen.model.network().species();
    let widest = screen.targets.iter().map(|&at| species[at].name().width()).max().unwrap_or(0);
    (widest + "=0;".len()) * if screen.request.pairs { 2 } else { 1 } - 1
}
