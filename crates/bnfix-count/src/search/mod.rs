//! The counting search: branch, propagate, strip, split, reuse.
//!
//! This is #SAT by component caching, on a cyclic circuit in place of a CNF. What is particular to
//! it is stripping, which a CNF cannot do since it hides which way a gate points.
//!
//! # References
//!
//! - Sang, Bacchus, Beame, Kautz and Pitassi, *Combining component caching and clause learning for
//!   effective model counting* (SAT 2004): Cachet.
//! - Thurley, *sharpSAT: counting models with advanced component caching and implicit BCP*
//!   (SAT 2006): compact keys, and a cache of bounded size.

mod cache;
mod decompose;
mod diagram;
mod eliminate;
mod heuristic;
mod portfolio;
mod shared;
mod sharing;
mod split;
mod tall;
mod worker;

use std::sync::Once;
use std::thread;

use bnfix_circuit::{Assignment, Circuit, Lit};
use bnfix_work::thread_count;

use crate::dnnf::Dnnf;
use crate::number::Number;
use crate::{Error, Options, Stats};
use cache::Cache;
use heuristic::Heuristic;
use portfolio::Portfolio;
use shared::Shared;
use sharing::WorkSharing;
use worker::Worker;

/// Stack for a helping thread, on which offers nest.
const STACK_BYTES: usize = 16 << 20;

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
    count_from(None, circuit, options)
}

/// What a search that was abandoned has found out about its circuit. The counts in its cache are
/// met again only by a search that branches alike, so the heuristic goes with them.
pub(crate) struct Leftover {
    cache: Cache,
    heuristic: Heuristic,
    portfolio: Portfolio,
}

/// [`count`], going on from an earlier search of the same circuit if there is one.
pub(crate) fn count_from(
    earlier: Option<Leftover>,
    circuit: &Circuit,
    options: &Options,
) -> Result<(Number, Stats), Error> {
    with_leftover(earlier, circuit, options, |counter| counter(&[]))
}

/// Counts the solutions in which all the given literals hold.
pub(crate) type Counter<'a> = &'a mut dyn FnMut(&[Lit]) -> Result<Number, Error>;

/// Gives `questions` a counter whose calls share one cache and one set of threads.
pub(crate) fn with_counter<T>(
    circuit: &Circuit,
    options: &Options,
    questions: impl FnOnce(Counter<'_>) -> Result<T, Error>,
) -> Result<(T, Stats), Error> {
    with_leftover(None, circuit, options, questions)
}

fn with_leftover<T>(
    earlier: Option<Leftover>,
    circuit: &Circuit,
    options: &Options,
    questions: impl FnOnce(Counter<'_>) -> Result<T, Error>,
) -> Result<(T, Stats), Error> {
    let Some(root) = root(circuit, &[], options) else {
        return Ok((questions(&mut |_| Ok(Number::ZERO))?, Stats::default()));
    };
    let Leftover { cache, heuristic, portfolio } = earlier.unwrap_or_else(|| Leftover {
        cache: Cache::new(0),
        heuristic: Heuristic::vsads(circuit),
        portfolio: Portfolio::default(),
    });
    let shared = Shared::new(circuit, cache.within(options.max_memory), options);
    let answer = thread::scope(|scope| {
        let _closer = Closer(&shared.sharing);
        let started = Once::new();
        let start_threads = || {
            started.call_once(|| {
                for _ in 1..thread_count(options.threads) {
                    let help = || {
                        let _closer = Closer(&shared.sharing);
                        worker::offers::help(&shared, None, 0);
                    };
                    // The search goes on without a thread that the system refuses.
                    drop(thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, help));
                }
            });
        };
        let mut worker = Worker::new(&shared, root, heuristic);
        worker.portfolio = portfolio;
        worker.start_threads = Some(&start_threads);
        questions(&mut |assumed| worker.count_all(assumed))
    })?;
    Ok((answer, shared.stats()))
}

/// Releases the other threads when one leaves, even by a panic.
struct Closer<'t, 'a>(&'t WorkSharing<'a>);

impl Drop for Closer<'_, '_> {
    fn drop(&mut self) {
        self.0.close();
    }
}

/// Searches on one thread with no eviction, and keeps every decision.
pub(crate) fn compile(
    circuit: &Circuit,
    pinned: &[usize],
    options: &Options,
) -> Result<(Dnnf, Stats), Error> {
    compile_with_leftover(circuit, pinned, options).0
}

/// [`compile`], and what is left of its search, however that ended.
pub(crate) fn compile_with_leftover(
    circuit: &Circuit,
    pinned: &[usize],
    options: &Options,
) -> (Result<(Dnnf, Stats), Error>, Option<Leftover>) {
    let Some(root) = root(circuit, pinned, options) else { return (Ok(Default::default()), None) };
    let shared = Shared::new(circuit, Cache::new(usize::MAX), options);
    let mut worker = Worker::new(&shared, root, Heuristic::vsads(circuit));
    worker.record = Some(Dnnf::default());
    let dnnf = worker.count_all(&[]).map(|_| worker.record.take().unwrap_or_default().pruned());
    let (heuristic, portfolio) = (worker.heuristic.clone(), std::mem::take(&mut worker.portfolio));
    drop(worker);
    let compiled = dnnf.map(|dnnf| (dnnf, shared.stats()));
    (compiled, Some(Leftover { cache: shared.cache, heuristic, portfolio }))
}
