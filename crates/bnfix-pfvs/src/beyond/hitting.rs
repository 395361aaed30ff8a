//! Lower bounds and greedy answers for hitting a list of sets.
//!
//! The bound is Lagrangian. For any weights y ≥ 0 on the sets, a hitting set has at least
//! Σ y − Σ max(0, load − 1) elements, where an element's load is the weight of the sets that hold
//! it. Subgradient steps look for good weights; the bound itself is computed in whole numbers.

use bnfix_work::{Budget, GaveUp};

use crate::tuning;

/// The weight that stands for 1.
const ONE: i64 = 1 << 20;

/// Sets to hit, none of them empty, each with its weight.
pub(crate) struct Relaxation {
    pub(crate) sets: Vec<Vec<usize>>,
    pub(crate) weights: Vec<i64>,
    load: Vec<i64>,
    value: i64,
}

impl Relaxation {
    pub(crate) fn new(elements: usize, sets: Vec<Vec<usize>>, weights: Vec<i64>) -> Self {
        let mut relaxation = Self { sets, weights, load: vec![0; elements], value: 0 };
        relaxation.evaluate();
        relaxation
    }

    /// No hitting set is smaller.
    pub(crate) fn bound(&self) -> usize {
        round_up(self.value)
    }

    /// No hitting set that holds `element` (or, if not `held`, avoids it) is smaller.
    pub(crate) fn bound_if(&self, element: usize, held: bool) -> usize {
        let slack = ONE - self.load[element];
        round_up(self.value + if held { slack } else { -slack }.max(0))
    }

    /// Raises the bound toward `goal` for at most `steps`, and keeps the best weights.
    pub(crate) fn improve(
        &mut self,
        goal: usize,
        steps: usize,
        budget: &mut Budget<'_>,
    ) -> Result<(), GaveUp> {
        let size = self.load.len() + self.sets.iter().map(Vec::len).sum::<usize>();
        let mut best = (self.value, self.weights.clone());
        let (mut length, mut stalled) = (1.0, 0);
        for _ in 0..steps {
            if self.bound() >= goal || !self.step(length * (goal as i64 * ONE - self.value) as f64)
            {
                break;
            }
            budget.spend(size)?;
            stalled += 1;
            if self.value > best.0 {
                (best, stalled) = ((self.value, self.weights.clone()), 0);
            } else if stalled % tuning::STEPS_PER_HALVING == 0 {
                length /= 2.0;
            }
        }
        self.weights = best.1;
        self.evaluate();
        Ok(())
    }

    /// Returns whether any weight could move.
    fn step(&mut self, distance: f64) -> bool {
        let slope = |(set, &weight): (&Vec<usize>, &i64)| {
            let slope = 1 - set.iter().filter(|&&element| self.load[element] > ONE).count() as i64;
            if weight == 0 { slope.max(0) } else { slope }
        };
        let slopes: Vec<i64> = self.sets.iter().zip(&self.weights).map(slope).collect();
        let norm: i64 = slopes.iter().map(|slope| slope * slope).sum();
        let scale = distance / norm.max(1) as f64;
        for (weight, slope) in self.weights.iter_mut().zip(slopes) {
            *weight = weight.saturating_add((scale * slope as f64) as i64).clamp(0, ONE);
        }
        self.evaluate();
        norm > 0
    }

    fn evaluate(&mut self) {
        self.load.fill(0);
        for (set, &weight) in self.sets.iter().zip(&self.weights).filter(|(_, w)| **w > 0) {
            set.iter().for_each(|&element| self.load[element] += weight);
        }
        let excess: i64 = self.load.iter().map(|load| (load - ONE).max(0)).sum();
        self.value = self.weights.iter().sum::<i64>() - excess;
    }

    /// A minimal hitting set, the most promising element last.
    pub(crate) fn greedy(&self) -> Vec<usize> {
        let mut holders = vec![Vec::new(); self.load.len()];
        for (index, set) in self.sets.iter().enumerate() {
            set.iter().for_each(|&element| holders[element].push(index));
        }
        let mut elements: Vec<usize> = (0..self.load.len()).collect();
        // Loads are only approximate, so near ties go to the element that is in more sets.
        elements.sort_by_key(|&e| ((self.load[e] + ONE / 16).min(ONE), holders[e].len()));
        let mut hits: Vec<usize> = self.sets.iter().map(Vec::len).collect();
        elements.retain(|&element| {
            let needed = holders[element].iter().any(|&set| hits[set] == 1);
            holders[element].iter().for_each(|&set| hits[set] -= usize::from(!needed));
            needed
        });
        elements
    }
}

fn round_up(value: i64) -> usize {
    (value.max(0) as u64).div_ceil(ONE as u64) as usize
}
