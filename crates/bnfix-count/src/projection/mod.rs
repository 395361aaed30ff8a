//! Projected counting: how many patterns some *visible* variables have over all fixed points.
//!
//! A search must branch on the visible variables first, which keeps it from splitting. So this works
//! on BDDs instead. Each rule and each condition is a *factor*. The hidden variables are eliminated
//! one by one: the factors that hold one are joined, and it is quantified away. What is left says
//! which patterns occur.
//!
//! # References
//!
//! - Dechter, *Bucket elimination: a unifying framework for reasoning* (Artificial Intelligence, 1999).

mod eliminate;
mod factors;
mod order;
mod result;
mod rules;

pub use result::Projection;
