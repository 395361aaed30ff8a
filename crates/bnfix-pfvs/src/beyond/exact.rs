//! A minimum PFVS, by branch and bound over a growing list of positive cycles.
//!
//! A PFVS hits every known cycle, so a lower bound for hitting those holds for τ⁺. A set that hits
//! them all and would beat the best so far is tested against the graph: it is either the new
//! best, or it yields cycles that were not known.

use bnfix_network::{Sign, SignedGraph};
use bnfix_work::{Budget, GaveUp, to_the_end};

use super::best::{Bounds, assemble, bound_components, needed, short_cycles, trimmed};
use super::hitting::Relaxation;
use super::kernel::Kernel;
use crate::Found;
use crate::graph::cycles::Cycles;
use crate::graph::digraph::Digraph;
use crate::paper::heuristic::{loops, min_order_plan};
use crate::plan::membership;
use crate::tuning;

pub(crate) fn find(graph: &SignedGraph, seed: u64, budget: &mut Budget<'_>) -> Found {
    // There has to be an answer however early the stop comes.
    let mut plan = to_the_end(|budget| min_order_plan(graph, budget));
    let mut prepare = || {
        plan = trimmed(graph, &plan, budget)?;
        let kernel = Kernel::new(graph, budget)?;
        Ok::<_, GaveUp>((bound_components(&kernel, seed, budget)?, kernel))
    };
    let Ok((mut bounds, kernel)) = prepare() else {
        return Found { plan, lower_bound: loops(graph, Sign::Positive).count() };
    };
    for (component, bounds) in kernel.components.iter().zip(&mut bounds) {
        if minimise(&component.graph, bounds, budget).is_err() {
            break;
        }
    }
    to_the_end(|budget| assemble(graph, &kernel, &bounds, plan, budget))
}

/// Brings `bounds` together. They are valid at every moment, so a stop loses nothing.
pub(crate) fn minimise(
    graph: &Digraph,
    bounds: &mut Bounds,
    budget: &mut Budget<'_>,
) -> Result<(), GaveUp> {
    if bounds.lower == bounds.pfvs.len() {
        return Ok(());
    }
    let mut search = Search {
        cycles: Cycles::new(graph),
        known: Vec::new(),
        chosen: vec![None; graph.len()],
        trail: Vec::new(),
        branches: Vec::new(),
        bounds,
    };
    search.learn(short_cycles(graph, budget)?);
    let mut rounds = tuning::ROOT_ROUNDS;
    loop {
        match search.visit(std::mem::take(&mut rounds), budget)? {
            Some(vertex) => {
                search.branches.push(search.trail.len());
                search.choose(vertex, true);
            }
            None if search.backtrack() => {}
            None => break,
        }
    }
    bounds.lower = bounds.pfvs.len();
    Ok(())
}

struct Known {
    vertices: Vec<usize>,
    /// The last weight in a [`Relaxation`], where the next one starts.
    weight: i64,
}

struct Search<'a> {
    cycles: Cycles<'a>,
    known: Vec<Known>,
    /// Whether each vertex is in P, where this branch has decided.
    chosen: Vec<Option<bool>>,
    trail: Vec<usize>,
    /// The places on the trail of the vertices that are still to be tried outside P.
    branches: Vec<usize>,
    bounds: &'a mut Bounds,
}

impl Search<'_> {
    /// Returns a vertex to branch on, or `None` if this branch holds no smaller PFVS.
    fn visit(
        &mut self,
        mut rounds: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Option<usize>, GaveUp> {
        loop {
            budget.spend(self.chosen.len() + self.known.len())?;
            let Some(open) = self.propagate() else { return Ok(None) };
            let mut pfvs: Vec<usize> =
                self.trail.iter().copied().filter(|&v| self.chosen[v] == Some(true)).collect();
            let best = self.bounds.pfvs.len();
            let room = best.saturating_sub(pfvs.len());
            let relaxation = self.relax(&open, room, budget)?;
            if self.branches.is_empty() {
                // All other branches are closed, so this one's bound holds for the whole.
                let bound = best.min(pfvs.len() + relaxation.bound());
                self.bounds.lower = self.bounds.lower.max(bound);
            }
            if relaxation.bound() >= room {
                return Ok(None);
            }
            if self.fix_by_bound(&relaxation, room) {
                continue;
            }
            let cover = relaxation.greedy();
            if cover.len() >= room && rounds == 0 {
                return Ok(cover.last().copied());
            }
            rounds = rounds.saturating_sub(1);
            pfvs.extend(cover);
            self.test(pfvs, budget)?;
        }
    }

    /// Takes every vertex that is the last hope of a cycle. Returns the known cycles that are
    /// not hit yet, or `None` if one cannot be.
    fn propagate(&mut self) -> Option<Vec<usize>> {
        let mut open: Vec<usize> = (0..self.known.len()).collect();
        for &cycle in &open {
            if !self.is_hit(cycle) {
                let mut free = self.undecided(cycle);
                let (first, alone) = (free.next()?, free.count() == 0);
                if alone {
                    self.choose(first, true);
                }
            }
        }
        open.retain(|&cycle| !self.is_hit(cycle));
        Some(open)
    }

    fn relax(
        &mut self,
        open: &[usize],
        goal: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Relaxation, GaveUp> {
        let sets = open.iter().map(|&cycle| self.undecided(cycle).collect()).collect();
        let weights = open.iter().map(|&cycle| self.known[cycle].weight).collect();
        let mut relaxation = Relaxation::new(self.chosen.len(), sets, weights);
        relaxation.improve(goal, tuning::SUBGRADIENT_STEPS, budget)?;
        for (&cycle, &weight) in open.iter().zip(&relaxation.weights) {
            self.known[cycle].weight = weight;
        }
        Ok(relaxation)
    }

    /// Decides the vertices for which one choice leaves no room, and returns whether any was.
    fn fix_by_bound(&mut self, relaxation: &Relaxation, room: usize) -> bool {
        let before = self.trail.len();
        for vertex in 0..self.chosen.len() {
            for held in [true, false] {
                if self.chosen[vertex].is_none() && relaxation.bound_if(vertex, held) >= room {
                    self.choose(vertex, !held);
                }
            }
        }
        self.trail.len() > before
    }

    /// Grows `candidate` into a PFVS, learning the cycles that it missed, and keeps it if it is
    /// the smallest so far.
    fn test(&mut self, mut candidate: Vec<usize>, budget: &mut Budget<'_>) -> Result<(), GaveUp> {
        let len = self.chosen.len();
        let mut removed = membership(len, candidate.iter().copied());
        let mut missed = Vec::new();
        for vertex in 0..len {
            if !std::mem::replace(&mut removed[vertex], true) {
                missed.extend(self.cycles.through(vertex, &removed, budget)?);
            }
        }
        // The lowest vertex of any missed cycle is the first vertex of one of these.
        candidate.splice(..0, missed.iter().map(|cycle| cycle[0]));
        self.learn(missed);
        let candidate = needed(&mut self.cycles, len, candidate, budget)?;
        if candidate.len() < self.bounds.pfvs.len() {
            self.bounds.pfvs = candidate;
        }
        Ok(())
    }

    fn learn(&mut self, mut cycles: Vec<Vec<usize>>) {
        cycles.iter_mut().for_each(|cycle| cycle.sort_unstable());
        cycles.sort_unstable();
        cycles.dedup();
        self.known.extend(cycles.into_iter().map(|vertices| Known { vertices, weight: 0 }));
    }

    /// Moves to the next open branch, if there is one.
    fn backtrack(&mut self) -> bool {
        let Some(place) = self.branches.pop() else { return false };
        let vertex = self.trail[place];
        self.trail.drain(place..).for_each(|vertex| self.chosen[vertex] = None);
        self.choose(vertex, false);
        true
    }

    fn choose(&mut self, vertex: usize, held: bool) {
        self.chosen[vertex] = Some(held);
        self.trail.push(vertex);
    }

    fn is_hit(&self, cycle: usize) -> bool {
        self.known[cycle].vertices.iter().any(|&vertex| self.chosen[vertex] == Some(true))
    }

    fn undecided(&self, cycle: usize) -> impl Iterator<Item = usize> {
        self.known[cycle].vertices.iter().copied().filter(|&vertex| self.chosen[vertex].is_none())
    }
}

#[cfg(test)]
mod tests;
