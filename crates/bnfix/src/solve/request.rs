//! What the caller asks of a list.

use std::fmt;
use std::str::FromStr;

use bnfix_pfvs::Plan;

use super::shard::Shard;
use crate::base::Error;
use crate::base::text::quoted;

/// Which fixed points to list, and how.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ListRequest {
    /// The engine.
    pub engine: Engine,
    /// The most points to list.
    pub limit: Option<u64>,
    /// The part of the list to make.
    pub shard: Option<Shard>,
    /// A plan from [`Model::plan_with`](crate::Model::plan_with) or [`Model::pfvs`](crate::Model::pfvs),
    /// in place of [`Model::plan`](crate::Model::plan).
    pub plan: Option<Plan>,
    /// Whether a list cut short by the limit should still get its total, for up to ten seconds.
    pub total: bool,
}

impl ListRequest {
    /// This request for another engine.
    #[must_use]
    pub fn with_engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// This request for at most `limit` points.
    #[must_use]
    pub fn with_limit(self, limit: u64) -> Self {
        Self { limit: Some(limit), ..self }
    }

    /// This request for one shard.
    #[must_use]
    pub fn with_shard(self, shard: Shard) -> Self {
        Self { shard: Some(shard), ..self }
    }
}

/// How fixed points are listed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// [`Self::Sweep`] for a small P, [`Self::Search`] for a tangled network or a few rows of a large
    /// one, and otherwise [`Self::Graph`].
    #[default]
    Auto,
    /// Counts first, then walks the decision graph, which has no dead ends.
    Graph,
    /// Branches on P, with propagation and clause learning.
    Search,
    /// The paper's FixedPoint algorithm on every assignment of P, hundreds at a time.
    Sweep,
    /// The paper's BasicFixedPoint algorithm, as printed.
    Basic,
}

impl Engine {
    /// Every choice.
    pub const ALL: &[Self] = &[Self::Auto, Self::Graph, Self::Search, Self::Sweep, Self::Basic];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Graph => "graph",
            Self::Search => "search",
            Self::Sweep => "sweep",
            Self::Basic => "basic",
        }
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Engine {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|engine| engine.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| Error::Request(format!("{} is not an engine", quoted(name))))
    }
}
