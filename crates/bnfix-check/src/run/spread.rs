//! Independent parts of a check, on several threads.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// The result for each of `0..len`, in order, or the first that breaks off, whatever the threads: jobs
/// start in order, and each that starts is finished. Each thread takes its function from `worker`.
pub(crate) fn spread<T: Send, B: Send, F: FnMut(usize) -> Result<T, B>>(
    len: usize,
    threads: usize,
    worker: impl Fn() -> F + Sync,
) -> Result<Vec<T>, B> {
    let next = AtomicUsize::new(0);
    let share = || {
        let (mut work, mut results) = (worker(), Vec::new());
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            if index >= len {
                return results;
            }
            let result = work(index);
            if result.is_err() {
                next.store(len, Ordering::Relaxed);
            }
            results.push((index, result));
        }
    };
    let mut results = thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        let start = |_| thread::Builder::new().spawn_scoped(scope, share).ok();
        let helpers: Vec<_> = (1..threads.min(len)).filter_map(start).collect();
        let mut results = share();
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
