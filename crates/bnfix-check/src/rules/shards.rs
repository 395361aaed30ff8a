//! Shards that are merged.
//!
//! - **Claim:** the shards of a count add up to the total; those of a list, or of a screen, are right and whole.
//! - **Trusts:** **the word of each shard's seal** on its job, on what was checked of its rows, and on a
//!   total. Its checksum is safe against damage, but not against forgery. No model is at hand.
//! - **Sound because** each shard of one job is there once. Those of a count have each proved that the pieces
//!   of all make up the whole. And fixed points that are all different, and as many as there are, are all.

use std::fmt::Display;

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::journal::PROVED;
use crate::kernel::{Listed, Proved, Subject, Total};
use crate::{Disagreement, Error, Fault};

/// The last line of a shard. `F` is its format.
#[allow(missing_docs)]
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Seal<F> {
    pub version: u32,
    pub kind: String,
    pub job: String,
    /// Absent in version 1.
    #[serde(default)]
    pub order: Option<String>,
    pub shard: u32,
    pub of: u32,
    pub format: F,
    pub rows: u64,
    pub unknown: u64,
    pub level: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub total: Option<String>,
    pub sha256: String,
}

impl<F: Display> Seal<F> {
    /// The digest of the rows, which `body` has taken in, and of the seal's other fields.
    pub fn checksum(&self, body: Sha256) -> String {
        let Self { version, kind, job, order, shard, of, format, rows, unknown, level, .. } = self;
        let job = order.as_ref().map_or(job.clone(), |order| format!("{job} {order}"));
        let total = self.total.as_deref().unwrap_or("-");
        let fields = format!(
            "{version} {kind} {job} {shard} {of} {format} {rows} {unknown} {level} {total}"
        );
        format!("{:x}", body.chain_update(fields).finalize())
    }

    /// This seal, if it is the one of `body`.
    pub fn confirm(self, body: Sha256) -> Option<Sealed<F>> {
        let fits = self.checksum(body) == self.sha256 && (1..=self.of).contains(&self.shard);
        fits.then_some(Sealed(self))
    }

    /// Whether it is of a screen, and has no count that could be checked.
    pub fn is_blank(&self) -> bool {
        self.kind == "screen" && self.unknown == self.rows
    }
}

/// A seal that fits the rows of its shard.
pub struct Sealed<F>(Seal<F>);

impl<F> std::ops::Deref for Sealed<F> {
    type Target = Seal<F>;

    fn deref(&self) -> &Seal<F> {
        &self.0
    }
}

fn proved<T>(claim: T) -> Proved<T> {
    Proved::new(claim, Subject::default())
}

/// Whether `seals` are, in order, those of one whole job of this `kind`, and each says at least `level`.
fn all_say<F: Display>(seals: &[&Sealed<F>], kind: &str, level: &str) -> bool {
    // Rows can be compared only under one order of the variables. The job of a count implies that.
    let order = seals.iter().find_map(|seal| seal.order.as_ref()).filter(|_| kind != "count");
    let fits = |(index, seal): (u32, &&Sealed<F>)| {
        (seal.shard, seal.of as usize, &*seal.kind, &seal.job)
            == (index, seals.len(), kind, &seals[0].job)
            && order.zip(seal.order.as_ref()).is_none_or(|(first, own)| first == own)
            && ([level, PROVED].contains(&&*seal.level) || seal.is_blank())
    };
    seals.iter().any(|seal| !seal.is_blank()) && (1..).zip(seals).all(fits)
}

/// The sum of `counts`, one for each shard.
pub fn add_up<F: Display>(seals: &[&Sealed<F>], counts: &[BigUint]) -> Option<Proved<Total>> {
    assert_eq!(seals.len(), counts.len(), "each shard has a count");
    all_say(seals, "count", PROVED).then(|| proved(Total(counts.iter().sum())))
}

/// That each count of a screen was proved.
pub fn join<F: Display>(seals: &[&Sealed<F>]) -> Option<Proved<()>> {
    all_say(seals, "screen", PROVED).then(|| proved(()))
}

/// The rows of a list, as sixteen bytes of a digest each. Rows with different digests are different.
pub struct Rows(Vec<u128>);

impl Rows {
    /// Room for `rows`, unless that takes more than `memory`.
    pub fn within(rows: u64, memory: usize) -> Option<Self> {
        let rows = usize::try_from(rows).ok().filter(|&rows| rows <= memory / size_of::<u128>())?;
        let mut digests = Vec::new();
        digests.try_reserve_exact(rows).ok().map(|()| Self(digests))
    }

    /// Takes in whole lines.
    pub fn add(&mut self, lines: &[u8]) {
        let digest = |line| u128::from_le_bytes(Sha256::digest(line).as_chunks().0[0]);
        self.0.extend(lines.split_inclusive(|&byte| byte == b'\n').map(digest));
    }

    /// That these rows of `seals` are all fixed points, each once.
    pub fn prove<F: Display>(mut self, seals: &[&Sealed<F>]) -> Result<Proved<Listed>, Error> {
        let total = seals.iter().find_map(|seal| seal.total.as_ref());
        let total = total.filter(|_| all_say(seals, "list", "points"));
        let total =
            total.ok_or_else(|| Error::bad_proof("the shards are not those of a checked list"))?;
        let rows = self.0.len();
        self.0.sort_unstable();
        self.0.dedup();
        if self.0.len() != rows || *total != rows.to_string() {
            let reason =
                format!("the shards have {} distinct rows among {rows}, of {total}", self.0.len());
            return Err(Disagreement::new(Fault::Count, reason).into());
        }
        Ok(proved(Listed(rows as u64)))
    }
}
