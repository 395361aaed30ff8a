//! The parts into which a list, a screen or a count is split for a cluster, and the job that they make up.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use num_bigint::BigUint;
use sha2::{Digest, Sha256};

use crate::base::Error;
use crate::base::text::quoted;
use crate::model::definition::Model;

/// Part I of N, counted from 1. It reads and displays as `I/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    pub(crate) const WHOLE: Self = Self { index: 1, count: 1 };

    /// Part `index` of `count`.
    ///
    /// # Errors
    /// Unless `index` is from 1 to `count`.
    pub fn new(index: u32, count: u32) -> Result<Self, Error> {
        if !(1..=count).contains(&index) {
            return Err(Error::Request(format!(
                "there is no shard {index}/{count}: I runs from 1 to N"
            )));
        }
        Ok(Self { index, count })
    }

    /// I, from 1 to N.
    pub fn index(self) -> u32 {
        self.index
    }

    /// N.
    pub fn count(self) -> u32 {
        self.count
    }

    /// This shard's part of `0..total`. The parts differ in size by one at most.
    pub(crate) fn range(self, total: &BigUint) -> Range<BigUint> {
        let bound = |index: u32| (total * index + (self.count - 1)) / self.count;
        bound(self.index - 1)..bound(self.index)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let numbers = |(index, count): (&str, &str)| index.parse().ok().zip(count.parse().ok());
        let (index, count) = text.split_once('/').and_then(numbers).ok_or_else(|| {
            Error::Request(format!("{} is not a shard: write I/N, such as 3/8", quoted(text)))
        })?;
        Self::new(index, count)
    }
}

/// A shard, and the job that it is a part of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub(crate) kind: &'static str,
    /// A digest of the model, which ignores the order of its variables, and of the division.
    pub(crate) job: String,
    /// A digest of that order, on which columns, ranks and the numbers of mutants all depend.
    pub(crate) order: String,
    pub(crate) shard: Shard,
    /// The proved number of rows in all shards together, if this shard has it.
    pub(crate) total: Option<BigUint>,
}

impl Part {
    /// The kind whose shards are added up, and not joined.
    pub(crate) const COUNT: &str = "count";

    /// `division` is whatever else, besides the model, decides the rows of each shard.
    pub(crate) fn new(kind: &'static str, model: &Model, division: &str, shard: Shard) -> Self {
        let job = Sha256::digest(format!("{kind}\n{}\n{division}", model.digest()));
        let mut order = Sha256::new();
        for species in model.network().species() {
            order.update(format!("{}:{}", species.name().len(), species.name()));
        }
        let (job, order) = (format!("{job:x}"), format!("{:x}", order.finalize()));
        Self { kind, job, order, shard, total: None }
    }
}
