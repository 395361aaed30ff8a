//! Switches for the benchmark that measures what each technique and number is worth.
//!
//! With the feature `trials`, `BNFIX_TRIAL=NAME=FACTOR` scales one number, or with 0 turns one technique
//! off, and a run prints each name that it comes upon. Without it, these functions do nothing.

use std::sync::{LazyLock, Mutex, PoisonError};

/// Whether the technique `name` may be used. Ask last, so that only the runs that it matters to are repeated.
#[inline]
pub fn allows(name: &'static str) -> bool {
    scaled(name, 1) > 0
}

/// The tuned number `name`, which is `usual`.
#[inline]
pub fn scaled(name: &'static str, usual: u64) -> u64 {
    static TRIAL: LazyLock<String> =
        LazyLock::new(|| std::env::var("BNFIX_TRIAL").unwrap_or_default());
    static SEEN: Mutex<Vec<&str>> = Mutex::new(Vec::new());
    if !cfg!(feature = "trials") {
        return usual;
    }
    let mut seen = SEEN.lock().unwrap_or_else(PoisonError::into_inner);
    if !seen.contains(&name) {
        seen.push(name);
        eprintln!("trial: {name}");
    }
    let factor =
        TRIAL.strip_prefix(name).and_then(|rest| rest.strip_prefix('=')?.parse::<f64>().ok());
    factor.map_or(usual, |factor| (usual as f64 * factor) as u64)
}
