#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod both;
mod certificate;
mod cnf;
mod compare;
mod conflict;
mod control;
mod count;
mod digest;
mod distance;
mod equivalence;
mod error;
mod exhaust;
mod lanes;
mod list;
mod options;
mod recount;
mod sat;
mod show;
mod spot;
mod table;
mod tuning;
mod validate;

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
