//! Queries on a model with unknown functions.

mod formula;
pub(crate) mod queries;
