//! What every rule of proof reasons with. It starts no thread, opens no file and has no tuned number.

pub(crate) mod circuit;
pub(crate) mod cnf;
pub(crate) mod components;
pub(crate) mod diagram;
pub(crate) mod error;
pub(crate) mod lanes;
pub(crate) mod number;
pub(crate) mod partition;
pub(crate) mod proved;
pub(crate) mod refute;
pub(crate) mod rup;
pub(crate) mod sat;
pub(crate) mod show;
pub(crate) mod table;

pub(crate) use {
    circuit::{Assignment, Circuit},
    cnf::{Constraint, Encoder},
    number::Count,
    proved::{Frequencies, Listed, Proved, Subject, Total, within},
    rup::Clauses,
    sat::Sat,
    show::show_name,
};
