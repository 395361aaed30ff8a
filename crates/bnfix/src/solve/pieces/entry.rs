//! A counted piece as one line, for a journal or for another process.
//!
//! The checksum covers the job and the decisions that lead to the piece. So a line is taken only by
//! a run that has arrived at the very same piece, and whatever a kill leaves of one is passed over.

use bnfix_network::Expr;
use num_bigint::BigUint;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::base::outcome::Level;

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Entry {
    pub(super) piece: String,
    count: String,
    pub(super) level: Level,
    check: String,
}

impl Entry {
    pub(super) fn line(
        job: &str,
        (path, cube): (String, &[Expr]),
        count: &BigUint,
        level: Level,
    ) -> String {
        let mut entry = Self { piece: path, count: count.to_string(), level, check: String::new() };
        entry.check = entry.checksum(job, cube);
        serde_json::to_string(&entry).expect("strings can be written")
    }

    /// The count, if this is the piece with `cube` of `job`.
    pub(super) fn count(&self, job: &str, cube: &[Expr]) -> Option<BigUint> {
        self.count.parse().ok().filter(|_| self.check == self.checksum(job, cube))
    }

    fn checksum(&self, job: &str, cube: &[Expr]) -> String {
        let fields = format!("{job} {} {} {}", spelled(cube), self.count, self.level);
        format!("{:x}", Sha256::digest(fields))[..16].to_owned()
    }
}

/// `cube` as in a certificate, such as `3 !7`.
pub(super) fn spelled(cube: &[Expr]) -> String {
    let word = |expr: &Expr| {
        format!("{}{}", if expr.is_negated() { "!" } else { "" }, expr.node().index())
    };
    cube.iter().map(word).collect::<Vec<_>>().join(" ")
}
