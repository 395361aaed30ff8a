//! Screens: the count of every knockout and over-expression, beside the wild type.

mod family;
pub(crate) mod journal;
pub(crate) mod mutants;
pub(crate) mod run;
