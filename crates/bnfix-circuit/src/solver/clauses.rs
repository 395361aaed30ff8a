//! Clause storage and unit propagation.
//!
//! A gate's binary clauses are read straight from the circuit. Its long clause, and every learnt
//! clause, is watched at its first two literals; a clause that implies a literal has it first.

use super::{Clause, Reason, Solver, Watch};
use crate::{Lit, tuning};

impl Solver<'_> {
    pub(super) fn literals(&self, clause: u32) -> &[Lit] {
        let Clause { start, len, .. } = self.clauses[clause as usize];
        &self.arena[start as usize..][..len as usize]
    }

    /// Stores a clause of two or more distinct literals.
    pub(super) fn attach(&mut self, literals: &[Lit], glue: u32, logged: u32) -> u32 {
        let clause = self.clauses.len() as u32;
        self.clauses.push(Clause {
            start: self.arena.len() as u32,
            len: literals.len() as u32,
            glue,
            logged,
        });
        self.arena.extend_from_slice(literals);
        self.watches[literals[0].index()].push(Watch { clause, blocker: literals[1] });
        self.watches[literals[1].index()].push(Watch { clause, blocker: literals[0] });
        clause
    }

    /// Propagates the trail. On a conflict, gives a false literal and the reason that implies it.
    pub(super) fn propagate(&mut self) -> Result<(), (Lit, Reason)> {
        while let Some(&lit) = self.trail.get(self.propagated) {
            self.propagated += 1;
            if lit.value() {
                for &operand in self.circuit.operands(lit.node()) {
                    self.imply(operand, Reason::Binary(!lit))?;
                }
            }
            let readers = self.circuit.readers(!lit);
            self.visits += (tuning::VISITS_PER_LITERAL
                + readers.len()
                + self.watches[(!lit).index()].len()) as u64;
            for &gate in readers {
                self.imply(Lit::new(gate as usize, false), Reason::Binary(!lit))?;
            }
            if !self.watches[(!lit).index()].is_empty() {
                let mut watches = std::mem::take(&mut self.watches[(!lit).index()]);
                let mut result = Ok(());
                watches.retain_mut(|watch| {
                    result.is_err()
                        || self.is_true(watch.blocker)
                        || self.visit(!lit, watch, &mut result)
                });
                self.watches[(!lit).index()] = watches;
                result?;
            }
        }
        Ok(())
    }

    /// Looks at a clause whose watched literal `falsified` became false, and tells whether the
    /// watch stays.
    #[inline]
    fn visit(
        &mut self,
        falsified: Lit,
        watch: &mut Watch,
        result: &mut Result<(), (Lit, Reason)>,
    ) -> bool {
        let Clause { start, len, .. } = self.clauses[watch.clause as usize];
        let literals = &mut self.arena[start as usize..][..len as usize];
        if literals[0] == falsified {
            literals.swap(0, 1);
        }
        let first = literals[0];
        watch.blocker = first;
        if self.values[first.index()] {
            return true;
        }
        if let Some(found) = literals[2..].iter().position(|&lit| !self.values[(!lit).index()]) {
            literals.swap(1, found + 2);
            self.watches[literals[1].index()].push(*watch);
            return false;
        }
        *result = self.imply(first, Reason::Clause(watch.clause));
        true
    }

    /// Forgets the worse half of the learnt clauses, so that memory and propagation stay bounded.
    pub(super) fn forget(&mut self) {
        let mut keep: Vec<bool> = self.clauses.iter().map(|clause| clause.glue == 0).collect();
        let mut learnt: Vec<usize> = (0..keep.len()).rev().filter(|&index| !keep[index]).collect();
        learnt.sort_by_key(|&index| self.clauses[index].glue);
        learnt[..learnt.len() / 2].iter().for_each(|&index| keep[index] = true);
        for lit in &self.trail {
            if let Reason::Clause(clause) = self.reasons[lit.node()] {
                keep[clause as usize] = true;
            }
        }
        let (clauses, arena) = (std::mem::take(&mut self.clauses), std::mem::take(&mut self.arena));
        self.watches.iter_mut().for_each(Vec::clear);
        let mut moved = vec![0; clauses.len()];
        for (index, clause) in clauses.iter().enumerate().filter(|&(index, _)| keep[index]) {
            let literals = &arena[clause.start as usize..][..clause.len as usize];
            moved[index] = self.attach(literals, clause.glue, clause.logged);
        }
        for lit in &self.trail {
            if let Reason::Clause(clause) = &mut self.reasons[lit.node()] {
                *clause = moved[*clause as usize];
            }
        }
    }
}
