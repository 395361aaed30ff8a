//! Learning a clause from a conflict: resolve back to the first unique implication point, then
//! drop the literals that the others imply.

use super::{Reason, Seen, Solver};
use crate::Lit;
use crate::tuning;

impl Solver<'_> {
    /// The clause to learn. Its first literal is the only one of the current level, and its second
    /// has the highest level of the rest.
    pub(super) fn analyze(&mut self, falsified: Lit, mut reason: Reason) -> Vec<Lit> {
        let mut clause = vec![falsified];
        let mut open = usize::from(self.note(falsified, &mut clause));
        let mut position = self.trail.len();
        loop {
            for index in 0.. {
                let Some(cause) = self.cause(reason, index) else { break };
                open += usize::from(self.note(cause, &mut clause));
            }
            position -= 1;
            while self.seen[self.trail[position].node()] == Seen::No {
                position -= 1;
            }
            open -= 1;
            if open == 0 {
                break;
            }
            reason = self.reasons[self.trail[position].node()];
        }
        let mut learnt = vec![!self.trail[position]];
        learnt.extend(clause[1..].iter().filter(|&&lit| !self.is_implied(lit, 0)));
        for node in self.touched.drain(..) {
            self.seen[node as usize] = Seen::No;
        }
        learnt[1..].sort_unstable_by_key(|lit| (std::cmp::Reverse(self.levels[lit.node()]), *lit));
        learnt
    }

    /// The false literal at `index` among those that made `reason` fire.
    #[inline]
    pub(super) fn cause(&self, reason: Reason, index: usize) -> Option<Lit> {
        match reason {
            Reason::Choice => None,
            Reason::Binary(other) => (index == 0).then_some(other),
            Reason::Clause(clause) => self.literals(clause).get(index + 1).copied(),
        }
    }

    /// Takes a false literal into the resolvent, and tells whether it is new at the current level.
    #[inline]
    fn note(&mut self, lit: Lit, clause: &mut Vec<Lit>) -> bool {
        let (node, level) = (lit.node(), self.levels[lit.node()] as usize);
        if level == 0 || self.seen[node] != Seen::No {
            return false;
        }
        self.remember(node, Seen::Implied);
        self.order.bump(node);
        if level < self.level() {
            clause.push(lit);
        }
        level == self.level()
    }

    fn is_implied(&mut self, lit: Lit, depth: usize) -> bool {
        let node = lit.node();
        if depth > 0 && (self.levels[node] == 0 || self.seen[node] != Seen::No) {
            return self.seen[node] != Seen::NotImplied;
        }
        let reason = self.reasons[node];
        let mut implied = reason != Reason::Choice && depth < tuning::MINIMISE_DEPTH;
        let mut index = 0;
        while implied && let Some(cause) = self.cause(reason, index) {
            implied = self.is_implied(cause, depth + 1);
            index += 1;
        }
        if depth > 0 {
            self.remember(node, if implied { Seen::Implied } else { Seen::NotImplied });
        }
        implied
    }

    pub(super) fn remember(&mut self, node: usize, seen: Seen) {
        self.seen[node] = seen;
        self.touched.push(node as u32);
    }
}
