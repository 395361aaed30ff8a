//! The names in rules, for the parser's innermost loop.
//!
//! A short name is stored in its table entry, so finding it touches one place in memory. The
//! builder's own table touches four, which shows once a model outgrows the processor's cache.

use bnfix_network::Expr;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct ShortNames(FxHashMap<[u64; 2], Expr>);

impl ShortNames {
    pub(super) fn reserve(&mut self, names: usize) {
        self.0.reserve(names);
    }

    /// Does nothing if `name` is long.
    pub(super) fn insert(&mut self, name: &str, expr: Expr) {
        self.0.extend(key(name.as_bytes()).map(|key| (key, expr)));
    }

    #[inline]
    pub(super) fn get(&self, name: &str) -> Option<Expr> {
        self.0.get(&key(name.as_bytes())?).copied()
    }
}

/// Up to 15 bytes and their number, gathered by loads that overlap instead of a loop.
#[inline]
fn key(name: &[u8]) -> Option<[u64; 2]> {
    let len = name.len();
    let [head, tail] = match len {
        1..4 => [u64::from(name[0]), u64::from(name[len / 2]) << 8 | u64::from(name[len - 1])],
        4..8 => [name.first_chunk()?, name.last_chunk()?].map(|&b| u32::from_le_bytes(b).into()),
        8..16 => {
            [u64::from_le_bytes(*name.first_chunk()?), u64::from_le_bytes(*name.last_chunk()?) >> 8]
        }
        _ => return None,
    };
    Some([head, tail | (len as u64) << 56])
}
