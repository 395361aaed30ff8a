//! Independent queries side by side: the mutants of a screen, or the files of a batch.

use std::ops::{ControlFlow, Range};

use super::options::Options;

/// Runs `work` on each of `jobs`, and hands the results to `done` on this thread, in order.
///
/// The threads and the memory are divided among `busy` jobs, the number that have work to do. Once
/// `done` breaks or the stop is due, no further job starts; those under way are stopped, and still
/// report unless `done` broke.
pub(crate) fn run<T: Send, B>(
    jobs: Range<usize>,
    busy: usize,
    options: &Options,
    work: impl Fn(usize, &Options) -> T + Sync,
    done: impl FnMut(T) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let threads = bnfix_work::thread_count(options.threads);
    let workers = threads.min(busy).max(1);
    let mut shared = options.unwatched();
    shared.threads = threads / workers;
    shared.max_memory /= workers;
    shared.stop = options.stop.child(None);
    let work = |job: usize| work(jobs.start + job, &shared);
    bnfix_work::uneven_in_order(jobs.len(), workers, &shared.stop, work, done)
}
