//! The counts of subtrees that are known, for all threads. Keys are compared in full.

use std::hash::BuildHasher;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::kernel::Count;

const DRAWERS: usize = 32;
/// What an entry takes beside its key and the digits of its count.
const ENTRY_BYTES: usize = 128;

/// A count, and its place in the record of the search, if one is kept.
pub(super) type Known = (Count, u32);

/// When the newer entries fill half of the space, the older ones are dropped.
#[derive(Default)]
struct Drawer {
    newer: FxHashMap<Box<[u64]>, Known>,
    older: FxHashMap<Box<[u64]>, Known>,
    bytes: usize,
}

pub(in crate::rules) struct Memo {
    drawers: [Mutex<Drawer>; DRAWERS],
    max_bytes: usize,
}

impl Memo {
    pub(in crate::rules) fn new(max_bytes: usize) -> Self {
        Self { drawers: Default::default(), max_bytes }
    }

    pub(super) fn get(&self, key: &[u64]) -> Option<Known> {
        let mut drawer = self.drawer(key);
        if let Some(known) = drawer.newer.get(key) {
            return Some(known.clone());
        }
        let known = drawer.older.remove(key)?;
        self.put(&mut drawer, key, known.clone());
        Some(known)
    }

    pub(super) fn insert(&self, key: &[u64], known: Known) {
        self.put(&mut self.drawer(key), key, known);
    }

    fn put(&self, drawer: &mut Drawer, key: &[u64], known: Known) {
        if drawer.bytes > self.max_bytes / DRAWERS / 2 {
            (drawer.older, drawer.bytes) = (std::mem::take(&mut drawer.newer), 0);
        }
        drawer.bytes += ENTRY_BYTES + size_of_val(key) + known.0.heap_bytes();
        drawer.newer.insert(key.into(), known);
    }

    fn drawer(&self, key: &[u64]) -> MutexGuard<'_, Drawer> {
        let hash = FxBuildHasher.hash_one(key) >> 32;
        self.drawers[hash as usize % DRAWERS].lock().unwrap_or_else(PoisonError::into_inner)
    }
}
