//! Naming what ran, in the closing line and in `--stats`.

use bnfix::Algorithm;

use crate::cli::session::Session;

/// The end of a closing line. `--stats` gets the source in full.
pub fn credit(algorithms: impl IntoIterator<Item = Algorithm>, session: &Session) -> String {
    let mut text = String::new();
    for algorithm in algorithms {
        session.stat("algorithm", algorithm.name());
        session.stat("source", algorithm.source());
        text += &format!("{} {algorithm}", if text.is_empty() { "; by" } else { " and" });
    }
    text
}
