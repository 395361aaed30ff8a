//! What can be said of a result: how much of it there is, and how much was checked.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::algorithm::Algorithm;
use super::error::Error;

/// What the independent checker established, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Level {
    /// Nothing was checked.
    None,
    /// A count passed spot checks.
    Sampled,
    /// Every reported row is right, but others may be missing.
    Points,
    /// Every reported row is right and none is missing, or the count is proved.
    Proved,
}

impl Level {
    /// The word that stands for the level in every output.
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Sampled => "sampled",
            Self::Points => "points",
            Self::Proved => "proved",
        }
    }
}

/// What `level` means for a list of fixed points.
pub fn of_points(level: Level) -> &'static str {
    match level {
        Level::Proved => "proved: each is fixed and none is missing",
        Level::Points => "points checked: each is fixed",
        Level::Sampled | Level::None => of_counts(level),
    }
}

/// What `level` means for one count or many.
pub fn of_counts(level: Level) -> &'static str {
    match level {
        Level::Proved => "proved by the independent checker",
        Level::Points => "each count shown is proved",
        Level::Sampled => "sampled: spot checks agree",
        Level::None => "not verified",
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Why a stream of rows ended. The rows that came before are valid in every case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum End {
    /// There are no more rows.
    Complete,
    /// The limit on rows was reached.
    Limit,
    /// The sink asked to end.
    Closed,
    /// [`Options::stop`](crate::Options::stop) was due.
    Stopped,
    /// [`Options::max_memory`](crate::Options::max_memory) was not enough.
    Memory,
}

impl End {
    /// Running out of time or memory ends a stream, whose rows stay valid. All else is a failure.
    pub(crate) fn from_error(error: Error) -> Result<Self, Error> {
        match error {
            Error::Stopped => Ok(Self::Stopped),
            Error::Memory => Ok(Self::Memory),
            other => Err(other),
        }
    }
}

/// How a stream of rows went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The number of rows handed to the sink.
    pub rows: u64,
    /// Why there were no more.
    pub end: End,
    /// What was checked.
    pub level: Level,
    /// Why that is less than a proof, and what would help. The words may change between releases.
    pub shortfall: Option<&'static str>,
    /// What made the rows. There is none if the run was stopped before one was chosen. A
    /// screen has [several](crate::Screened::algorithms) instead.
    pub algorithm: Option<Algorithm>,
}

impl Outcome {
    /// Whether the sink has had every row.
    pub fn is_complete(&self) -> bool {
        self.end == End::Complete
    }

    /// This outcome, for a caller who has no use for a stream that was cut short against its will.
    ///
    /// # Errors
    /// [`Error::Stopped`] or [`Error::Memory`], if time or memory ran out.
    pub fn uncut(self) -> Result<Self, Error> {
        match self.end {
            End::Stopped => Err(Error::Stopped),
            End::Memory => Err(Error::Memory),
            End::Complete | End::Limit | End::Closed => Ok(self),
        }
    }
}

/// What a result carries that is no part of its value, and so never makes two differ.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub(crate) struct Aside<T>(pub(crate) T);

impl<T> PartialEq for Aside<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
