//! The counts of components already solved, shared by all threads.
//!
//! Keys are compared in full, never by hash alone. Each shard has a young and an old generation.
//! When the young one fills half of the shard's budget, the old one is dropped; a hit in the old
//! one copies the entry back, so what is in use survives.

use std::hash::BuildHasher;
use std::sync::{Mutex, MutexGuard};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::number::Number;
use crate::tuning;

/// What is known of a solved component.
#[derive(Clone, Debug)]
pub(crate) struct Solved {
    pub(crate) count: Number,
    /// Its place in the record or the trace, if one is kept.
    pub(crate) decision: u32,
}

struct Entry {
    hash: u64,
    start: usize,
    len: u32,
    decision: u32,
    count: Number,
}

#[derive(Default)]
struct Generation {
    entries: HashTable<Entry>,
    keys: Vec<u8>,
    count_bytes: usize,
}

impl Generation {
    fn get(&self, hash: u64, key: &[u8]) -> Option<Solved> {
        let matches = |entry: &Entry| {
            entry.hash == hash && self.keys[entry.start..][..entry.len as usize] == *key
        };
        let entry = self.entries.find(hash, matches)?;
        Some(Solved { count: entry.count.clone(), decision: entry.decision })
    }

    fn bytes(&self) -> usize {
        self.entries.allocation_size() + self.keys.len() + self.count_bytes
    }
}

#[derive(Default)]
struct Shard {
    young: Generation,
    old: Generation,
    evictions: u64,
}

impl Shard {
    fn insert(&mut self, hash: u64, key: &[u8], solved: Solved, budget: usize) {
        let entries = &self.young.entries;
        let growth =
            if entries.len() == entries.capacity() { entries.allocation_size() } else { 0 };
        if self.young.bytes() + growth + key.len() > budget / 2 {
            self.evictions += self.old.entries.len() as u64;
            self.old = std::mem::take(&mut self.young);
        }
        let Solved { count, decision } = solved;
        let young = &mut self.young;
        young.count_bytes += count.heap_bytes();
        let entry = Entry { hash, start: young.keys.len(), len: key.len() as u32, decision, count };
        young.keys.extend_from_slice(key);
        young.entries.insert_unique(hash, entry, |entry| entry.hash);
    }
}

pub(crate) struct Cache {
    shards: Vec<Mutex<Shard>>,
    shard_budget: usize,
}

impl Cache {
    pub(crate) fn new(max_bytes: usize) -> Self {
        Self {
            shards: (0..tuning::CACHE_SHARDS).map(|_| Mutex::default()).collect(),
            shard_budget: max_bytes / tuning::CACHE_SHARDS,
        }
    }

    pub(crate) fn get(&self, key: &[u8]) -> Option<Solved> {
        let (hash, mut shard) = self.shard(key);
        shard.young.get(hash, key).or_else(|| {
            let solved = shard.old.get(hash, key)?;
            shard.insert(hash, key, solved.clone(), self.shard_budget);
            Some(solved)
        })
    }

    pub(crate) fn insert(&self, key: &[u8], solved: Solved) {
        let (hash, mut shard) = self.shard(key);
        shard.insert(hash, key, solved, self.shard_budget);
    }

    pub(crate) fn bytes(&self) -> usize {
        self.shards.iter().map(lock).map(|shard| shard.young.bytes() + shard.old.bytes()).sum()
    }

    pub(crate) fn evictions(&self) -> u64 {
        self.shards.iter().map(|shard| lock(shard).evictions).sum()
    }

    fn shard(&self, key: &[u8]) -> (u64, MutexGuard<'_, Shard>) {
        let hash = FxBuildHasher.hash_one(key);
        // The table itself uses the top and the bottom bits.
        (hash, lock(&self.shards[(hash >> 40) as usize % tuning::CACHE_SHARDS]))
    }
}

fn lock(shard: &Mutex<Shard>) -> MutexGuard<'_, Shard> {
    shard.lock().expect("no thread panics in the cache")
}
