//! Computing numbered jobs on several threads and consuming them in order.
//!
//! Invariant: jobs start in order, and `slots[i]` belongs to job `first + i`. So the results can be
//! consumed from the front whichever thread finishes first, and the length of `slots` bounds how
//! far the threads run ahead.
//!
//! rayon is not used: it has no ordered stream with a bounded backlog, which listing needs to keep
//! its memory flat, and its consumer would have to be `Send`, which the checker is not.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, MutexGuard};
use std::thread;

use bnfix_network::Stop;

use crate::tuning;

/// The number of threads to use when `requested` are asked for; 0 means one per core.
pub fn thread_count(requested: usize) -> usize {
    match requested {
        0 => thread::available_parallelism().map_or(1, usize::from),
        _ => requested.min(tuning::MAX_THREADS),
    }
}

/// Passes `work(0)`, …, `work(chunks - 1)` to `consume`, in order and on the calling thread.
///
/// Each thread gets its own `work` from `worker`. The calling thread is one of them whenever it has
/// nothing to consume, and in a short run the only one.
pub fn in_order<T: Send, B, F: FnMut(u128) -> T>(
    chunks: u128,
    threads: usize,
    worker: impl Fn() -> F + Sync,
    mut consume: impl FnMut(T) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let threads = if chunks < 3 { 1 } else { (thread_count(threads) as u128).min(chunks) as usize };
    let line = Line::new(chunks, tuning::BACKLOG * threads, None);
    thread::scope(|scope| {
        let _closer = Closer(&line);
        line.start_helpers(scope, threads - 1, &worker);
        let mut work = worker();
        std::iter::from_fn(|| line.next(true, Some(&mut work))).try_for_each(&mut consume)
    })
}

/// [`in_order`] for jobs that can take any time. The calling thread only consumes, so that a result
/// never waits for a later job.
///
/// No job starts once `stop` is due; those under way are still consumed. `stop` is requested when
/// `consume` breaks, so that they can end early.
pub fn uneven_in_order<T: Send, B>(
    jobs: usize,
    threads: usize,
    stop: &Stop,
    work: impl Fn(usize) -> T + Sync,
    consume: impl FnMut(T) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let line = Line::new(jobs as u128, tuning::UNEVEN_BACKLOG, Some(stop));
    let worker = || |job: u128| work(job as usize);
    thread::scope(|scope| {
        let _closer = Closer(&line);
        let helpers = line.start_helpers(scope, thread_count(threads).min(jobs), &worker);
        let mut own = (helpers == 0).then(worker);
        let flow = std::iter::from_fn(|| line.next(true, own.as_mut())).try_for_each(consume);
        if flow.is_break() {
            stop.request();
        }
        flow
    })
}

/// The jobs that were started and not yet consumed.
struct Window<T> {
    slots: VecDeque<Option<T>>,
    first: u128,
    /// The number of jobs. A stop lowers it to those that have started.
    end: u128,
    closed: bool,
}

struct Line<'a, T> {
    window: Mutex<Window<T>>,
    changed: Condvar,
    backlog: usize,
    stop: Option<&'a Stop>,
}

impl<'a, T> Line<'a, T> {
    fn new(end: u128, backlog: usize, stop: Option<&'a Stop>) -> Self {
        let window = Mutex::new(Window { slots: VecDeque::new(), first: 0, end, closed: false });
        Self { window, changed: Condvar::new(), backlog, stop }
    }

    /// Returns how many started. If the system refuses a thread, the others do its share.
    fn start_helpers<'s, F: FnMut(u128) -> T>(
        &'s self,
        scope: &'s thread::Scope<'s, '_>,
        count: usize,
        worker: &'s (impl Fn() -> F + Sync),
    ) -> usize
    where
        T: Send,
    {
        let help = move || {
            let _closer = Closer(self);
            self.next(false, Some(&mut worker()));
        };
        (0..count).filter(|_| thread::Builder::new().spawn_scoped(scope, help).is_ok()).count()
    }

    /// Does jobs, given `work`, until the end; or for the `consumer` until the next result is ready.
    fn next(&self, consumer: bool, mut work: Option<&mut impl FnMut(u128) -> T>) -> Option<T> {
        let mut window = self.lock();
        while !window.closed && window.first < window.end {
            let job = window.first + window.slots.len() as u128;
            if consumer && let Some(ready) = window.slots.pop_front_if(|slot| slot.is_some()) {
                window.first += 1;
                self.changed.notify_one();
                return ready;
            } else if job < window.end && self.stop.is_some_and(Stop::is_due) {
                window.end = job;
                self.changed.notify_all();
            } else if let Some(work) = &mut work
                && job < window.end
                && window.slots.len() < self.backlog
            {
                window.slots.push_back(None);
                drop(window);
                let done = work(job);
                window = self.lock();
                let slot = (job - window.first) as usize;
                debug_assert!(window.slots[slot].is_none(), "a job is done once");
                window.slots[slot] = Some(done);
                if slot == 0 {
                    self.changed.notify_all();
                }
            } else {
                window = self.changed.wait(window).expect("no thread panics with the lock");
            }
        }
        None
    }

    fn lock(&self) -> MutexGuard<'_, Window<T>> {
        self.window.lock().expect("no thread panics with the lock")
    }
}

/// Releases the other threads when one leaves. A helper leaves early only by a panic, which the
/// scope then passes on.
struct Closer<'a, T>(&'a Line<'a, T>);

impl<T> Drop for Closer<'_, T> {
    fn drop(&mut self) {
        self.0.lock().closed = true;
        self.0.changed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chunks_arrive_in_order_until_the_consumer_ends() {
        for (chunks, threads, wanted) in
            [(0, 2, 9), (1, 2, 9), (5000, 1, 5000), (5000, 7, 9999), (u128::MAX, 3, 700)]
        {
            let mut seen = Vec::new();
            let flow = in_order(
                chunks,
                threads,
                || |chunk| chunk,
                |chunk| {
                    seen.push(chunk);
                    if chunk + 1 == wanted {
                        ControlFlow::Break(())
                    } else {
                        ControlFlow::Continue(())
                    }
                },
            );
            assert_eq!(flow.is_break(), wanted <= chunks);
            assert_eq!(seen, Vec::from_iter(0..chunks.min(wanted)));
        }
    }

    #[test]
    fn a_slow_job_holds_up_no_later_one_and_a_stop_starts_no_more() {
        let (stop, mut seen) = (Stop::new(), Vec::new());
        let work = |job: usize| {
            while job == 0 && !stop.is_due() {
                thread::yield_now();
            }
            if job == 500 {
                stop.request();
            }
            job
        };
        let _ = uneven_in_order(1000, 2, &stop, work, |job| {
            seen.push(job);
            ControlFlow::<()>::Continue(())
        });
        assert_eq!(seen, Vec::from_iter(0..=500));
    }

    #[test]
    fn a_consumer_that_breaks_stops_the_jobs_under_way() {
        let stop = Stop::new();
        let work = |job: usize| {
            while job > 0 && !stop.is_due() {
                thread::yield_now();
            }
            job
        };
        assert_eq!(uneven_in_order(9, 3, &stop, work, ControlFlow::Break), ControlFlow::Break(0));
    }

    #[test]
    #[should_panic]
    fn a_panic_in_any_thread_is_passed_on() {
        let _ = in_order(
            1000,
            4,
            || |chunk| assert_ne!(chunk, 500),
            |()| ControlFlow::<()>::Continue(()),
        );
    }
}
