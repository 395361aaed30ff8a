//! Independent parts of a check, on several threads.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use crate::Error;

/// The result for each of `0..len`, in order, unless one of them is `None`. Each thread takes its
/// function from `worker`.
pub(super) fn spread<T: Send, F: FnMut(usize) -> Result<Option<T>, Error>>(
    len: usize,
    threads: usize,
    worker: impl Fn() -> F + Sync,
) -> Result<Option<Vec<T>>, Error> {
    let next = AtomicUsize::new(0);
    let share = || {
        let (mut work, mut results) = (worker(), Vec::new());
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            if index >= len {
                return results;
            }
            let result = work(index);
            if !matches!(result, Ok(Some(_))) {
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
