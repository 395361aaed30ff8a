//! The settings that all checks share.

use bnfix_network::Stop;

/// How a check runs. No setting changes whether a claim is accepted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Ends the check with [`Error::Stopped`](crate::Error::Stopped).
    pub stop: Stop,
    /// The most threads to use; 0 means all cores.
    pub threads: usize,
    /// The most points that one SAT problem excludes. Longer lists are proved in partitions.
    pub partition_size: usize,
    /// The bytes of points kept in memory. More go to an unnamed temporary file.
    pub memory: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { stop: Stop::new(), threads: 0, partition_size: 1 << 13, memory: 64 << 20 }
    }
}

impl Options {
    /// These options with at most `threads` threads.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// These options with another stop signal.
    #[must_use]
    pub fn with_stop(self, stop: Stop) -> Self {
        Self { stop, ..self }
    }

    pub(crate) fn thread_count(&self) -> usize {
        match self.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads,
        }
    }
}
