//! The one way to write a result. Its methods stand in the files beside this one.

use std::io::{self, Write};

use super::shard::seal::ShardWriter;
use crate::base::{Error, Outcome, OutputFormat};
use crate::solve::Part;

/// Writes one result in one format, byte for byte as the `bnfix` command does.
///
/// A method named after a streaming query runs that query, and writes its rows as they come. The
/// others take a result that the caller has. Each fails with [`Error::Format`] if its result has no
/// such format.
///
/// ```
/// use bnfix::{Evidence, ListRequest, Model, Options, OutputFormat, Writer};
///
/// let model = Model::from_rules([("A", "!B"), ("B", "!A")])?;
/// let mut csv = Vec::new();
/// let writer = Writer::new(&mut csv, OutputFormat::Csv);
/// let listing =
///     writer.list(&model, &ListRequest::default(), Evidence::default(), &Options::default())?;
/// assert!(listing.outcome.is_complete());
/// assert_eq!(csv, b"A,B\n0,1\n1,0\n");
/// # Ok::<(), bnfix::Error>(())
/// ```
#[derive(Debug)]
pub struct Writer<W> {
    pub(super) out: W,
    pub(super) format: OutputFormat,
    /// The columns within which a table of states has to keep.
    pub(super) line_width: Option<usize>,
    /// The rows of a table of states after which the others are left out.
    pub(super) shown_rows: Option<u64>,
}

impl<W: Write> Writer<W> {
    /// A writer to `out`, which needs no buffer.
    pub fn new(out: W, format: OutputFormat) -> Self {
        Self { out, format, line_width: None, shown_rows: None }
    }

    #[doc(hidden)]
    pub fn on_terminal(self, line_width: Option<usize>, shown_rows: Option<u64>) -> Self {
        Self { line_width, shown_rows, ..self }
    }

    /// Refuses a format that is not among `allowed`.
    pub(super) fn require(
        &self,
        allowed: &[OutputFormat],
        result: &'static str,
    ) -> Result<(), Error> {
        if allowed.contains(&self.format) {
            return Ok(());
        }
        let instead = if allowed.contains(&OutputFormat::Csv) { "csv" } else { "text or json" };
        Err(Error::Format { format: self.format, result, instead })
    }

    /// Writes a result that is whole, with the line feed that ends it.
    pub(super) fn write_value(mut self, text: String) -> Result<(), Error> {
        self.out.write_all((text + "\n").as_bytes())?;
        Ok(self.out.flush()?)
    }
}

/// Rows that may be a shard, and then end with its seal.
#[derive(Debug)]
pub(super) enum Rows<W> {
    Whole(W),
    Shard(ShardWriter<W>),
}

impl<W: Write> Rows<W> {
    pub(super) fn new(out: W, format: OutputFormat, is_shard: bool) -> Result<Self, Error> {
        if is_shard {
            return Ok(Self::Shard(ShardWriter::new(out, format.try_into()?)));
        }
        Ok(Self::Whole(out))
    }

    /// `part` is absent if the run was stopped before the work was divided.
    pub(super) fn seal(
        self,
        part: Option<&Part>,
        outcome: Outcome,
        unknown: u64,
    ) -> io::Result<()> {
        match (self, part) {
            (Self::Shard(out), Some(part)) => out.seal(part, outcome, unknown).map(drop),
            _ => Ok(()),
        }
    }
}

impl<W: Write> Write for Rows<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Whole(out) => out.write(bytes),
            Self::Shard(out) => out.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Whole(out) => out.flush(),
            Self::Shard(out) => out.flush(),
        }
    }
}
