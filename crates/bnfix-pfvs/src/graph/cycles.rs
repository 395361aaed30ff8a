//! Deciding whether a true positive cycle passes through a vertex.
//!
//! A positive closed walk need not hold a positive cycle: it may be two negative cycles that
//! touch. Such a walk visits some vertex with both signs, and a cycle uses at most one of the
//! two. So the search branches: either the cycle avoids that (vertex, sign) pair, or it needs
//! the pair and avoids its opposite. This is exact, and exponential at worst, as the question
//! is NP-complete.

use bnfix_work::{Budget, GaveUp};

use super::digraph::{Digraph, Signed};
use super::walks::Walks;
use crate::tuning;

enum Choice {
    Avoid(Signed),
    Need(Signed),
}

/// Scratch space for any number of searches in one graph.
pub(crate) struct Cycles<'a> {
    walks: Walks<'a>,
    banned: Vec<bool>,
    visited: Vec<bool>,
    choices: Vec<Choice>,
    needed: Vec<Signed>,
}

impl<'a> Cycles<'a> {
    pub(crate) fn new(graph: &'a Digraph) -> Self {
        Self {
            walks: Walks::new(graph),
            banned: vec![false; 2 * graph.len()],
            visited: vec![false; 2 * graph.len()],
            choices: Vec::new(),
            needed: Vec::new(),
        }
    }

    /// A positive cycle that starts at `origin` and meets no other `removed` vertex.
    pub(crate) fn through(
        &mut self,
        origin: usize,
        removed: &[bool],
        budget: &mut Budget<'_>,
    ) -> Result<Option<Vec<usize>>, GaveUp> {
        // The last search may have ended with choices open.
        while self.undo().is_some() {}
        loop {
            let open = |pair: Signed| !removed[pair.vertex()] && !self.banned[pair.index()];
            let mut feasible = true;
            if !self.needed.is_empty() {
                feasible = self.walks.can_visit(origin, open, &self.needed);
                budget.spend(self.walks.work())?;
            }
            let walk = feasible.then(|| self.walks.positive(origin, open)).flatten();
            budget.spend(self.walks.work())?;
            match walk.as_ref().map(|walk| self.first_with_both_signs(walk)) {
                Some(None) => return Ok(walk.map(|w| w.into_iter().map(Signed::vertex).collect())),
                Some(Some(pair)) => {
                    self.banned[pair.index()] = true;
                    self.choices.push(Choice::Avoid(pair));
                }
                None if self.backtrack() => {}
                None => return Ok(None),
            }
        }
    }

    /// [`Self::through`] with a bound on the work. `None` means that it was not enough.
    pub(crate) fn try_through(
        &mut self,
        origin: usize,
        removed: &[bool],
        budget: &mut Budget<'_>,
    ) -> Result<Option<Option<Vec<usize>>>, GaveUp> {
        budget.attempt(tuning::CYCLE_SEARCHES * self.banned.len(), |budget| {
            self.through(origin, removed, budget)
        })
    }

    fn first_with_both_signs(&mut self, walk: &[Signed]) -> Option<Signed> {
        walk.iter().for_each(|pair| self.visited[pair.index()] = true);
        let first = walk.iter().copied().find(|pair| self.visited[pair.opposite().index()]);
        walk.iter().for_each(|pair| self.visited[pair.index()] = false);
        first
    }

    /// Moves to the next open branch, if there is one.
    fn backtrack(&mut self) -> bool {
        while let Some(choice) = self.undo() {
            if let Choice::Avoid(pair) = choice {
                self.banned[pair.opposite().index()] = true;
                self.needed.push(pair);
                self.choices.push(Choice::Need(pair));
                return true;
            }
        }
        false
    }

    fn undo(&mut self) -> Option<Choice> {
        let choice = self.choices.pop()?;
        match choice {
            Choice::Avoid(pair) => self.banned[pair.index()] = false,
            Choice::Need(pair) => {
                self.banned[pair.opposite().index()] = false;
                self.needed.pop();
            }
        }
        Some(choice)
    }
}
