//! The checker accepts what is right, and rejects what is wrong, on networks with known answers.

mod certificates;
mod cohort;
mod control;
mod corpus;
mod counter;
mod counts;
mod digests;
mod engines;
mod exports;
mod lemmas;
mod lists;
mod mutants;
mod mutations;
mod pieces;
mod premises;
mod projection;
mod prover;
mod routes;
mod rows;
mod shapes;
mod spot_checks;
mod support;
