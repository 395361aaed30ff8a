//! How far a query is, and where its time went.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use num_bigint::BigUint;

/// A query's own record of its work, to be read from any thread. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<Mutex<Timeline>>);

/// What a query is doing at one moment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Status {
    /// The step, in words for people. They may change between releases.
    pub stage: &'static str,
    /// The rows produced so far.
    pub done: u64,
    /// The rows to come in all, if known.
    pub total: Option<u64>,
}

/// How far a long count is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coverage {
    /// An estimate of the share of the search that is done, from 0 to 1.
    pub share: f64,
    /// An estimate of the time that the search still needs, once its pace is known.
    pub time_left: Option<Duration>,
    /// The count is at least this.
    pub lower: BigUint,
    /// The count is at most this. The bound is tightened when the count is stopped.
    pub upper: BigUint,
    /// Whether all this is about one of several shards. `upper` is then no bound for the model.
    pub is_shard: bool,
}

#[derive(Debug, Default)]
struct Timeline {
    coverage: Option<Coverage>,
    advice: Option<&'static str>,
    status: Status,
    since: Option<Instant>,
    times: Vec<(&'static str, Duration)>,
}

impl Timeline {
    /// Adds the time since the last call to the current stage.
    fn record_elapsed(&mut self) {
        let now = Instant::now();
        let Some(since) = self.since.replace(now) else { return };
        match self.times.iter_mut().find(|(stage, _)| *stage == self.status.stage) {
            Some((_, time)) => *time += now - since,
            None => self.times.push((self.status.stage, now - since)),
        }
    }
}

impl Progress {
    /// What is going on now.
    pub fn status(&self) -> Status {
        self.timeline().status
    }

    /// How far the count is that is under way, or that was stopped. The bounds are exact, but the
    /// checker has not gone over them.
    pub fn coverage(&self) -> Option<Coverage> {
        self.timeline().coverage.clone()
    }

    /// Begins a count that is at most `upper`.
    pub(crate) fn start_covering(&self, upper: BigUint, is_shard: bool) {
        self.timeline().coverage =
            Some(Coverage { share: 0.0, time_left: None, lower: BigUint::ZERO, upper, is_shard });
    }

    pub(crate) fn stop_covering(&self) {
        self.timeline().coverage = None;
        self.advise(None);
    }

    /// What to do if the query is stopped now, or was: for instance, that a run with a journal has
    /// saved nothing yet, and so needs more time. The words may change between releases.
    pub fn advice(&self) -> Option<&'static str> {
        self.timeline().advice
    }

    pub(crate) fn advise(&self, advice: Option<&'static str>) {
        self.timeline().advice = advice;
    }

    /// Updates the coverage, if a count has begun one.
    pub(crate) fn cover(&self, update: impl FnOnce(&mut Coverage)) {
        if let Some(coverage) = &mut self.timeline().coverage {
            update(coverage);
        }
    }

    /// The wall time of each stage so far, in order of first appearance.
    pub fn times(&self) -> Vec<(&'static str, Duration)> {
        let mut timeline = self.timeline();
        if timeline.since.is_some() {
            timeline.record_elapsed();
        }
        timeline.times.clone()
    }

    /// Starts or resumes a stage. A caller may add stages of its own, such as reading the model.
    pub fn enter(&self, stage: &'static str) {
        let mut timeline = self.timeline();
        timeline.record_elapsed();
        timeline.status.stage = stage;
    }

    pub(crate) fn expect(&self, total: Option<u64>) {
        let status = &mut self.timeline().status;
        (status.done, status.total) = (0, total);
    }

    pub(crate) fn advance(&self, rows: u64) {
        self.timeline().status.done += rows;
    }

    fn timeline(&self) -> MutexGuard<'_, Timeline> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
