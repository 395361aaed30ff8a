//! What all workers of one search share.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use bnfix_circuit::Circuit;

use super::cache::Cache;
use super::sharing::WorkSharing;
use super::tall::Intake;
use crate::{Error, Options, Stats};

pub(super) struct Shared<'a> {
    pub(super) circuit: &'a Circuit,
    /// Set if the circuit has tall rules.
    pub(super) intake: Option<Intake>,
    pub(super) options: &'a Options,
    pub(super) cache: Cache,
    pub(super) sharing: WorkSharing<'a>,
    pub(super) work: AtomicU64,
    pub(super) stats: Mutex<Stats>,
}

impl<'a> Shared<'a> {
    pub(super) fn new(circuit: &'a Circuit, cache: Cache, options: &'a Options) -> Self {
        Self {
            circuit,
            intake: Intake::of(circuit),
            options,
            cache,
            sharing: WorkSharing::default(),
            work: AtomicU64::new(0),
            stats: Mutex::default(),
        }
    }

    /// Records `work`, and checks the limits.
    pub(super) fn charge(&self, work: u64) -> Result<(), Error> {
        let total = self.work.fetch_add(work, Ordering::Relaxed) + work;
        if self.options.work_limit.is_some_and(|limit| total > limit) {
            return Err(Error::WorkLimit);
        }
        if self.sharing.is_closed() {
            Err(Error::Stopped)
        } else {
            Ok(self.options.stop.check()?)
        }
    }

    pub(super) fn stats(&self) -> Stats {
        let stats = *self.stats.lock().expect("no thread panics while adding");
        Stats { evictions: self.cache.evictions(), ..stats }
    }
}
