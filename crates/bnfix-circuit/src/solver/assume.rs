//! Many questions to one solver, each under its own assumptions.
//!
//! All assumptions share the first decision level, so a learnt clause costs no more for naming many of
//! them, and a conflict at that level ends the question.

use bnfix_network::{Stop, Stopped};

use super::{Outcome, Reason, Seen, Solver};
use crate::Lit;

/// Decisions and conflicts between two looks at the stop signal.
const POLL_STEPS: u64 = 1024;

impl Solver<'_> {
    /// Whether some solution has all of `assumptions`. [`Self::is_true`] then reads it, and otherwise
    /// [`Self::core`] says why there is none. A solver that is asked so must not list solutions.
    ///
    /// # Errors
    /// If `stop` is due.
    pub fn solve_under(&mut self, assumptions: &[Lit], stop: &Stop) -> Result<bool, Stopped> {
        Ok(self.solve_within(assumptions, u64::MAX, stop)? == Some(true))
    }

    /// [`Self::solve_under`], or `None` if that takes more than so many `conflicts`.
    pub(crate) fn solve_within(
        &mut self,
        assumptions: &[Lit],
        conflicts: u64,
        stop: &Stop,
    ) -> Result<Option<bool>, Stopped> {
        self.core.clear();
        if self.last == Outcome::NoSolution {
            return Ok(Some(false));
        }
        let limit = self.conflicts.saturating_add(conflicts);
        self.backtrack(0);
        self.last = Outcome::Undecided;
        let mut steps = 0u64;
        while self.last == Outcome::Undecided {
            if steps.is_multiple_of(POLL_STEPS) {
                stop.check()?;
            }
            steps += 1;
            let mut conflict = self.propagate();
            if conflict.is_ok() && self.level() == 0 {
                self.decisions.push(self.trail.len());
                conflict = assumptions.iter().try_for_each(|&lit| self.imply(lit, Reason::Choice));
            } else if conflict.is_ok() {
                self.decide();
            }
            match (conflict, self.level()) {
                (Ok(()), _) => {}
                (Err(_), 0) => self.last = Outcome::NoSolution,
                (Err((falsified, reason)), 1) => {
                    self.blame(falsified, reason);
                    return Ok(Some(false));
                }
                (Err(_), _) if self.conflicts >= limit => return Ok(None),
                (Err((falsified, reason)), _) => self.learn(falsified, reason),
            }
        }
        Ok(Some(self.last == Outcome::Solution))
    }

    /// Some of the last assumptions, which no solution has either.
    pub fn core(&self) -> &[Lit] {
        &self.core
    }

    /// Follows a conflict at the level of the assumptions back to them.
    fn blame(&mut self, falsified: Lit, reason: Reason) {
        let mut pending = vec![falsified];
        self.core.extend((reason == Reason::Choice).then_some(falsified));
        pending.extend((0..).map_while(|index| self.cause(reason, index)));
        while let Some(lit) = pending.pop() {
            let node = lit.node();
            if self.levels[node] > 0 && self.seen[node] == Seen::No {
                self.remember(node, Seen::Implied);
                let reason = self.reasons[node];
                self.core.extend((reason == Reason::Choice).then_some(!lit));
                pending.extend((0..).map_while(|index| self.cause(reason, index)));
            }
        }
        self.touched.drain(..).for_each(|node| self.seen[node as usize] = Seen::No);
    }
}
