//! What all other layers share: errors, options, outcomes, files and words. It knows no model.

pub(crate) mod algorithm;
pub(crate) mod error;
pub(crate) mod file;
pub(crate) mod flow;
pub(crate) mod format;
pub(crate) mod grade;
pub(crate) mod interval;
pub(crate) mod jobs;
pub(crate) mod ledger;
pub(crate) mod memory;
pub(crate) mod options;
pub(crate) mod outcome;
pub(crate) mod progress;
pub(crate) mod share;
pub(crate) mod text;
pub(crate) mod tuning;
pub(crate) mod unit;

// The words that every layer speaks.
pub(crate) use {
    algorithm::Algorithm,
    error::{Error, Refusal, expect_equal},
    file::OutputFile,
    flow::{Failure, break_with},
    format::OutputFormat,
    grade::Grade,
    options::Options,
    outcome::{Aside, End, Level, Outcome},
    unit::Unit,
};
