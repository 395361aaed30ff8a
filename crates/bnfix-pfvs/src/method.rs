//! The ways to find a plan.

use std::fmt;
use std::str::FromStr;

use bnfix_network::{Sign, SignedGraph, Stop, Stopped};
use bnfix_work::{Budget, GaveUp, to_the_end};

use crate::beyond::{best, exact};
use crate::paper::heuristic::{loops, min_order_plan};
use crate::paper::random;
use crate::plan::{Found, Plan};

/// How to look for a small P.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The paper's algorithm on the vertices by rising degree.
    #[default]
    MinOrder,
    /// The paper's algorithm on n/2 seeded random orders, keeping the smallest P.
    Random,
    /// Reductions that keep τ⁺, the paper's algorithm on each strong component that is left, and
    /// removal of redundant vertices. P is never larger than in Min-order.
    Best,
    /// A minimum PFVS. If stopped, this gives the smallest found so far with a lower bound.
    Exact,
}

impl Method {
    /// Every choice.
    pub const ALL: &[Self] = &[Self::MinOrder, Self::Random, Self::Best, Self::Exact];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::MinOrder => "min-order",
            Self::Random => "random",
            Self::Best => "best",
            Self::Exact => "exact",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that no [`Method`] has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the method can be min-order, random, best or exact, not {0:?}")]
pub struct UnknownMethod(String);

impl FromStr for Method {
    type Err = UnknownMethod;

    fn from_str(name: &str) -> Result<Self, UnknownMethod> {
        let found = Self::ALL.iter().find(|method| method.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| UnknownMethod(name.to_owned()))
    }
}

/// Settings for [`find`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The seed of all random choices.
    pub seed: u64,
    /// The most threads for [`Method::Random`], or 0 for one per core. The result is the same.
    pub threads: usize,
    /// Ends the search early.
    pub stop: Stop,
}

impl Options {
    /// These options with another seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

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

/// The plan that the paper's algorithm gives in Min-order.
pub fn min_order(graph: &SignedGraph) -> Plan {
    to_the_end(|budget| min_order_plan(graph, budget))
}

/// Finds a plan by `method`.
///
/// # Errors
/// If `options.stop` is due first, unless the method is [`Method::Exact`].
pub fn find(graph: &SignedGraph, method: Method, options: &Options) -> Result<Found, Stopped> {
    // An unlimited budget gives up only for the stop.
    run(graph, method, options, &mut Budget::unlimited(&options.stop)).map_err(|GaveUp| Stopped)
}

fn run(
    graph: &SignedGraph,
    method: Method,
    options: &Options,
    budget: &mut Budget<'_>,
) -> Result<Found, GaveUp> {
    let &Options { seed, threads, ref stop } = options;
    match method {
        Method::MinOrder => Ok(Found {
            plan: min_order_plan(graph, budget)?,
            lower_bound: loops(graph, Sign::Positive).count(),
        }),
        Method::Random => {
            let lower_bound = best::lower_bound(graph, budget)?;
            Ok(Found { plan: random::find(graph, lower_bound, seed, threads, stop)?, lower_bound })
        }
        Method::Best => best::find(graph, seed, budget),
        Method::Exact => Ok(exact::find(graph, seed, budget)),
    }
}
