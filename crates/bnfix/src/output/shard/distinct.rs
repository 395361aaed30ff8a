//! Counting the different rows of a text, in sixteen bytes for each.
//!
//! Rows with different digests are different, so the count is never too high.

use sha2::{Digest, Sha256};

pub(super) struct Distinct(Vec<u128>);

impl Distinct {
    /// Room for `rows`, unless that takes more than `memory`.
    pub(super) fn within(rows: u64, memory: usize) -> Option<Self> {
        let rows = usize::try_from(rows).ok().filter(|&rows| rows <= memory / size_of::<u128>())?;
        let mut digests = Vec::new();
        digests.try_reserve_exact(rows).ok()?;
        Some(Self(digests))
    }

    /// Takes in whole lines.
    pub(super) fn add(&mut self, lines: &[u8]) {
        let digest = |line| u128::from_le_bytes(Sha256::digest(line).as_chunks().0[0]);
        self.0.extend(lines.split_inclusive(|&byte| byte == b'\n').map(digest));
    }

    pub(super) fn count(mut self) -> usize {
        self.0.sort_unstable();
        self.0.dedup();
        self.0.len()
    }
}
