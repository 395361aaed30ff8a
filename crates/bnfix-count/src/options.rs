//! How a search runs, and how it can end.

use std::ops::ControlFlow;

use bnfix_circuit::Rules;
use bnfix_network::{Network, States, Stop, Stopped};
use bnfix_work::trial;

/// Receives each non-empty block of fixed points, on the calling thread, and may end the run.
pub type Sink<'a> = &'a mut dyn FnMut(&States) -> ControlFlow<()>;

/// Limits and switches for a search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Threads to use; 0, the default, means one per core.
    pub threads: usize,
    /// Bytes for the cache, 1 GiB by default. A plain count evicts to stay within it. A kept graph
    /// has to fit in it, together with its cache.
    pub max_memory: usize,
    /// Ends the run early.
    pub stop: Stop,
    /// Gives up after this many visits to a node of the circuit, of which a core does some tens of
    /// millions a second. On one thread, whether the limit is reached depends on the input alone.
    pub work_limit: Option<u64>,
    /// The techniques to use. They change the time, never the answer.
    pub techniques: Techniques,
    /// For tests: a plan that no small network would get, with tiny pieces.
    #[doc(hidden)]
    pub forced: Option<Forced>,
}

/// The plans for hard networks.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Forced {
    Lookahead,
    Dtree,
    MergedDtree,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            threads: 0,
            max_memory: 1 << 30,
            stop: Stop::new(),
            work_limit: None,
            techniques: Techniques::default(),
            forced: None,
        }
    }
}

impl Options {
    /// These options with at most `threads` threads.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// These options with `max_memory` bytes.
    #[must_use]
    pub fn with_max_memory(self, max_memory: usize) -> Self {
        Self { max_memory, ..self }
    }

    /// These options with another stop signal.
    #[must_use]
    pub fn with_stop(self, stop: Stop) -> Self {
        Self { stop, ..self }
    }
}

/// Switches for testing and measuring. All are on by default.
///
/// The checker replays only a graph that was compiled with `strip` and `split` on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Techniques {
    /// Rewrite the rules first.
    pub simplify: bool,
    /// Drop gates that nothing reads.
    pub strip: bool,
    /// Count independent components separately.
    pub split: bool,
    /// Remember the count of each component.
    pub cache: bool,
    /// Count a component without branching if it has a small treewidth, tall rules with a small BDD,
    /// or dense rules with a small feedback vertex set. A kept graph never does.
    pub eliminate: bool,
}

impl Default for Techniques {
    fn default() -> Self {
        Self { simplify: true, strip: true, split: true, cache: true, eliminate: true }
    }
}

impl Techniques {
    /// A search along a dtree cannot do without any of these.
    pub(crate) fn allow_dtree(self) -> bool {
        self.strip && self.split && self.cache
    }
}

/// The rules of `network`, rewritten if `options` allow.
pub(crate) fn prepare(network: &Network, options: &Options) -> Result<Rules, Error> {
    options.stop.check()?;
    Ok(match options.techniques.simplify && trial::allows("rewriting") {
        true => Rules::with_same_fixed_points(network, &options.stop)?,
        false => Rules::new(network),
    })
}

/// The result of `work` for each of `0..len`, in order, from the threads of `options`.
pub(crate) fn in_parallel<T: Send>(
    len: usize,
    options: &Options,
    work: impl Fn(usize) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    let (mut results, stop) = (Vec::new(), options.stop.child(None));
    let threads = bnfix_work::thread_count(options.threads).min(len);
    let _ = bnfix_work::uneven_in_order(len, threads, &stop, work, |result| {
        results.push(result);
        ControlFlow::<()>::Continue(())
    });
    stop.check()?;
    results.into_iter().collect()
}

/// What a search did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Components that were branched on.
    pub decisions: u64,
    /// Branches that propagation refuted.
    pub conflicts: u64,
    /// Components whose count was in the cache.
    pub cache_hits: u64,
    /// Components that bucket elimination counted: see [`Techniques::eliminate`].
    pub eliminations: u64,
    /// Dense components that were counted by sweeping a feedback vertex set.
    pub sweeps: u64,
    /// Entries dropped from the cache to make room.
    pub evictions: u64,
    /// Work done, in the unit of [`Options::work_limit`].
    pub work: u64,
}

impl Stats {
    pub(crate) fn add(&mut self, other: Self) {
        self.decisions += other.decisions;
        self.conflicts += other.conflicts;
        self.cache_hits += other.cache_hits;
        self.eliminations += other.eliminations;
        self.sweeps += other.sweeps;
        self.evictions += other.evictions;
        self.work += other.work;
    }
}

/// Why there is no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// [`Options::stop`] was due.
    #[error("stopped before the end")]
    Stopped,
    /// [`Options::work_limit`] was reached.
    #[error("the search needs more work than was allowed")]
    WorkLimit,
    /// What cannot be evicted, such as a kept graph, outgrew [`Options::max_memory`].
    #[error("the search needs more memory than was allowed")]
    Memory,
}

impl From<Stopped> for Error {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}
