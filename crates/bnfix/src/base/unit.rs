//! What a count is a number of.

use serde::Serialize;

/// What a [`Count`](crate::Count) is a number of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Unit {
    /// Fixed points.
    #[default]
    FixedPoints,
    /// Distinct patterns of some variables.
    Patterns,
    /// Perturbations after which some fixed point meets a phenotype.
    Perturbations,
    /// Pairs of an instance of a model with unknown functions, and one of its fixed points.
    Pairs,
    /// States that are fixed in some instance.
    States,
    /// Instances that have a fixed point.
    Instances,
}

impl Unit {
    /// What can be counted of a model with unknown functions.
    pub const OF_UNKNOWN: &[Self] = &[Self::Pairs, Self::States, Self::Instances];

    /// The word that stands for it on the command line, in JSON and in Python.
    pub fn name(self) -> &'static str {
        match self {
            Self::FixedPoints => "fixed-points",
            Self::Patterns => "patterns",
            Self::Perturbations => "perturbations",
            Self::Pairs => "pairs",
            Self::States => "states",
            Self::Instances => "instances",
        }
    }

    pub(crate) fn is_usual(&self) -> bool {
        *self == Self::FixedPoints
    }
}

/// So many of `unit`, in words.
pub fn of_unit(number: impl std::fmt::Display, unit: Unit) -> String {
    let (noun, rest) = match unit {
        Unit::FixedPoints => ("fixed point", ""),
        Unit::Patterns => ("pattern", ""),
        Unit::Perturbations => ("perturbation", ""),
        Unit::Pairs => ("pair", " of an instance and one of its fixed points"),
        Unit::States => ("state", " fixed in some instance"),
        Unit::Instances => ("instance", " with a fixed point"),
    };
    super::text::counted(number, noun) + rest
}
