//! The algorithms that can make a result, and whose they are.

use std::fmt;

use serde::ser::{Serialize, SerializeStruct, Serializer};

const ARACENA: &str = "Aracena, Cabrera-Crot and Salinas, Finding the fixed points of a Boolean network \
    from a positive feedback vertex set, Bioinformatics 37 (2021), 1148-1155, doi:10.1093/bioinformatics/btaa922";
const DARWICHE: &str = "Darwiche, Recursive conditioning, 2001";
const DECHTER: &str = "Dechter, Bucket elimination: a unifying framework for reasoning, 1999";
const GEBSER: &str =
    "Gebser, Kaufmann, Neumann and Schaub, Conflict-driven answer set enumeration, 2007";
const KNUTH: &str = "Knuth, Estimating the efficiency of backtrack programs, 1975";
const NARODYTSKA: &str =
    "Narodytska and Bacchus, Maximum satisfiability using core-guided MaxSAT resolution, 2014";
const REITER: &str = "Reiter, A theory of diagnosis from first principles, 1987";
const SANG: &str = "Sang, Bacchus, Beame, Kautz and Pitassi, Combining component caching and clause \
    learning for effective model counting, 2004";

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
    /// Random first branches, with the rest counted exactly and weighed: an estimated count.
    ImportanceSampling,
}

impl Algorithm {
    /// The word that stands for it in JSON and in Python.
    pub fn name(self) -> &'static str {
        self.entry()[0]
    }

    /// Its name in a sentence.
    pub(crate) fn words(self) -> &'static str {
        self.entry()[1]
    }

    /// The publication to cite for it.
    pub fn source(self) -> &'static str {
        self.entry()[2]
    }

    fn entry(self) -> [&'static str; 3] {
        match self {
            Self::FixedPoint => ["fixed-point", "the FixedPoint algorithm", ARACENA],
            Self::BasicFixedPoint => {
                ["basic-fixed-point", "the BasicFixedPoint algorithm", ARACENA]
            }
            Self::ClauseLearning => ["clause-learning", "clause learning", GEBSER],
            Self::ComponentCaching => ["component-caching", "component caching", SANG],
            Self::HittingSetTree => ["hitting-set-tree", "a hitting-set tree", REITER],
            Self::CoreGuided => ["core-guided", "core-guided search", NARODYTSKA],
            Self::RecursiveConditioning => {
                ["recursive-conditioning", "recursive conditioning", DARWICHE]
            }
            Self::BucketElimination => ["bucket-elimination", "bucket elimination", DECHTER],
            Self::ImportanceSampling => ["importance-sampling", "importance sampling", KNUTH],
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
        let others = if [ARACENA, GEBSER, SANG].contains(&self.source()) { " et al." } else { "" };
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
