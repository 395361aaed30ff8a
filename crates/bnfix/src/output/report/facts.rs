//! What a report is asked for, and what it then has to say.

use std::time::Duration;

use bnfix_network::{Network, SignedGraph, Species, States};
use bnfix_pfvs::Plan;
use num_bigint::BigUint;

use crate::base::{End, Grade, Level, Outcome};
use crate::model::definition::Model;
use crate::query::frequencies::Frequencies;
use crate::query::screen::mutants::Mutant;
use crate::query::why::Reason;
use crate::solve::Count;
use crate::solve::control::ControlRequest;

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

impl Detail {
    /// False if `species` is seen to be on in every fixed point, or in none.
    pub(super) fn may_vary(&self, network: &Network, species: &Species) -> bool {
        match self {
            Self::Points(points) => {
                let on = points.iter().filter(|&point| species.level(point) > 0).count();
                (1..points.len()).contains(&on)
            }
            Self::Frequencies(found) => {
                let first = species.variables().next();
                let at = found.rows.partition_point(|row| {
                    network.species()[row.species].variables().next() < first
                });
                ![&BigUint::ZERO, &found.total].contains(&&found.rows[at].count)
            }
            Self::Sample(..) => true,
        }
    }
}

/// How outputs, or a phenotype, depend on the inputs.
pub(super) struct Response {
    /// The phenotype, or outputs that are on.
    pub(super) columns: Vec<String>,
    /// A setting of inputs, its number of fixed points, and how many of them meet each column.
    pub(super) rows: Vec<(String, Vec<BigUint>)>,
    /// Whether inputs or outputs were left out.
    pub(super) is_cut: bool,
    /// Where the rows take one input at a time: how many settings of all inputs have no fixed point, if
    /// that was quick to count, and how many there are.
    pub(super) lacking: Option<(Option<BigUint>, BigUint)>,
    pub(super) grade: Grade,
}

/// All that the page says.
pub(super) struct Facts<'a> {
    pub(super) model: &'a Model,
    pub(super) request: &'a ReportRequest,
    pub(super) count: Count,
    pub(super) detail: Detail,
    pub(super) control: Option<(Vec<Mutant>, Outcome)>,
    /// Why there is no fixed point, if that was quick to find.
    pub(super) reason: Option<Reason>,
    /// The table of inputs and outputs, or what cut it short.
    pub(super) response: Result<Option<Response>, End>,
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
