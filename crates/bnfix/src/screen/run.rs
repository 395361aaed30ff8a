//! Running a whole screen on this machine.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use super::{Journal, MutantRow, Screen};
use crate::source::flow;
use crate::{End, Error, Level, Options, Outcome, parallel};

/// How a screen went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "the screen may be incomplete"]
pub struct Screened {
    /// How many rows there were, whether those are all, and the weakest check of any count.
    pub outcome: Outcome,
    /// How many of the rows have no count.
    pub unknown: u64,
    /// How many were taken from the journal.
    pub resumed: u64,
}

impl Screen {
    /// Counts the mutants on all threads, and streams their rows to `sink` in order.
    ///
    /// A `journal` supplies the rows that it has, and gets each new one as soon as it is finished.
    /// When the run is stopped, the mutants under way are sent as unknown, and no others start.
    ///
    /// # Errors
    /// If the checker disagrees, or the journal cannot be written.
    pub fn run(
        &self,
        mut journal: Option<&mut Journal>,
        options: &Options,
        sink: impl FnMut(&MutantRow) -> ControlFlow<()>,
    ) -> Result<Screened, Error> {
        let waiting =
            journal.as_mut().map(|journal| journal.rows(self, options)).unwrap_or_default();
        let known: Vec<usize> = waiting.keys().copied().collect();
        let outcome = Outcome { rows: 0, end: End::Complete, level: Level::Proved };
        let screened = Screened { outcome, unknown: 0, resumed: known.len() as u64 };
        let mut queue = Queue { waiting, next: self.indices().start, screened, sink };
        options.progress.enter("screening");
        options.progress.expect(Some(self.indices().len() as u64));
        options.progress.advance(screened.resumed);

        let mut cut_short = false;
        let jobs = self.indices().filter(|index| known.binary_search(index).is_err());
        let solve = |index, options: &Options| self.attempt(index, options);
        let ran = parallel::run(jobs, options, solve, |index, row| {
            let row = match row {
                Err(Error::Stopped) => {
                    cut_short = true;
                    self.unknown(index)
                }
                row => {
                    let (row, timeout) = flow(row).map_break(Err)?;
                    flow(journal.as_mut().map_or(Ok(()), |j| j.record(&row, timeout, options)))
                        .map_break(Err)?;
                    options.progress.advance(1);
                    row
                }
            };
            queue.waiting.insert(index, row);
            queue.release().map_break(Ok)
        });
        let closed = ran.break_value().transpose()?.is_some() || queue.release().is_break();

        let Queue { mut screened, next, .. } = queue;
        if closed || cut_short || next < self.indices().end {
            screened.outcome.end = if closed { End::Closed } else { End::Stopped };
        }
        if screened.unknown == screened.outcome.rows && !self.indices().is_empty() {
            screened.outcome.level = Level::None;
        }
        Ok(screened)
    }
}

/// Holds finished rows back until those before them are there.
struct Queue<S> {
    waiting: BTreeMap<usize, MutantRow>,
    next: usize,
    screened: Screened,
    sink: S,
}

impl<S: FnMut(&MutantRow) -> ControlFlow<()>> Queue<S> {
    fn release(&mut self) -> ControlFlow<()> {
        while let Some(row) = self.waiting.remove(&self.next) {
            self.next += 1;
            let Screened { outcome, unknown, .. } = &mut self.screened;
            outcome.rows += 1;
            match row.count {
                Some(_) => outcome.level = outcome.level.min(row.level),
                None => *unknown += 1,
            }
            (self.sink)(&row)?;
        }
        ControlFlow::Continue(())
    }
}
