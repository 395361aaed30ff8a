//! Keeping a worker within its budgets: the caller's, and the portfolio's.

use std::mem::replace;
use std::sync::atomic::Ordering;

use bnfix_circuit::Mark;

use super::{Frame, Worker};
use crate::Error;
use crate::search::shared::Shared;

/// The search stack may always take this much, however small the cache is asked to be.
const MIN_STACK_BYTES: usize = 256 << 20;

impl Worker<'_, '_> {
    pub(super) fn poll(&mut self) -> Result<(), Error> {
        self.shared.charge(self.stats.work - replace(&mut self.charged, self.stats.work))?;
        // Other threads would make the runs of the portfolio depend on timing.
        if self.deadline.is_none()
            && let Some(start_threads) = self.start_threads.take()
        {
            start_threads();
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
        // The share of the search that is done, if the two arms of each decision were equally long:
        // the open decisions, outermost first, are the binary digits of that fraction.
        let done = |deeper: f64, frame: &Frame| (f64::from(frame.first.is_some()) + deeper) / 2.0;
        let share = self.frames.iter().rev().fold(0.0, done);
        self.assignment.undo(top);
        self.frames.clear();
        self.keys.clear();
        self.pending.clear();
        self.solved.clear();
        let Shared { circuit, intake, options, .. } = self.shared;
        Ok(self.portfolio.next(
            &mut self.heuristic,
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
