#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

// The layers, lowest first. Each uses only those before it, and a test holds that.
//
//   kernel        `Proved`, and the means of reasoning: clauses, propagation, components, diagrams
//   tuning, run   machinery that argues nothing: threads, storage, digests, spot checks
//   rules         one module for each rule of proof; only these make a `Proved`
//   certificate   reading and writing certificates
//   released      the documented functions that give a plain number in place of a `Proved`
mod certificate;
mod kernel;
mod released;
mod rules;
mod run;
mod tuning;

pub use certificate::{
    Certificate, ControlRecord, Header, Kind, Setting, Verified, is_certificate,
};
pub use kernel::error::{Disagreement, Error, Fault};
pub use kernel::show::show_state;
pub use released::{
    Arm, CountProof, Counting, Decision, certify_count, check_conflict, check_count, compare_rows,
};
pub use rules::control::{ControlChecker, ControlProblem, Hold};
pub use rules::distance::check_distance;
pub use rules::exhaustive::count_exhaustively;
pub use rules::list::ListChecker;
pub use rules::recount::recount;
pub use rules::rows::{Comparison, Overlap, Row, WrongRow};
pub use run::digest::{Digest, digest};
pub use run::options::Options;
pub use run::spot::{SpotCheck, spot_check};

/// The rules as the `bnfix` crate uses them. This is no interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::certificate::{VERSION, certify_count};
    pub use crate::kernel::partition::check_partition;
    pub use crate::kernel::proved::{Frequencies, Listed, Proved, Total, within};
    pub use crate::rules::{
        cohort, conflict, cubes, exhaustive, frequencies, journal, list, mutants, pieces,
        projection, recount, rows, shards, tally, witness,
    };
}
