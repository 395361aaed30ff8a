//! The work that all threads of one count have done, and the limits on it.

use std::sync::{Mutex, PoisonError};

use crate::{Error, Options, Stats, tuning};

#[derive(Debug, Default)]
pub(crate) struct Meter(Mutex<Stats>);

impl Meter {
    pub(crate) fn stats(&self) -> Stats {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Adds `stats`, and returns all work so far.
    pub(crate) fn add(&self, stats: Stats) -> u64 {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        all.add(stats);
        all.work
    }
}

/// One thread's account, which it passes on to the [`Meter`] now and again.
pub(crate) struct Account<'a> {
    pub(crate) stats: Stats,
    /// The part of `stats.work` that the meter has.
    charged: u64,
    meter: &'a Meter,
    options: &'a Options,
}

impl<'a> Account<'a> {
    pub(crate) fn new(meter: &'a Meter, options: &'a Options) -> Self {
        Self { stats: Stats::default(), charged: 0, meter, options }
    }

    /// Whether it is time for [`Self::settle`].
    #[inline]
    pub(crate) fn is_due(&self) -> bool {
        self.stats.work - self.charged > tuning::POLL_WORK
    }

    /// Passes the work on, and checks the limits.
    pub(crate) fn settle(&mut self) -> Result<(), Error> {
        let work = self.stats.work - std::mem::replace(&mut self.charged, self.stats.work);
        let total = self.meter.add(Stats { work, ..Stats::default() });
        if self.options.work_limit.is_some_and(|limit| total > limit) {
            return Err(Error::WorkLimit);
        }
        Ok(self.options.stop.check()?)
    }
}

impl Drop for Account<'_> {
    fn drop(&mut self) {
        self.meter.add(Stats { work: self.stats.work - self.charged, ..self.stats });
    }
}
