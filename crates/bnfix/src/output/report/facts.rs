//! What a report is asked for, and what it then has to say.

use std::time::Duration;

use bnfix_network::{SignedGraph, Species, States};
use bnfix_pfvs::Plan;

use crate::base::outcome::{End, Level, Outcome};
use crate::model::definition::Model;
use crate::query::frequencies::Frequencies;
use crate::query::screen::mutants::Mutant;
use crate::solve::control::ControlRequest;
use crate::solve::count::Count;

/// What a report should look like.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReportRequest {
    /// What the page calls the model.
    pub title: String,
    /// The most fixed points to show one by one, 64 by default. With more, it shows frequencies.
    /// It is lowered if the map would not fit in [`max_memory`](crate::Options::max_memory).
    pub max_points: usize,
    /// How long the frequencies may take, a minute by default. They can be far harder than the
    /// count. After that, or if they do not fit in memory, the page shows a uniform sample of the
    /// fixed points, and says so.
    pub patience: Duration,
    /// The interventions to show as a figure, up to `max_points` of them.
    pub control: Option<ControlRequest>,
}

impl Default for ReportRequest {
    fn default() -> Self {
        Self {
            title: "Untitled model".to_owned(),
            max_points: 64,
            patience: Duration::from_secs(60),
            control: None,
        }
    }
}

/// What the heat map shows.
pub(super) enum Detail {
    /// Every fixed point, checked as far as the count.
    Points(States),
    Frequencies(Frequencies),
    /// Some of them, what was checked of those, and what ended the count of the frequencies.
    Sample(States, Level, End),
}

/// All that the page says.
pub(super) struct Facts<'a> {
    pub(super) model: &'a Model,
    pub(super) request: &'a ReportRequest,
    pub(super) count: Count,
    pub(super) detail: Detail,
    pub(super) control: Option<(Vec<Mutant>, Outcome)>,
    pub(super) graph: &'a SignedGraph,
    pub(super) plan: &'a Plan,
    pub(super) picture: String,
    pub(super) notes: Vec<String>,
    pub(super) digest: String,
}

impl Facts<'_> {
    pub(super) fn in_pfvs(&self, species: &Species) -> bool {
        species.variables().any(|var| self.plan.pfvs().binary_search(&var).is_ok())
    }
}
