//! The counter and its decision graph against brute force and the corpus.

mod corpus;
mod counts;
mod families;
mod pieces;
mod queries;
mod shapes;
