//! Running a whole screen on this machine.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use super::journal::Journal;
use super::mutants::{MutantRow, Screen};
use crate::base::{Algorithm, End, Error, Grade, Options, Outcome, jobs};

/// The advice for a screen that is stopped before it has added to its journal.
pub const NO_ROW_SAVED: &str = "this run saved no row, so the same command will not advance; give it more \
                            time, or pass over slow mutants with --mutant-timeout";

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
    /// The policy has four to choose from.
    algorithms: [Option<Algorithm>; 4],
}

impl Screened {
    /// What counted the rows that were not resumed. It can differ from mutant to mutant.
    pub fn algorithms(&self) -> impl Iterator<Item = Algorithm> + use<> {
        self.algorithms.into_iter().flatten()
    }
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
        journal: Option<&mut Journal>,
        options: &Options,
        mut sink: impl FnMut(&MutantRow) -> ControlFlow<()>,
    ) -> Result<Screened, Error> {
        let indices = self.indices();
        let known = journal.as_ref().map(|journal| journal.rows(self, options)).unwrap_or_default();
        options.progress.enter("screening");
        options.progress.expect(Some(indices.len() as u64));
        options.progress.advance(known.len() as u64);

        options.progress.advise(journal.is_some().then_some(NO_ROW_SAVED));

        // A row is recorded by the thread that counted it, so it never waits for a slower one.
        let journal = journal.map(Mutex::new);
        let work = |index: usize, own: &Options| {
            if let Some(row) = known.get(&index) {
                return Ok(row.clone());
            }
            let (row, timeout) = self.attempt(index, own)?;
            if let Some(journal) = &journal {
                journal
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .record(&row, timeout, own)?;
                options.progress.advise(None);
            }
            options.progress.advance(1);
            Ok(row)
        };

        let mut outcome =
            Outcome::new(if indices.is_empty() { Grade::NO_ROW } else { Grade::NO_RESULT });
        let (mut unknown, mut algorithms) = (0, BTreeSet::new());
        let busy = indices.len() - known.len();
        let flow = jobs::run(indices.clone(), busy, options, work, |row| {
            let row = match row {
                Ok(row) => row,
                Err(Error::Stopped) => {
                    outcome.end = End::Stopped;
                    self.unknown(indices.start + outcome.rows as usize)
                }
                Err(error) => return ControlFlow::Break(Err(error)),
            };
            outcome.rows += 1;
            algorithms.extend(row.counted_by.0.into_iter().flatten());
            match row.count {
                Some(_) => outcome
                    .grade_row(Grade::of_count(row.level, options), outcome.rows == unknown + 1),
                None => unknown += 1,
            }
            sink(&row).map_break(Ok)
        });
        if flow.break_value().transpose()?.is_some() {
            outcome.end = End::Closed;
        } else if outcome.rows < indices.len() as u64 {
            outcome.end = End::Stopped;
        }
        if outcome.is_complete() {
            options.progress.advise(None);
        }
        let algorithms = std::array::from_fn(|_| algorithms.pop_first());
        Ok(Screened { outcome, unknown, resumed: known.len() as u64, algorithms })
    }
}
