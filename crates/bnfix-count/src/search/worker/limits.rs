//! Keeping a worker within its budgets: the caller's, and the race's.

use std::mem::{replace, take};
use std::sync::atomic::Ordering;

use bnfix_circuit::Mark;

use super::{Frame, Worker};
use crate::Error;
use crate::search::Shared;

/// The search stack may always take this much, however small the cache is asked to be.
const MIN_STACK_BYTES: usize = 256 << 20;

impl Worker<'_, '_> {
    pub(super) fn poll(&mut self) -> Result<(), Error> {
        self.shared.charge(self.stats.work - replace(&mut self.charged, self.stats.work))?;
        match self.deadline {
            Some(limit) if self.stats.work > limit => return Err(Error::WorkLimit),
            Some(_) => {}
            None => take(&mut self.recruit).into_iter().for_each(|recruit| recruit()),
        }
        let max_memory = self.shared.options.max_memory;
        let stack = size_of_val(&self.arena[..]) + self.keys.len();
        let kept =
            self.record.as_ref().map_or(0, |record| record.bytes() + self.shared.cache.bytes());
        if kept > max_memory || stack > max_memory.max(MIN_STACK_BYTES) {
            return Err(Error::Memory);
        }
        Ok(())
    }

    /// Abandons the search below `top`, and takes the next way to branch.
    pub(super) fn start_over(&mut self, top: Mark) -> Result<(), Error> {
        let done = |deeper: f64, frame: &Frame| (f64::from(frame.first.is_some()) + deeper) / 2.0;
        let share = self.frames.iter().rev().fold(0.0, done);
        self.assignment.undo(top);
        self.frames.clear();
        self.keys.clear();
        self.pending.clear();
        self.solved.clear();
        let Shared { circuit, intake, options, .. } = self.shared;
        Ok(self.race.next(
            &mut self.preferences,
            share,
            circuit,
            intake.as_ref(),
            &self.assignment,
            &options.stop,
        )?)
    }
}

impl Drop for Worker<'_, '_> {
    fn drop(&mut self) {
        self.shared.work.fetch_add(self.stats.work - self.charged, Ordering::Relaxed);
        if let Ok(mut stats) = self.shared.stats.lock() {
            stats.add(self.stats);
        }
    }
}
