//! Counts that are read off a list.
//!
//! - **Claim:** the frequency of each variable, each pattern of some variables with its count, or the points
//!   that are nearest to some values.
//! - **Trusts:** the rule `list`.
//! - **Sound because** that list has each fixed point once. The plain functions also serve unchecked runs.

use std::collections::BTreeMap;

use bnfix_network::{State, States, VarId};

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

/// The points that differ from the fewest of some observed values, and from how many, unless there are none.
#[derive(Debug)]
pub struct Closest {
    pub distance: Option<u64>,
    pub points: States,
}

/// `observed` names no variable twice.
pub fn closest(points: &States, observed: &[(VarId, bool)]) -> Closest {
    let [mut known, mut values] = [(); 2].map(|()| State::zeros(points.width()));
    for &(var, on) in observed {
        assert!(!known.get(var), "a variable is observed once");
        known.set(var, true);
        values.set(var, on);
    }
    let mut closest = Closest { distance: None, points: States::new(points.width()) };
    for point in points.iter() {
        let words = point.words().iter().zip(values.view().words()).zip(known.view().words());
        let distance =
            words.map(|((own, seen), known)| u64::from(((own ^ seen) & known).count_ones())).sum();
        if closest.distance.is_none_or(|least| distance < least) {
            closest.distance = Some(distance);
            closest.points.clear();
        }
        if closest.distance == Some(distance) {
            closest.points.push(point);
        }
    }
    closest
}

impl Proved<States> {
    pub fn closest(&self, observed: &[(VarId, bool)]) -> Proved<Closest> {
        self.hence(closest(self, observed))
    }

    pub fn frequencies(&self) -> Proved<Frequencies> {
        self.hence(frequencies(self))
    }

    pub fn patterns(&self, variables: &[VarId]) -> Proved<Patterns> {
        self.hence(patterns(self, variables))
    }
}

impl Proved<Closest> {
    pub fn frequencies(&self) -> Proved<Frequencies> {
        self.hence(frequencies(&self.points))
    }
}
