//! Counts that are read off a list.
//!
//! - **Claim:** the frequency of each variable, or each pattern of some variables with its count.
//! - **Trusts:** the rule `list`.
//! - **Sound because** that list has each fixed point once. The plain functions also serve unchecked runs.

use std::collections::BTreeMap;

use bnfix_network::{States, VarId};

use crate::kernel::{Frequencies, Proved};

/// The number of points with each pattern.
pub type Patterns = BTreeMap<Vec<bool>, u64>;

pub fn frequencies(points: &States) -> Frequencies {
    let mut on = vec![0u64; points.width()];
    for point in points.iter() {
        for (count, is_on) in on.iter_mut().zip(point.iter()) {
            *count += u64::from(is_on);
        }
    }
    Frequencies { total: points.len().into(), on: on.into_iter().map(Into::into).collect() }
}

pub fn patterns(points: &States, variables: &[VarId]) -> Patterns {
    let mut counts = Patterns::new();
    for point in points.iter() {
        *counts.entry(variables.iter().map(|&var| point.get(var)).collect()).or_default() += 1;
    }
    counts
}

impl Proved<States> {
    pub fn frequencies(&self) -> Proved<Frequencies> {
        self.hence(frequencies(self))
    }

    pub fn patterns(&self, variables: &[VarId]) -> Proved<Patterns> {
        self.hence(patterns(self, variables))
    }
}
