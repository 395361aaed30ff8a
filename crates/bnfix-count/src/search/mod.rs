//! The counting search: branch, propagate, strip, split, reuse.

mod branch;
mod cache;
mod decompose;
mod diagram;
mod race;
mod split;
mod tall;
mod team;
mod thin;
mod worker;

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, Once};
use std::thread;

use bnfix_circuit::{Assignment, Circuit, Lit, thread_count};

use crate::graph::Record;
use crate::number::Number;
use crate::{Error, Options, Stats};
use branch::Preferences;
use cache::Cache;
use tall::Intake;
use team::Team;
use worker::Worker;

/// Stack for a helping thread, on which offers nest.
const STACK_BYTES: usize = 16 << 20;

/// What all workers of one search share.
struct Shared<'a> {
    circuit: &'a Circuit,
    /// Set if the circuit has tall rules.
    intake: Option<Intake>,
    options: &'a Options,
    cache: Cache,
    team: Team<'a>,
    work: AtomicU64,
    stats: Mutex<Stats>,
}

impl<'a> Shared<'a> {
    fn new(circuit: &'a Circuit, cache_bytes: usize, options: &'a Options) -> Self {
        Self {
            circuit,
            intake: Intake::of(circuit),
            options,
            cache: Cache::new(cache_bytes),
            team: Team::default(),
            work: AtomicU64::new(0),
            stats: Mutex::default(),
        }
    }

    /// Books `work`, and checks the limits.
    fn charge(&self, work: u64) -> Result<(), Error> {
        let total = self.work.fetch_add(work, Ordering::Relaxed) + work;
        if self.options.work_limit.is_some_and(|limit| total > limit) {
            return Err(Error::WorkLimit);
        }
        if self.team.is_closed() { Err(Error::Stopped) } else { Ok(self.options.stop.check()?) }
    }

    fn stats(&self) -> Stats {
        let stats = *self.stats.lock().expect("no thread panics while adding");
        Stats { evictions: self.cache.evictions(), ..stats }
    }
}

/// The propagated root with `pinned` nodes kept from stripping, or `None` if it has a conflict.
fn root<'a>(circuit: &'a Circuit, pinned: &[usize], options: &Options) -> Option<Assignment<'a>> {
    let mut assignment = Assignment::at_root(circuit)?;
    match options.techniques.strip {
        true => pinned.iter().for_each(|&node| assignment.pin(node)),
        false => (0..circuit.node_count()).for_each(|node| assignment.pin(node)),
    }
    Some(assignment)
}

/// Counts the solutions of `circuit`.
pub(crate) fn count(circuit: &Circuit, options: &Options) -> Result<(Number, Stats), Error> {
    with_counter(circuit, options, |counter| counter(&[]))
}

/// Counts the solutions in which all the given literals hold.
pub(crate) type Counter<'a> = &'a mut dyn FnMut(&[Lit]) -> Result<Number, Error>;

/// Gives `questions` a counter whose calls share one cache and one team of threads.
pub(crate) fn with_counter<T>(
    circuit: &Circuit,
    options: &Options,
    questions: impl FnOnce(Counter<'_>) -> Result<T, Error>,
) -> Result<(T, Stats), Error> {
    let Some(root) = root(circuit, &[], options) else {
        return Ok((questions(&mut |_| Ok(Number::ZERO))?, Stats::default()));
    };
    let shared = Shared::new(circuit, options.max_memory, options);
    let answer = thread::scope(|scope| {
        let _closer = Closer(&shared.team);
        let started = Once::new();
        let recruit = || {
            started.call_once(|| {
                for _ in 1..thread_count(options.threads) {
                    let help = || {
                        let _closer = Closer(&shared.team);
                        worker::help(&shared, None, 0);
                    };
                    // The search goes on without a thread that the system refuses.
                    drop(thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, help));
                }
            });
        };
        let mut worker = Worker::new(&shared, root, Preferences::plain(circuit));
        worker.recruit = Some(&recruit);
        questions(&mut |assumed| worker.count_all(assumed))
    })?;
    Ok((answer, shared.stats()))
}

/// Releases the other threads when one leaves, even by a panic.
struct Closer<'t, 'a>(&'t Team<'a>);

impl Drop for Closer<'_, '_> {
    fn drop(&mut self) {
        self.0.close();
    }
}

/// Searches on one thread with no eviction, and keeps every decision.
pub(crate) fn record(
    circuit: &Circuit,
    pinned: &[usize],
    options: &Options,
) -> Result<(Record, Stats), Error> {
    let Some(root) = root(circuit, pinned, options) else { return Ok(Default::default()) };
    let shared = Shared::new(circuit, usize::MAX, options);
    let mut worker = Worker::new(&shared, root, Preferences::plain(circuit));
    worker.record = Some(Record::default());
    worker.count_all(&[])?;
    let record = worker.record.take().unwrap_or_default().pruned();
    drop(worker);
    Ok((record, shared.stats()))
}
