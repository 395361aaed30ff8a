//! BioModelAnalyzer (BMA): variables with ranges, whose target levels are arithmetic formulas.

pub(crate) mod draft;
mod formula;
pub(crate) mod json;
mod rational;
pub(crate) mod targets;
