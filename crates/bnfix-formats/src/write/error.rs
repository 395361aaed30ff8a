//! Why a network was not written.

use std::io;

use crate::error::shown;
use crate::{Target, escape, limits};

/// Why a network was not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The output failed.
    #[error("cannot write the model: {0}")]
    Io(#[from] io::Error),
    /// The network has a filter, and the format has only rules.
    #[error("{0} cannot hold a condition on the fixed points; drop it, or convert to cnf")]
    Filter(Target),
    /// The network has no variable.
    #[error("{0} cannot hold a model with no variable")]
    Empty(Target),
    /// The rules are past [`limits::WRITTEN_BYTES`], since the format has to repeat what they share.
    #[error(
        "spelt out as {target}, the rules pass the limit of {} MiB, and the longest is that of {}; \
         convert to cnf, which writes shared parts once",
        limits::WRITTEN_BYTES >> 20,
        escape::terminal(&shown(name))
    )]
    #[non_exhaustive]
    TooLarge {
        /// The format asked for.
        target: Target,
        /// The species with the longest rule.
        name: String,
    },
}
