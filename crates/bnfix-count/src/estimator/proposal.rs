//! The chance of each branch, and learning better ones from draws.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::weight::Weight;
use crate::tuning;

/// A chance is a number of these parts.
const PARTS: f64 = 256.0;
const EVEN: u8 = 128;

/// A node of the circuit, its value, and whether that was drawn. If not, the other value is a conflict.
pub type Choice = (u32, bool, bool);

/// Some first branches, and the exact number of fixed points below them.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Draw {
    pub choices: Vec<Choice>,
    pub count: BigUint,
}

impl Draw {
    fn drawn(&self) -> impl Iterator<Item = (u32, bool)> {
        self.choices.iter().filter(|choice| choice.2).map(|&(node, value, _)| (node, value))
    }
}

/// How to draw. No branch has the chance 0, so every fixed point is within reach.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Proposal {
    /// The chance that a node is made true, in 256ths, where it is not a half.
    pub chances: BTreeMap<u32, u8>,
    /// The branches after which an exact count is first tried.
    pub depth: usize,
}

impl Proposal {
    /// `node` is true if a random byte is less than this.
    pub(crate) fn threshold(&self, node: u32) -> u8 {
        self.chances.get(&node).map_or(EVEN, |&parts| parts.max(1))
    }

    fn chance(&self, node: u32, value: bool) -> f64 {
        let on = f64::from(self.threshold(node)) / PARTS;
        if value { on } else { 1.0 - on }
    }

    pub(crate) fn weight(&self, draw: &Draw) -> Weight {
        let weigh = |weight: Weight, (node, value)| weight.times(1.0 / self.chance(node, value));
        draw.drawn().fold(Weight::of(&draw.count), weigh)
    }

    /// Moves each chance from a half toward the share of the mass in which the node is true, as far as the difference
    /// stands out from the noise. The noise of many idle nodes would add up to a large variance.
    pub(super) fn learn<'d>(&mut self, masses: impl Iterator<Item = (&'d Draw, f64)>) {
        // The mass with each value, and the sum of squares.
        let mut sums = BTreeMap::<u32, [f64; 3]>::new();
        for (draw, mass) in masses.filter(|&(_, mass)| mass > 0.0) {
            for (node, value) in draw.drawn() {
                let sum = sums.entry(node).or_default();
                sum[usize::from(value)] += mass;
                sum[2] += mass * mass;
            }
        }
        for (node, [off, on, squares]) in sums.into_iter().filter(|(_, sum)| sum[2].is_normal()) {
            let (lean, noise) = (on / (off + on) - 0.5, 0.25 * squares / ((off + on) * (off + on)));
            if lean * lean > tuning::NOISE_MARGIN * noise {
                let parts = (0.5 + lean - tuning::NOISE_MARGIN * noise / lean) * PARTS;
                let least = f64::from(tuning::LEAST_CHANCE);
                self.chances.insert(node, parts.clamp(least, PARTS - least) as u8);
            }
        }
    }

    /// Gives each branch of `draw` at least an even chance.
    pub(super) fn admit(&mut self, draw: &Draw) {
        for (node, value) in draw.drawn() {
            if self.chance(node, value) < 0.5 {
                self.chances.remove(&node);
            }
        }
    }
}
