//! Tests of the whole product: the real executable, and the driver library against brute force.
#![cfg(unix)]

mod algorithms;
mod batch;
mod cases;
mod control;
mod corpus;
mod embedding;
mod errors;
mod faults;
mod files;
mod identity;
mod journals;
mod limits;
mod listing;
mod manual;
mod misreads;
mod names;
mod nearest;
mod notes;
mod pieces;
mod queries;
mod released;
mod report;
mod robustness;
mod screens;
mod shards;
mod stopping;
mod structure;
mod support;
mod terminal;
mod thresholds;
mod unknown;
mod verify;
mod why;
mod wildcards;
