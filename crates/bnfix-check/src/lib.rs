#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod both;
mod certificate;
mod cnf;
mod compare;
mod conflict;
mod control;
mod count;
mod diagram;
mod digest;
mod distance;
mod equivalence;
mod error;
mod exhaust;
mod lanes;
mod list;
mod options;
mod projection;
mod recount;
mod sat;
mod show;
mod spot;
mod table;
mod tuning;
mod validate;
mod witness;

pub use certificate::{
    Certificate, ControlRecord, Header, Kind, Setting, Verified, certify_count, is_certificate,
};
pub use compare::{Comparison, Overlap, Row, WrongRow, compare_rows};
pub use conflict::check_conflict;
pub use control::{ControlChecker, ControlProblem, Hold};
pub use count::{Arm, CountProof, Decision, check_count};
pub use digest::{Digest, digest};
pub use distance::check_distance;
pub use error::{Disagreement, Error, Fault};
pub use exhaust::count_exhaustively;
pub use list::{Counting, ListChecker};
pub use options::Options;
pub use recount::recount;
pub use show::show_state;
pub use spot::{SpotCheck, spot_check};

/// The check of a count in pieces. This serves the `bnfix` crate, and is no interface.
#[doc(hidden)]
pub mod pieces {
    pub use crate::certificate::certify_pieces;
    pub use crate::count::{
        Claim, Guide, Leaves, Prover, Step, Steps, Whole, check_frequencies, check_partition,
        downstream_variables,
    };
    pub use crate::equivalence::check_same_rules;
    pub use crate::projection::Projected;
    pub use crate::witness::WitnessChecker;
}
