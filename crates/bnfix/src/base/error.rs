//! Why a query has no answer.

use std::io;
use std::path::{Path, PathBuf};

use bnfix_check::Disagreement;
use bnfix_formats::{ConditionError, ReadError, WriteError};
use bnfix_network::Stopped;
use bnfix_pfvs::PlanError;
use num_bigint::BigUint;

use super::format::OutputFormat;
use super::text::{quoted, shown};

/// Why a query has no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A model or a list of states could not be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// A filter or a phenotype could not be read.
    #[error(transparent)]
    Condition(#[from] ConditionError),
    /// The model could not be written.
    #[error(transparent)]
    Write(WriteError),
    /// The model has no such species.
    #[error("the model has no variable {}{}", quoted(name), suggestion(nearest))]
    UnknownName {
        /// The name asked for.
        name: String,
        /// The most similar one that the model has.
        nearest: Option<String>,
    },
    /// What was asked cannot be done with this model, or contradicts itself. The three variants
    /// below tell some such faults apart, for the methods that say so.
    #[error("{0}")]
    Request(String),
    /// A species has no such level.
    #[error("{} has levels 0 to {max_level}, not {level}", quoted(name))]
    #[non_exhaustive]
    NoSuchLevel {
        /// The species.
        name: String,
        /// The level asked for.
        level: u32,
        /// Its highest level.
        max_level: u32,
    },
    /// The sets given as P and F are no PFVS and FVS.
    #[error("{message}")]
    #[non_exhaustive]
    Plan {
        /// What is wrong with them, such as a cycle that they miss.
        cause: PlanError,
        /// The same, with the names of the variables.
        message: String,
    },
    /// A result cannot be written in this format.
    #[error("{format} cannot hold {result}; use {instead}")]
    #[non_exhaustive]
    Format {
        /// The format asked for.
        format: OutputFormat,
        /// What was to be written.
        result: &'static str,
        /// Formats that can hold it.
        instead: &'static str,
    },
    /// A certificate, a shard or a journal is damaged, or belongs elsewhere. See [`Self::refusal`].
    #[error("{0}")]
    Damaged(String),
    /// A file could not be used.
    #[error("{}: {source}", shown(path))]
    File {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// Input or output failed.
    #[error(transparent)]
    Io(io::Error),
    /// The checker refuted a point, a list or a proof.
    #[error("the cross-check disagrees: {0}")]
    Disagreement(Box<Disagreement>),
    /// The checker arrived at another number.
    #[error("the cross-check disagrees: {what} was found to be {found}, but checks as {checked}")]
    Mismatch {
        /// Which number.
        what: String,
        /// The engine's value.
        found: BigUint,
        /// The checked value.
        checked: BigUint,
    },
    /// [`Options::stop`](crate::Options::stop) was due.
    #[error("stopped before the end")]
    Stopped,
    /// [`Options::max_memory`](crate::Options::max_memory) was not enough.
    #[error("the search needs more memory than it was allowed")]
    Memory,
}

/// The faults among [`Error::Damaged`] that a caller can act on. Each displays as the words that its
/// message has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// Wait for the run that holds the journal.
    #[error("is in use by another run")]
    JournalInUse,
    /// Repeat the run that left the journal, or restart.
    #[error("is left from a run with another model or other options")]
    ForeignJournal,
    /// Make that shard again.
    #[error("a damaged shard:")]
    DamagedShard,
    /// Leave out the shard, which is of another job.
    #[error("a foreign shard:")]
    ForeignShard,
    /// Leave out one of two copies.
    #[error("a repeated shard:")]
    RepeatedShard,
    /// Make the shards that are not there yet.
    #[error("these are missing:")]
    MissingShards,
}

/// The three ways to fail. They are the exit codes 1, 2 and 3 of the command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ErrorKind {
    /// The cross-check disagreed.
    Disagreement = 1,
    /// The request, a file or the output was at fault.
    Input = 2,
    /// Time or memory ran out.
    Stopped = 3,
}

impl Error {
    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Disagreement(_) | Self::Mismatch { .. } => ErrorKind::Disagreement,
            Self::Stopped | Self::Memory => ErrorKind::Stopped,
            _ => ErrorKind::Input,
        }
    }

    /// Which fault of a journal or of some shards this is, if any.
    pub fn refusal(&self) -> Option<Refusal> {
        use Refusal::*;
        // The variant was released with nothing but its message, which is built from the refusal.
        let Self::Damaged(message) = self else { return None };
        let all = [
            JournalInUse,
            ForeignJournal,
            DamagedShard,
            ForeignShard,
            RepeatedShard,
            MissingShards,
        ];
        all.into_iter().find(|one| message.contains(&one.to_string()))
    }

    /// For the methods that were released with [`Self::Request`] for these faults, and keep it.
    pub(crate) fn into_request(self) -> Self {
        match self {
            Self::NoSuchLevel { .. } | Self::Plan { .. } => Self::Request(self.to_string()),
            other => other,
        }
    }

    /// For `map_err`: names the file that an input or output error is about.
    pub fn in_file(path: &Path) -> impl Fn(io::Error) -> Self {
        move |source| Self::File { path: path.to_owned(), source }
    }
}

pub(crate) fn expect_equal(what: &str, found: &BigUint, checked: BigUint) -> Result<(), Error> {
    if *found == checked {
        return Ok(());
    }
    Err(Error::Mismatch { what: what.to_owned(), found: found.clone(), checked })
}

fn suggestion(nearest: &Option<String>) -> String {
    nearest.as_ref().map(|name| format!("; did you mean {}?", quoted(name))).unwrap_or_default()
}

/// A writer can fail with an [`Error`] inside an [`io::Error`], to name its file for instance. That
/// comes out again here, whatever it has passed through.
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(Self::Io)
    }
}

impl From<Stopped> for Error {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

impl From<WriteError> for Error {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::Io(error) => error.into(),
            other => Self::Write(other),
        }
    }
}

impl From<bnfix_count::Error> for Error {
    fn from(error: bnfix_count::Error) -> Self {
        match error {
            bnfix_count::Error::Memory => Self::Memory,
            bnfix_count::Error::Stopped => Self::Stopped,
            other => Self::Request(other.to_string()),
        }
    }
}

impl From<bnfix_enumerate::Error> for Error {
    fn from(error: bnfix_enumerate::Error) -> Self {
        match error {
            bnfix_enumerate::Error::Stopped => Self::Stopped,
            other => Self::Request(other.to_string()),
        }
    }
}

impl From<bnfix_check::Error> for Error {
    fn from(error: bnfix_check::Error) -> Self {
        match error {
            bnfix_check::Error::Stopped => Self::Stopped,
            bnfix_check::Error::Disagreement(disagreement) => Self::Disagreement(disagreement),
            bnfix_check::Error::Io(error) => error.into(),
            error @ bnfix_check::Error::Malformed { .. } => Self::Damaged(error.to_string()),
            other => Self::Request(other.to_string()),
        }
    }
}
