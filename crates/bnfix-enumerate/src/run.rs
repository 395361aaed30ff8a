//! What the engines share: their options, their sink, and how a run ends.

use std::ops::ControlFlow;

use bnfix_network::{Network, States, Stop, Stopped};
use bnfix_pfvs::Plan;

/// Receives each non-empty block of fixed points, on the calling thread, and may end the run.
pub type Sink<'a> = &'a mut dyn FnMut(&States) -> ControlFlow<()>;

/// How an engine runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Threads for [`sweep`](crate::sweep()) and [`search`](crate::search()); 0, the default, means one per core.
    pub threads: usize,
    /// Ends the run early.
    pub stop: Stop,
    /// On by default. Off, [`sweep`](crate::sweep()) takes one assignment at a time, to measure what slicing gains.
    pub bit_sliced: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { threads: 0, stop: Stop::new(), bit_sliced: true }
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
}

/// Why a run ended without an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// The sink has had every fixed point.
    Exhausted,
    /// The sink asked to end.
    Broken,
}

/// Why a run failed. The points delivered before are valid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// [`Options::stop`] was due.
    #[error("stopped before the end")]
    Stopped,
    /// The plan is for another network.
    #[error("the plan has {plan} variables, but the network has {network}")]
    ForeignPlan {
        /// The number of variables in the plan.
        plan: usize,
        /// The number of variables in the network.
        network: usize,
    },
    /// [`sweep`](crate::sweep()) cannot number the assignments of a P this large.
    #[error("sweep cannot visit the 2^{0} assignments of P; use the search engine")]
    TooManyAssignments(usize),
}

impl From<Stopped> for Error {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

pub(crate) fn check_plan(network: &Network, plan: &Plan) -> Result<(), Error> {
    match (plan.order().len(), network.len()) {
        (plan, network) if plan != network => Err(Error::ForeignPlan { plan, network }),
        _ => Ok(()),
    }
}

/// Hands `points` to `sink` unless there are none, and empties the block.
pub(crate) fn deliver(points: &mut States, sink: Sink<'_>) -> ControlFlow<()> {
    let flow = if points.is_empty() { ControlFlow::Continue(()) } else { sink(points) };
    points.clear();
    flow
}
