#![doc = include_str!("../README.md")]

// The layers, lowest first. Each uses only those before it, and a test holds that.
//
//   base     Error, Options, Outcome, Progress, OutputFile; every tuned number, in `tuning`
//   model    Model: load (definition), with_* (change), graph and plan (structure), notes
//   solve    which engine runs (policy), its shards, and the checks on what it finds
//   query    one file for each question: list, count, sample, screen, control, nearest, verify, …
//   output   Writer, Screen::run_to_file, merge, Model::{explain, report}
//   cli      the command: arguments, messages and the terminal
mod base;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod model;
mod output;
mod query;
mod solve;

// The command uses the library by its public names, as any other program does.
#[cfg(feature = "cli")]
extern crate self as bnfix;

pub use base::algorithm::Algorithm;
pub use base::error::{Error, ErrorKind, Refusal};
pub use base::file::OutputFile;
pub use base::format::OutputFormat;
pub use base::options::Options;
pub use base::outcome::{End, Level, Outcome};
pub use base::progress::{Coverage, Progress, Status};
pub use base::unit::Unit;
pub use model::change::{Changes, Inputs};
pub use model::definition::Model;
pub use model::partial::PartialModel;
pub use output::count::{SaveRequest, SavedCount};
pub use output::report::facts::ReportRequest;
pub use output::report::gather::Report;
pub use output::screen::SavedScreen;
pub use output::shard::merge::{Merged, merge};
pub use output::shard::seal::{ShardFormat, ShardWriter};
pub use output::writer::Writer;
pub use query::batch::{BatchRequest, BatchRow, count_file, count_files};
pub use query::control::Controlled;
pub use query::frequencies::{Frequencies, Frequency};
pub use query::iterator::Points;
pub use query::list::{Evidence, Listing};
pub use query::nearest::Nearest;
pub use query::robustness::{Estimate, Robustness, RobustnessRequest};
pub use query::screen::journal::Journal;
pub use query::screen::mutants::{Mutant, MutantRow, Screen, ScreenRequest};
pub use query::screen::run::Screened;
pub use query::unknown::queries::Pair;
pub use query::verify::claim::{CertificateVerdict, Verdict};
pub use query::verify::states::{RepeatedRow, StatesVerdict, WrongRow};
pub use query::why::Reason;
pub use solve::control::ControlRequest;
pub use solve::count::Count;
pub use solve::estimate::{CountEstimate, EstimateRequest};
pub use solve::request::{Engine, ListRequest};
pub use solve::shard::{Part, Shard};

pub use bnfix_check::{Disagreement, Fault, Setting};
pub use bnfix_count::Stats;
pub use bnfix_formats::{
    ConditionError, Format as ModelFormat, Observations, ReadError, Renaming, Sample, Target,
    WriteError,
};
pub use bnfix_network::{
    Network, NetworkBuilder, Sign, SignedArc, SignedGraph, Species, State, StateRef, States, Stop,
    VarId,
};
pub use bnfix_pfvs::{Found, Method, Plan, PlanError, UnknownMethod};
pub use num_bigint::BigUint;

/// What the command needs to word its messages as the library does. This is no interface.
#[doc(hidden)]
pub mod wording {
    pub use crate::base::grade::shortfall_of_count;
    pub use crate::base::outcome::{of_counts, of_points};
    pub use crate::base::text::{counted, shown};
    pub use crate::base::unit::of_unit;
    pub use crate::output::count::{of_bounds, of_coverage};
    pub use crate::output::estimate::{of_count_estimate, of_missing_interval};
    pub use crate::output::robustness::{of_estimate, of_robustness};
    pub use crate::output::summary::summary;
    pub use crate::output::table::screenful;
    pub use crate::query::settings::SeenSettings;
}

/// What the Python package needs to spread a count, an estimate or a screen over an executor. This is no interface.
#[doc(hidden)]
pub mod spreading {
    pub use crate::query::screen::run::NO_ROW_SAVED;
    pub use crate::solve::estimate::Estimating;
    pub use crate::solve::pieces::{CountJournal, Counting, NO_PIECE_SAVED};
}
