//! The reductions that compare the neighbourhoods of an arc's two ends. They need a graph without
//! loops, and they are what takes apart the dense clusters of multi-valued species.
//!
//! Two vertices are a *pair* if they form a positive cycle, so that every PFVS holds one of them.

use bnfix_work::{Budget, GaveUp};

use super::{Reducer, Signs, product};
use crate::graph::digraph::{BACKWARD, FORWARD};

impl Reducer {
    /// Tries both reductions on every arc, and returns whether any applied.
    pub(super) fn remove_dominated(&mut self, budget: &mut Budget<'_>) -> Result<bool, GaveUp> {
        let mut changed = false;
        for (source, target) in self.arcs().into_iter().map(|(from, to)| (from, to.vertex())) {
            changed |= self.take_if_dominant(source, target) || self.drop_if_detour(source, target);
            budget.spend(self.degree(source))?;
        }
        Ok(changed)
    }

    /// Takes `vertex` if it pairs with `other` and with all other predecessors (or successors) of
    /// `other`. A PFVS without `vertex` holds all of those, so it can trade `other` for `vertex`.
    pub(super) fn take_if_dominant(&mut self, vertex: usize, other: usize) -> bool {
        let covered = |&next: &usize| next == vertex || self.is_positive_pair(vertex, next);
        let dominant = self.is_positive_pair(vertex, other)
            && self.neighbours[other].iter().any(|side| side.keys().all(covered));
        if dominant {
            self.remove(vertex, true);
        }
        dominant
    }

    /// Drops the arcs from `source` to `target` if every longer cycle along them steps within a
    /// pair, or can skip one of the two and keep its sign.
    pub(super) fn drop_if_detour(&mut self, source: usize, target: usize) -> bool {
        let Some(&signs) = self.neighbours[source][FORWARD].get(&target) else { return false };
        let detour = !self.is_positive_pair(source, target)
            && (self.can_skip(source, target, BACKWARD, signs)
                || self.can_skip(target, source, FORWARD, signs));
        if detour {
            self.unlink(source, target);
        }
        detour
    }

    /// Whether `kept` has a direct arc for each way through `skipped` to a neighbour on `side`.
    fn can_skip(&self, skipped: usize, kept: usize, side: usize, signs: Signs) -> bool {
        self.neighbours[skipped][side].iter().all(|(&far, &step)| {
            let direct = self.neighbours[kept][side].get(&far).copied().unwrap_or_default();
            let matched =
                product(step, signs).into_iter().zip(direct).all(|(way, arc)| !way || arc);
            matched || far == kept || self.is_positive_pair(skipped, far)
        })
    }
}
