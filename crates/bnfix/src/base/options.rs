//! What every query may be told.

use std::time::Duration;

use bnfix_network::Stop;

use super::progress::Progress;

/// Limits and switches that all queries share.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Whether the independent checker goes over the result. On by default.
    pub verify: bool,
    /// The most threads to use; 0, the default, means one per core.
    pub threads: usize,
    /// Bytes for the counter's cache and decision graph. The default is 1 GiB, or less where the
    /// limits of the process or of its cgroup leave too little room for that.
    pub max_memory: usize,
    /// Ends the query early.
    pub stop: Stop,
    /// Where the query says how far it is.
    pub progress: Progress,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            verify: true,
            threads: 0,
            max_memory: super::memory::default_budget(),
            stop: Stop::new(),
            progress: Progress::default(),
        }
    }
}

impl Options {
    /// These options with the cross-check on or off.
    #[must_use]
    pub fn with_verify(self, verify: bool) -> Self {
        Self { verify, ..self }
    }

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

    /// These options with a [`Self::stop`] that is also due after `timeout`, counted from now.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { stop: self.stop.child(Some(timeout)), ..self }
    }

    /// The options of a step that may have a time of its own.
    pub(crate) fn for_step(&self, timeout: Option<Duration>) -> Self {
        Self { stop: self.stop.child(timeout), ..self.clone() }
    }

    /// The options of a step that should not show in the progress of the whole.
    pub(crate) fn unwatched(&self) -> Self {
        Self { progress: Progress::default(), ..self.clone() }
    }

    pub(crate) fn for_counter(&self, work_limit: Option<u64>) -> bnfix_count::Options {
        let mut options = bnfix_count::Options::default();
        options.work_limit = work_limit;
        options
            .with_threads(self.threads)
            .with_max_memory(self.max_memory)
            .with_stop(self.stop.clone())
    }

    pub(crate) fn for_engine(&self) -> bnfix_enumerate::Options {
        bnfix_enumerate::Options::default().with_threads(self.threads).with_stop(self.stop.clone())
    }

    pub(crate) fn for_checker(&self) -> bnfix_check::Options {
        bnfix_check::Options::default().with_threads(self.threads).with_stop(self.stop.clone())
    }
}
