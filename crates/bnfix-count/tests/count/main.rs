//! The counter and its decision graph against brute force and the corpus.

mod corpus;
mod counts;
mod estimates;
mod families;
mod pieces;
mod queries;
mod shapes;
