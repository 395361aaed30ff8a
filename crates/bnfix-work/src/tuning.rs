//! The tuned numbers of this crate. None changes a result.

/// Short jobs that may be under way or waiting, for each thread. This bounds memory, and a few are
/// enough to hide the hand-over, since such jobs take about the same time.
pub(crate) const BACKLOG: usize = 4;

/// The same for uneven jobs, in all. It is not tuned: it lets the others get far past a job that
/// never ends, and results of a few hundred bytes still fit in memory.
pub(crate) const UNEVEN_BACKLOG: usize = 1 << 20;

/// The most threads. It is not tuned: more only cost memory.
pub(crate) const MAX_THREADS: usize = 1024;

/// Units of work between two looks at the clock. A unit takes nanoseconds and a look tens of them,
/// so looking costs under 1%, and a stop is seen well within a millisecond.
pub(crate) const POLL_WORK: u64 = 1 << 14;
