//! The algorithms that can make a result, and whose they are.

use std::fmt;

use serde::ser::{Serialize, SerializeStruct, Serializer};

/// The algorithm that made a result. It displays as its name and its authors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The paper's FixedPoint algorithm on a positive feedback vertex set: the engine `sweep`.
    FixedPoint,
    /// The paper's BasicFixedPoint algorithm: the engine `basic`.
    BasicFixedPoint,
    /// Search with clause learning: the engine `search`.
    ClauseLearning,
    /// Model counting with component caching: the counter, and the engine `graph`.
    ComponentCaching,
    /// The search for interventions, which branches on the ways to escape a counterexample.
    HittingSetTree,
    /// The search for the least distance to observed levels, by sets of them that clash.
    CoreGuided,
    /// Model counting along a fixed decomposition: the counter, on a hard network of moderate width.
    RecursiveConditioning,
    /// Quantifying variables away one by one, on BDDs: projected counts.
    BucketElimination,
}

impl Algorithm {
    /// The word that stands for it in JSON and in Python.
    pub fn name(self) -> &'static str {
        match self {
            Self::FixedPoint => "fixed-point",
            Self::BasicFixedPoint => "basic-fixed-point",
            Self::ClauseLearning => "clause-learning",
            Self::ComponentCaching => "component-caching",
            Self::HittingSetTree => "hitting-set-tree",
            Self::CoreGuided => "core-guided",
            Self::RecursiveConditioning => "recursive-conditioning",
            Self::BucketElimination => "bucket-elimination",
        }
    }

    /// The publication to cite for it.
    pub fn source(self) -> &'static str {
        match self {
            Self::FixedPoint | Self::BasicFixedPoint => {
                "Aracena, Cabrera-Crot and Salinas, Finding the fixed points of a Boolean network \
                 from a positive feedback vertex set, Bioinformatics 37 (2021), 1148-1155, \
                 doi:10.1093/bioinformatics/btaa922"
            }
            Self::ClauseLearning => {
                "Gebser, Kaufmann, Neumann and Schaub, Conflict-driven answer set enumeration, 2007"
            }
            Self::ComponentCaching => {
                "Sang, Bacchus, Beame, Kautz and Pitassi, Combining component caching and clause \
                 learning for effective model counting, 2004"
            }
            Self::RecursiveConditioning => "Darwiche, Recursive conditioning, 2001",
            Self::BucketElimination => {
                "Dechter, Bucket elimination: a unifying framework for reasoning, 1999"
            }
            Self::HittingSetTree => "Reiter, A theory of diagnosis from first principles, 1987",
            Self::CoreGuided => {
                "Narodytska and Bacchus, Maximum satisfiability using core-guided MaxSAT resolution, 2014"
            }
        }
    }

    /// Its name in a sentence.
    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::FixedPoint => "the FixedPoint algorithm",
            Self::BasicFixedPoint => "the BasicFixedPoint algorithm",
            Self::ClauseLearning => "clause learning",
            Self::ComponentCaching => "component caching",
            Self::HittingSetTree => "a hitting-set tree",
            Self::CoreGuided => "core-guided search",
            Self::RecursiveConditioning => "recursive conditioning",
            Self::BucketElimination => "bucket elimination",
        }
    }

    /// What the counter ran.
    pub(crate) fn of_counter(follows_dtree: bool) -> Self {
        if follows_dtree { Self::RecursiveConditioning } else { Self::ComponentCaching }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let authors = self.source().split(',').next().unwrap_or_default();
        let has_many = matches!(
            self,
            Self::FixedPoint
                | Self::BasicFixedPoint
                | Self::ClauseLearning
                | Self::ComponentCaching
        );
        let others = if has_many { " et al." } else { "" };
        f.pad(&format!("{} ({authors}{others})", self.words()))
    }
}

impl Serialize for Algorithm {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_struct("Algorithm", 2)?;
        object.serialize_field("name", self.name())?;
        object.serialize_field("source", self.source())?;
        object.end()
    }
}
