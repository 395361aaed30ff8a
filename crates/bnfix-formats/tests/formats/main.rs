//! The readers and writers, through the public interface.

mod bma;
mod cases;
mod conditions;
mod corpus;
mod errors;
mod exercise;
mod fuzz;
mod ginsim;
mod headers;
mod limits;
mod maboss;
mod peers;
mod polynomials;
mod reactions;
mod resaved;
mod sbml;
mod states;
mod support;
mod tables;
mod text;
mod transitions;
mod write;
