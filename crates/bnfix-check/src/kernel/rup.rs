//! Checking a refutation without search, by reverse unit propagation.
//!
//! A clause is accepted if assuming it false propagates to a conflict. Every clause held is thus a
//! consequence of the formula, so a deletion can only weaken the checker, never mislead it.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use varisat::{CnfFormula, Lit};

pub(crate) struct Clauses {
    /// The first two literals of each are watched. A deleted clause is empty.
    clauses: Vec<Box<[Lit]>>,
    /// By literal: the clauses that watch it, each with one of its other literals.
    watches: Vec<Vec<(usize, Lit)>>,
    by_hash: FxHashMap<u64, usize>,
    /// By literal: whether it is true.
    holds: Vec<bool>,
    trail: Vec<Lit>,
    refuted: bool,
}

impl Clauses {
    pub(crate) fn new(formula: &CnfFormula) -> Self {
        let mut clauses = Self {
            clauses: Vec::new(),
            watches: vec![Vec::new(); 2 * formula.var_count()],
            by_hash: FxHashMap::default(),
            holds: vec![false; 2 * formula.var_count()],
            trail: Vec::new(),
            refuted: false,
        };
        for clause in formula.iter() {
            clauses.add(clause.to_vec());
        }
        clauses
    }

    pub(crate) fn variables(&self) -> usize {
        self.holds.len() / 2
    }

    pub(crate) fn is_refuted(&self) -> bool {
        self.refuted
    }

    /// Adds `clause` if it follows, and tells whether it does.
    pub(crate) fn derive(&mut self, clause: Vec<Lit>) -> bool {
        let follows = self.implies(&clause);
        if follows {
            self.add(clause);
        }
        follows
    }

    /// Whether `clause` follows.
    pub(crate) fn implies(&mut self, clause: &[Lit]) -> bool {
        let mark = self.trail.len();
        let follows =
            self.refuted || !clause.iter().all(|&lit| self.set(!lit)) || !self.propagate(mark);
        for lit in self.trail.drain(mark..) {
            self.holds[lit.code()] = false;
        }
        follows
    }

    pub(crate) fn delete(&mut self, mut clause: Vec<Lit>) {
        if let Some(index) = self.by_hash.remove(&normalize(&mut clause)) {
            self.clauses[index] = Box::default();
        }
    }

    fn add(&mut self, mut clause: Vec<Lit>) {
        let hash = normalize(&mut clause);
        if self.refuted || clause.iter().any(|lit| self.holds[lit.code()]) {
            return;
        }
        clause.retain(|&lit| !self.holds[(!lit).code()]);
        match clause[..] {
            [] => self.refuted = true,
            [unit] => {
                let mark = self.trail.len();
                self.refuted = !self.set(unit) || !self.propagate(mark);
            }
            [first, second, ..] => {
                let index = self.clauses.len();
                self.watches[first.code()].push((index, second));
                self.watches[second.code()].push((index, first));
                self.by_hash.insert(hash, index);
                self.clauses.push(clause.into());
            }
        }
    }

    /// Makes `lit` true. False if it is false already.
    fn set(&mut self, lit: Lit) -> bool {
        if self.holds[(!lit).code()] {
            return false;
        }
        if !std::mem::replace(&mut self.holds[lit.code()], true) {
            self.trail.push(lit);
        }
        true
    }

    /// Propagates the trail from `next` on. False on a conflict.
    fn propagate(&mut self, mut next: usize) -> bool {
        let mut consistent = true;
        while consistent && let Some(&lit) = self.trail.get(next) {
            next += 1;
            let mut watches = std::mem::take(&mut self.watches[(!lit).code()]);
            watches.retain(|&(index, other)| {
                !consistent || self.holds[other.code()] || self.visit(index, !lit, &mut consistent)
            });
            self.watches[(!lit).code()] = watches;
        }
        consistent
    }

    /// Deals with a clause whose watch `lost` became false, and tells whether it keeps that watch.
    fn visit(&mut self, index: usize, lost: Lit, consistent: &mut bool) -> bool {
        let [first, second, rest @ ..] = &mut *self.clauses[index] else { return false };
        if *first == lost {
            std::mem::swap(first, second);
        }
        let first = *first;
        if !self.holds[first.code()]
            && let Some(spare) = rest.iter_mut().find(|lit| !self.holds[(!**lit).code()])
        {
            std::mem::swap(second, spare);
            self.watches[second.code()].push((index, first));
            return false;
        }
        *consistent = self.set(first);
        true
    }
}

/// Sorts `clause`, drops repeats, and returns its hash.
fn normalize(clause: &mut Vec<Lit>) -> u64 {
    clause.sort_unstable();
    clause.dedup();
    FxBuildHasher.hash_one(clause)
}
