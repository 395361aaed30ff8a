//! Naming what ran, in the closing line and in `--stats`.

use bnfix::Algorithm;

use crate::session::Session;

/// The end of a closing line. `--stats` gets the source in full.
pub fn credit(algorithm: Option<Algorithm>, session: &Session) -> String {
    let Some(algorithm) = algorithm else { return String::new() };
    session.stat("algorithm", algorithm.name());
    session.stat("source", algorithm.source());
    format!("; by {algorithm}")
}
