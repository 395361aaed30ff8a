//! Writing down why each learnt clause holds, so that a checker needs no search of its own.
//!
//! Invariant: each assigned literal is a decision, is in the cube, or has a clause in the log that implies
//! it. The negation of a fork's cube is part of every clause that the fork derives.

use bnfix_network::Expr;
use bnfix_proof::Derivation;

use super::log::Log;
use super::{Outcome, Reason, Solver};
use crate::Lit;

impl Solver<'_> {
    /// Starts a log. The search must not have begun, and must not be asked under assumptions.
    pub fn keep_log(&mut self) {
        let len = self.levels.len();
        let mut log = Log { implied_by: vec![0; len], passed: vec![0; len], ..Log::default() };
        for at in 0..self.clauses.len() {
            self.clauses[at].logged =
                log.clauses.push(self.literals(at as u32).iter().copied(), []);
        }
        for &fact in &self.trail {
            log.implied_by[fact.node()] = log.clauses.push([fact], []);
        }
        if self.last == Outcome::NoSolution {
            log.end = Some(log.clauses.push([], []));
        }
        self.log = Some(Box::new(log));
    }

    /// Drops the log if it takes more than so many `bytes`.
    pub fn limit_log(&mut self, bytes: usize) {
        self.log.take_if(|log| log.clauses.bytes() > bytes);
    }

    /// The clauses that show that no solution was missed, once the search is at its end: this one, or else
    /// its `forks`. Their cubes give the same nodes the bits of 0, 1, 2 and so on, lowest first.
    pub fn derivation(&self, forks: &[&Self]) -> Option<Derivation<Expr>> {
        let (mut all, mut ends) = (Derivation::default(), Vec::new());
        let expr = |&lit: &Lit| self.circuit.expr(lit);
        for (at, solver) in [&self].into_iter().chain(forks).enumerate() {
            let log = solver.log.as_deref()?;
            let shift = all.len() - log.inherited;
            let moved = |&old: &u32| if old < log.inherited { old } else { old + shift };
            for own in log.inherited..log.clauses.len() {
                let causes = log.clauses.causes(own).iter().map(moved);
                all.push(log.clauses.literals(own).iter().map(expr), causes);
            }
            if at > 0 || forks.is_empty() {
                ends.push((moved(&log.end?), &log.cube[..]));
            }
        }
        // Neighbours differ in the first node of their cubes, which resolution takes away.
        while ends.len() > 1 {
            let resolve = |&[(left, cube), (right, _)]: &[(u32, &'_ [Lit]); 2]| {
                all.push(cube[1..].iter().map(|lit| !expr(lit)), [left, right])
            };
            let resolvents: Vec<u32> = ends.as_chunks().0.iter().map(resolve).collect();
            let cubes = ends.iter().step_by(2).map(|&(_, cube)| &cube[1..]);
            ends = resolvents.into_iter().zip(cubes).collect();
        }
        all.push([], [ends[0].0]);
        Some(all)
    }

    /// Notes that the literals of `cube` are about to be assumed at level 0.
    pub(super) fn log_fork(&mut self, cube: &[Lit]) {
        let Some(log) = &mut self.log else { return };
        log.inherited = log.clauses.len();
        log.cube.extend(cube);
    }

    /// Logs `clause`, which the conflict of `falsified` and `reason` has taught, and gives its number.
    pub(super) fn log_lemma(&mut self, clause: &[Lit], falsified: Lit, reason: Reason) -> u32 {
        let Some(mut log) = self.log_with_units() else { return 0 };
        let conflict = log.number(self, falsified, reason);
        let number = log.derive(self, clause, conflict);
        if let Some(first) = clause.first().filter(|_| clause.len() == 1) {
            log.implied_by[first.node()] = number;
        }
        self.log = Some(log);
        number
    }

    /// Logs that nothing is left under the present decisions, after a `conflict` or else a solution.
    pub(super) fn log_flip(&mut self, conflict: Option<(Lit, Reason)>) {
        let Some(mut log) = self.log_with_units() else { return };
        let conflict = match conflict {
            Some((falsified, reason)) => log.number(self, falsified, reason),
            None => {
                let point = self.trail.iter().filter(|&&lit| self.circuit.variable(lit).is_some());
                log.clauses.push(point.map(|&lit| !lit), [])
            }
        };
        let clause: Vec<Lit> = self.decisions.iter().map(|&at| !self.trail[at]).collect();
        let number = log.derive(self, &clause, conflict);
        match clause.last() {
            Some(last) => log.implied_by[last.node()] = number,
            None => log.end = Some(number),
        }
        self.log = Some(log);
    }

    /// Takes the log, once each literal of level 0 has a clause, so that none is derived again and again.
    fn log_with_units(&mut self) -> Option<Box<Log>> {
        let mut log = self.log.take()?;
        while log.units < self.decisions.first().copied().unwrap_or(self.trail.len()) {
            let lit = self.trail[log.units];
            log.units += 1;
            let reason = std::mem::replace(&mut self.reasons[lit.node()], Reason::Choice);
            if reason != Reason::Choice {
                let conflict = log.number(self, lit, reason);
                log.implied_by[lit.node()] = log.derive(self, &[lit], conflict);
            }
        }
        Some(log)
    }
}

impl Log {
    /// The clause by which `reason` implies `lit`.
    fn number(&mut self, solver: &Solver<'_>, lit: Lit, reason: Reason) -> u32 {
        match reason {
            Reason::Choice => self.implied_by[lit.node()],
            Reason::Clause(clause) => solver.clauses[clause as usize].logged,
            Reason::Binary(other) => {
                let pair = [lit.min(other), lit.max(other)];
                *self.binaries.entry(pair).or_insert_with(|| self.clauses.push(pair, []))
            }
        }
    }

    /// Logs `clause`, whose negation propagates along the trail until the clause `conflict` is false.
    fn derive(&mut self, solver: &Solver<'_>, clause: &[Lit], conflict: u32) -> u32 {
        let stamp = self.clauses.len();
        clause.iter().chain(&self.cube).for_each(|lit| self.passed[lit.node()] = stamp);
        self.pending.extend(self.clauses.literals(conflict).iter().map(|&lit| (!lit, false)));
        // Depth first, so that a reason comes after those of the literals that made it fire.
        while let Some((lit, is_explained)) = self.pending.pop() {
            if !is_explained && std::mem::replace(&mut self.passed[lit.node()], stamp) == stamp {
                continue;
            }
            let reason = self.number(solver, lit, solver.reasons[lit.node()]);
            if is_explained {
                self.causes.push(reason);
                continue;
            }
            self.pending.push((lit, true));
            let causes = self.clauses.literals(reason).iter();
            let new = causes.filter(|cause| self.passed[cause.node()] != stamp);
            self.pending.extend(new.map(|&cause| (!cause, false)));
        }
        let literals = clause.iter().copied().chain(self.cube.iter().map(|&lit| !lit));
        self.clauses.push(literals, self.causes.drain(..).chain([conflict]))
    }
}
