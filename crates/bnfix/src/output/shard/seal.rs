//! The last line of a shard. It is written last, so a shard that was cut short has none.

use std::fmt;
use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::base::{Error, Outcome, OutputFormat};
use crate::solve::Part;

/// The newest version. It adds the shards of a count, which an older release would join as rows. The
/// other kinds are still written as version 2.
pub(super) const VERSION: u32 = 3;
pub(super) const COMMENT: (&str, &str) = ("# bnfix-shard ", "");
pub(super) const OBJECT: (&str, &str) = ("{\"bnfix_shard\":", "}");

/// The shapes that a shard can have: those with one line for each row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ShardFormat {
    /// A header and rows, separated by commas.
    Csv,
    /// A header and rows, separated by tabs.
    Tsv,
    /// One JSON object for each row.
    Jsonl,
    /// One digit for each species, and no header.
    Bits,
}

/// Fails with [`Error::Format`] for a format that has no line for each row.
impl TryFrom<OutputFormat> for ShardFormat {
    type Error = Error;

    fn try_from(format: OutputFormat) -> Result<Self, Error> {
        match format {
            OutputFormat::Csv => Ok(Self::Csv),
            OutputFormat::Tsv => Ok(Self::Tsv),
            OutputFormat::Jsonl => Ok(Self::Jsonl),
            OutputFormat::Bits => Ok(Self::Bits),
            _ => Err(Error::Format {
                format,
                result: "a shard, which needs a line for each row",
                instead: "csv, tsv or jsonl",
            }),
        }
    }
}

impl fmt::Display for ShardFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Csv => "csv",
            Self::Tsv => "tsv",
            Self::Jsonl => "jsonl",
            Self::Bits => "bits",
        })
    }
}

pub(super) type Seal = bnfix_check::internal::shards::Seal<ShardFormat>;

/// Passes the rows of a shard on, and then ends them with the line that [`merge`](crate::merge) needs.
#[derive(Debug)]
pub struct ShardWriter<W> {
    out: W,
    format: ShardFormat,
    body: Sha256,
}

impl<W: Write> ShardWriter<W> {
    /// A writer for rows in `format`.
    pub fn new(out: W, format: ShardFormat) -> Self {
        Self { out, format, body: Sha256::new() }
    }

    /// Ends the shard, of whose rows `unknown` have no count. An incomplete one stays unsealed.
    ///
    /// # Errors
    /// If the output fails.
    pub fn seal(mut self, part: &Part, outcome: Outcome, unknown: u64) -> io::Result<W> {
        if outcome.is_complete() {
            let mut seal = Seal {
                version: if part.kind == Part::COUNT { VERSION } else { 2 },
                kind: part.kind.to_owned(),
                job: part.job.clone(),
                order: Some(part.order.clone()),
                shard: part.shard.index(),
                of: part.shard.count(),
                format: self.format,
                rows: outcome.rows,
                unknown,
                level: outcome.level.to_string(),
                total: part.total.as_ref().map(ToString::to_string),
                sha256: String::new(),
            };
            seal.sha256 = seal.checksum(self.body);
            let (start, end) = if self.format == ShardFormat::Jsonl { OBJECT } else { COMMENT };
            self.out
                .write_all(format!("{start}{}{end}\n", serde_json::to_string(&seal)?).as_bytes())?;
        }
        self.out.flush()?;
        Ok(self.out)
    }
}

impl<W: Write> Write for ShardWriter<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.out.write(bytes)?;
        self.body.update(&bytes[..written]);
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
