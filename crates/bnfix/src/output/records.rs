//! Rows of named cells: frequencies, patterns, mutants, models, arcs.

use std::borrow::Cow;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use bnfix_formats::escape;
use num_bigint::BigUint;
use serde::{Serialize, Serializer};
use unicode_width::UnicodeWidthStr;

use super::json::{self, Decimal, Verification};
use super::table::blanks;
use crate::base::{Level, OutputFormat};

/// How long a stream of rows may be held back.
const PATIENCE: Duration = Duration::from_millis(200);

/// The rows of a table that are laid out together.
const TABLE_ROWS: usize = 1000;
/// The most bytes that those may take.
const TABLE_BYTES: usize = 1 << 22;

/// One value of a row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cell<'a> {
    /// Text from outside, such as a name. It is escaped for the format.
    Text(&'a str),
    /// Text of our own, such as a sign, which needs no escape.
    Word(&'static str),
    /// A small number.
    Number(u64),
    /// A count of any size, which JSON holds as a string.
    Count(&'a BigUint),
    /// A fraction.
    Share(f64),
    /// What was checked, which JSON holds as `{"level": …}`.
    Level(Level),
    /// A value that was not found: `unknown`, or JSON's `null`.
    Unknown,
    /// Every level: `*`.
    Any,
    /// No value: an empty cell, or JSON's `null`.
    Empty,
}

impl Serialize for Cell<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Text(text) | Self::Word(text) => text.serialize(serializer),
            Self::Number(number) => number.serialize(serializer),
            Self::Count(count) => Decimal(count).serialize(serializer),
            Self::Share(share) => share.serialize(serializer),
            Self::Level(level) => Verification { level, shortfall: None }.serialize(serializer),
            Self::Any => "*".serialize(serializer),
            Self::Unknown | Self::Empty => serializer.serialize_none(),
        }
    }
}

/// A row as JSON: an object from the names of the columns to the cells.
struct Object<'a>(&'a [String], &'a [Cell<'a>]);

impl Serialize for Object<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().zip(self.1))
    }
}

impl Cell<'_> {
    fn text(self, format: OutputFormat) -> String {
        match self {
            Self::Text(text) => escaped(text, format).into_owned(),
            Self::Word(word) => word.to_owned(),
            Self::Count(count) => count.to_string(),
            // Rounding must not turn "nearly always" into "always", or "hardly ever" into "never".
            Self::Share(share) if format == OutputFormat::Table => match share {
                0.0 | 1.0 | 0.0001..=0.9999 => format!("{share:.4}"),
                ..0.5 => "<0.0001".to_owned(),
                _ => ">0.9999".to_owned(),
            },
            Self::Level(level) => level.to_string(),
            Self::Unknown => "unknown".to_owned(),
            Self::Any => "*".to_owned(),
            Self::Empty => String::new(),
            Self::Number(_) | Self::Share(_) => json::line(&self),
        }
    }

    fn is_numeric(self) -> bool {
        matches!(
            self,
            Self::Number(_) | Self::Count(_) | Self::Share(_) | Self::Unknown | Self::Any
        )
    }
}

/// Writes rows under named columns. Rows are held until [`Self::flush`] or [`Self::finish`].
#[derive(Debug)]
pub(super) struct RecordWriter<W> {
    out: W,
    format: OutputFormat,
    columns: Vec<String>,
    /// The width of each column of a table so far.
    widths: Vec<usize>,
    /// Each held row of a table: its cells, and whether they align right.
    held: Vec<Vec<(String, bool)>>,
    text: Vec<u8>,
    rows: u64,
    flushed: Instant,
}

impl<W: Write> RecordWriter<W> {
    /// A writer of these `columns`. JSON holds the rows in a member called `key`.
    pub(super) fn new(out: W, format: OutputFormat, key: &str, columns: &[&str]) -> Self {
        let header = match format {
            OutputFormat::Json => format!("{{\n  {}: [", json::line(key)),
            OutputFormat::Csv | OutputFormat::Tsv => {
                line(columns.iter().map(|&name| Cell::Text(name)), format)
            }
            _ => String::new(),
        };
        Self {
            out,
            format,
            columns: columns.iter().map(|&name| name.to_owned()).collect(),
            widths: vec![0; columns.len()],
            held: Vec::new(),
            text: header.into_bytes(),
            rows: 0,
            flushed: Instant::now(),
        }
    }

    /// Makes a table's column at least this wide, so that rows flushed one by one line up.
    pub(super) fn reserve(&mut self, column: usize, width: usize) {
        self.widths[column] = self.widths[column].max(width);
    }

    /// Adds a row, with one cell for each column.
    pub(super) fn push(&mut self, cells: &[Cell<'_>]) {
        let object = || json::line(&Object(&self.columns, cells));
        let text = match self.format {
            OutputFormat::Json => {
                format!("{}\n    {}", if self.rows == 0 { "" } else { "," }, object())
            }
            OutputFormat::Jsonl => object() + "\n",
            OutputFormat::Table => {
                self.hold(cells);
                String::new()
            }
            format => line(cells.iter().copied(), format),
        };
        self.text.extend(text.bytes());
        self.rows += 1;
    }

    /// Adds a row of a stream, and writes what has waited long enough. A table waits for a number
    /// of rows instead, so that its layout does not depend on timing.
    pub(super) fn stream(&mut self, cells: &[Cell<'_>]) -> io::Result<()> {
        self.push(cells);
        let due = match self.format {
            OutputFormat::Table => {
                let bytes = self.held.len() * self.widths.iter().sum::<usize>();
                self.held.len() >= TABLE_ROWS || bytes >= TABLE_BYTES
            }
            _ => self.text.len() >= 1 << 16 || self.flushed.elapsed() >= PATIENCE,
        };
        if due { self.flush() } else { Ok(()) }
    }

    /// Writes the rows added so far.
    pub(super) fn flush(&mut self) -> io::Result<()> {
        for row in self.held.drain(..) {
            for ((cell, right), width) in row.iter().zip(&self.widths) {
                let gap = width - cell.width();
                let (before, after) = if *right { (gap, 2) } else { (0, gap + 2) };
                self.text.extend(blanks(before).chain(cell.bytes()).chain(blanks(after)));
            }
            while self.text.pop_if(|byte| *byte == b' ').is_some() {}
            self.text.push(b'\n');
        }
        self.flushed = Instant::now();
        self.out.write_all(&std::mem::take(&mut self.text))?;
        self.out.flush()
    }

    /// Ends the output. JSON gets `members` after its rows; the other formats have no room for them.
    pub(super) fn finish(mut self, members: &impl Serialize) -> io::Result<W> {
        if self.format == OutputFormat::Json {
            self.text.extend(json::ending(self.rows, members).bytes());
        }
        self.flush()?;
        Ok(self.out)
    }

    fn hold(&mut self, cells: &[Cell<'_>]) {
        let names = self.columns.iter().map(|name| Cell::Text(name));
        let header = (self.rows == 0).then(|| names.collect::<Vec<_>>());
        for row in header.as_deref().into_iter().chain([cells]) {
            let texts = row.iter().map(|cell| cell.text(OutputFormat::Table));
            let row: Vec<_> = texts.zip(cells.iter().map(|cell| cell.is_numeric())).collect();
            for (width, (text, _)) in self.widths.iter_mut().zip(&row) {
                *width = text.width().max(*width);
            }
            self.held.push(row);
        }
    }
}

fn line<'a>(cells: impl Iterator<Item = Cell<'a>>, format: OutputFormat) -> String {
    let cells: Vec<String> = cells.map(|cell| cell.text(format)).collect();
    cells.join(if format == OutputFormat::Csv { "," } else { "\t" }) + "\n"
}

fn escaped(text: &str, format: OutputFormat) -> Cow<'_, str> {
    match format {
        OutputFormat::Csv => escape::csv(text),
        OutputFormat::Tsv => escape::tsv(text),
        _ => escape::terminal(text),
    }
}
