//! The last line of a shard. It is written last, so a shard that was cut short has none.

use std::fmt;
use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::base::error::Error;
use crate::base::format::OutputFormat;
use crate::base::outcome::{Level, Outcome};
use crate::solve::shard::Part;

/// The newest version. It adds the shards of a count, which an older release would join as rows. The
/// other kinds are still written as version 2.
const VERSION: u32 = 3;
const COMMENT: (&str, &str) = ("# bnfix-shard ", "");
const OBJECT: (&str, &str) = ("{\"bnfix_shard\":", "}");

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

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Seal {
    version: u32,
    pub(super) kind: String,
    pub(super) job: String,
    /// Absent in version 1.
    #[serde(default)]
    pub(super) order: Option<String>,
    pub(super) shard: u32,
    pub(super) of: u32,
    pub(super) format: ShardFormat,
    pub(super) rows: u64,
    pub(super) unknown: u64,
    pub(super) level: Level,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) total: Option<String>,
    pub(super) sha256: String,
}

impl Seal {
    pub(super) fn parse(line: &[u8]) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        const CUT: &str = "it lacks a shard's last line, so it was cut short or is no shard";
        let line = str::from_utf8(line).ok().and_then(|line| line.strip_suffix('\n')).ok_or(CUT)?;
        let inside = |(start, end)| line.strip_prefix(start)?.strip_suffix(end);
        let json: &str = inside(COMMENT).or_else(|| inside(OBJECT)).ok_or(CUT)?;
        let damaged = |error| format!("its last line is damaged: {error}");
        match serde_json::from_str::<Versioned>(json).map_err(damaged)?.version {
            1..=VERSION => serde_json::from_str(json).map_err(damaged),
            version => {
                Err(format!("its format version is {version}; this release reads up to {VERSION}"))
            }
        }
    }

    /// The digest of the rows, which `body` has taken in, and of the seal's other fields.
    pub(super) fn checksum(&self, body: Sha256) -> String {
        let Self {
            version, kind, job, order, shard, of, format, rows, unknown, level, total, ..
        } = self;
        let job = order.as_ref().map_or(job.clone(), |order| format!("{job} {order}"));
        let total = total.as_deref().unwrap_or("-");
        let fields = format!(
            "{version} {kind} {job} {shard} {of} {format} {rows} {unknown} {level} {total}"
        );
        format!("{:x}", body.chain_update(fields).finalize())
    }
}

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
                level: outcome.level,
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
