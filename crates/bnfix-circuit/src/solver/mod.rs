//! Conflict-driven search that lists the solutions of a circuit without blocking clauses.
//!
//! After a solution, the last decision is flipped and pinned one level down. No backjump or restart
//! goes below that level (the *floor*), so no solution comes twice, and memory does not grow with
//! their number.
//!
//! # References
//!
//! - Gebser, Kaufmann, Neumann and Schaub, *Conflict-driven answer set enumeration* (2007).

mod analyze;
mod assume;
mod clauses;
mod heap;
mod log;
mod logging;

use crate::tuning;
use crate::{Circuit, Lit};
use heap::Order;
use log::Log;

/// How a bounded search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Every node has a value, and all gates agree.
    Solution,
    /// There is no further solution.
    NoSolution,
    /// The allowed steps ran out. Calling again goes on from there.
    Undecided,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reason {
    /// A decision, a flipped decision or a fact.
    Choice,
    /// A binary clause, given by its other literal.
    Binary(Lit),
    Clause(u32),
}

#[derive(Clone, Copy, Debug)]
struct Clause {
    start: u32,
    len: u32,
    /// The number of decision levels in it when it was learnt; 0 for a gate's own clause.
    glue: u32,
    /// Its number in the log, if there is one.
    logged: u32,
}

#[derive(Clone, Copy, Debug)]
struct Watch {
    clause: u32,
    /// A literal of the clause. If it is true, the clause need not be read.
    blocker: Lit,
}

/// What analysis knows of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Seen {
    No,
    /// In the clause, or implied by its literals.
    Implied,
    NotImplied,
}

/// A clause-learning search on one circuit.
#[derive(Clone, Debug)]
pub struct Solver<'a> {
    circuit: &'a Circuit,
    clauses: Vec<Clause>,
    arena: Vec<Lit>,
    watches: Vec<Vec<Watch>>,
    /// Indexed by literal: whether it is true.
    values: Vec<bool>,
    levels: Vec<u32>,
    reasons: Vec<Reason>,
    phases: Vec<bool>,
    trail: Vec<Lit>,
    /// Where each decision stands in the trail.
    decisions: Vec<usize>,
    propagated: usize,
    /// How much of the trail is unchanged since the last solution.
    stable: usize,
    order: Order,
    seen: Vec<Seen>,
    touched: Vec<u32>,
    floor: usize,
    last: Outcome,
    until_restart: u64,
    luby: (u64, u64),
    /// The number of clauses that were not learnt.
    given: usize,
    learnt_limit: usize,
    conflicts: u64,
    /// The assumptions on which the last refutation rested.
    core: Vec<Lit>,
    /// The edges and watches that propagation has visited.
    visits: u64,
    log: Option<Box<Log>>,
}

impl<'a> Solver<'a> {
    /// A search that has not started, for the solutions of `circuit` that also meet `clauses`.
    pub fn new(circuit: &'a Circuit, clauses: &[Vec<Lit>]) -> Self {
        let len = circuit.node_count();
        let gates = |node| [true, false].map(|sign| circuit.readers(Lit::new(node, sign)).len());
        let mut reads: Vec<usize> = (0..len).map(|node| gates(node).iter().sum()).collect();
        clauses.iter().flatten().for_each(|lit| reads[lit.node()] += 1);
        let activity = |node: usize| 1.0 - 1.0 / (1 + reads[node]) as f64;
        let mut solver = Self {
            circuit,
            clauses: Vec::new(),
            arena: Vec::new(),
            watches: vec![Vec::new(); 2 * len],
            values: vec![false; 2 * len],
            levels: vec![0; len],
            reasons: vec![Reason::Choice; len],
            phases: vec![false; len],
            trail: Vec::with_capacity(len),
            decisions: Vec::new(),
            propagated: 0,
            stable: 0,
            order: Order::new((0..len).map(activity)),
            seen: vec![Seen::No; len],
            touched: Vec::new(),
            floor: 0,
            last: Outcome::Undecided,
            until_restart: tuning::RESTART_CONFLICTS,
            luby: (1, 1),
            given: 0,
            conflicts: 0,
            core: Vec::new(),
            visits: 0,
            log: None,
            learnt_limit: tuning::LEARNT_FIRST,
        };
        let mut facts = circuit.facts().to_vec();
        let mut clause = Vec::new();
        for gate in (0..len).filter(|&gate| !circuit.operands(gate).is_empty()) {
            clause.clear();
            clause.extend(circuit.operands(gate).iter().map(|&operand| !operand));
            if !clause.contains(&Lit::new(gate, true)) {
                clause.push(Lit::new(gate, true));
            }
            match clause[..] {
                [fact] => facts.push(fact),
                _ => drop(solver.attach(&clause, 0, 0)),
            }
        }
        for given in clauses {
            clause.clone_from(given);
            clause.sort_unstable();
            clause.dedup();
            match clause[..] {
                [fact] => facts.push(fact),
                _ if clause.windows(2).any(|pair| pair[0] == !pair[1]) => {}
                _ => drop(solver.attach(&clause, 0, 0)),
            }
        }
        solver.given = solver.clauses.len();
        (0..len).for_each(|node| solver.order.insert(node));
        if facts.into_iter().any(|fact| solver.imply(fact, Reason::Choice).is_err()) {
            solver.last = Outcome::NoSolution;
        }
        solver
    }

    /// Branches on `node` before any node that is not preferred.
    pub fn prefer(&mut self, node: usize) {
        self.order.prefer(node);
    }

    /// Looks for a solution not yet given, in at most `steps` decisions and conflicts.
    pub fn next_solution(&mut self, steps: usize) -> Outcome {
        if self.last == Outcome::Solution {
            self.stable = self.trail.len();
            self.flip(None);
        }
        for _ in 0..steps {
            if self.last != Outcome::Undecided {
                break;
            }
            match self.propagate() {
                Ok(()) => self.decide(),
                Err(conflict) if self.level() == self.floor => self.flip(Some(conflict)),
                Err((falsified, reason)) => self.learn(falsified, reason),
            }
        }
        self.last
    }

    /// The literals of the current solution that may differ from the one before: all, at first.
    pub fn changes(&self) -> &[Lit] {
        &self.trail[self.stable..]
    }

    /// The clauses learnt so far.
    pub fn conflicts(&self) -> u64 {
        self.conflicts
    }

    /// The work so far, in the counter's unit: visits to a node.
    pub fn work(&self) -> u64 {
        self.visits / tuning::VISITS_PER_WORK
    }

    /// Up to `most` nodes on which to split the rest of the search: those that it would branch on first.
    pub fn splitting_nodes(&self, most: usize) -> Vec<usize> {
        let is_open = |&node: &usize| {
            self.levels[node] > 0
                || !self.is_true(Lit::new(node, true)) && !self.is_true(Lit::new(node, false))
        };
        let mut nodes: Vec<usize> = (0..self.levels.len()).filter(is_open).collect();
        self.order.sort(&mut nodes);
        nodes.truncate(most);
        nodes
    }

    /// A search for the solutions in `cube`, which keeps all that this one has learnt. It finds
    /// every one that this search has not given yet, and may find some that it has.
    ///
    /// A learnt clause holds in all solutions, given the literals of level 0. Those are facts, or
    /// flipped decisions whose other side has been given in full.
    pub fn fork(&self, cube: &[Lit]) -> Self {
        debug_assert_eq!(self.last, Outcome::Undecided);
        let mut fork = self.clone();
        fork.backtrack(0);
        (fork.floor, fork.stable) = (0, 0);
        fork.log_fork(cube);
        if cube.iter().any(|&lit| fork.imply(lit, Reason::Choice).is_err()) {
            fork.last = Outcome::NoSolution;
        }
        fork
    }

    fn level(&self) -> usize {
        self.decisions.len()
    }

    /// Whether `lit` is assigned, and holds.
    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.values[lit.index()]
    }

    #[inline]
    fn imply(&mut self, lit: Lit, reason: Reason) -> Result<(), (Lit, Reason)> {
        if self.is_true(!lit) {
            return Err((lit, reason));
        }
        if !self.is_true(lit) {
            self.assign(lit, reason);
        }
        Ok(())
    }

    #[inline]
    fn assign(&mut self, lit: Lit, reason: Reason) {
        self.values[lit.index()] = true;
        self.levels[lit.node()] = self.level() as u32;
        self.reasons[lit.node()] = reason;
        self.trail.push(lit);
    }

    fn decide(&mut self) {
        while self.trail.len() < self.levels.len()
            && let Some(node) = self.order.pop()
        {
            let lit = Lit::new(node, self.phases[node]);
            if !self.is_true(lit) && !self.is_true(!lit) {
                self.decisions.push(self.trail.len());
                return self.assign(lit, Reason::Choice);
            }
        }
        self.last = Outcome::Solution;
    }

    /// Leaves a subtree that has no further solution for the other side of its last decision.
    fn flip(&mut self, conflict: Option<(Lit, Reason)>) {
        self.log_flip(conflict);
        let Some(&position) = self.decisions.last() else {
            self.last = Outcome::NoSolution;
            return;
        };
        let decision = self.trail[position];
        self.floor = self.level() - 1;
        self.backtrack(self.floor);
        self.assign(!decision, Reason::Choice);
        self.last = Outcome::Undecided;
    }

    fn learn(&mut self, falsified: Lit, reason: Reason) {
        let learnt = self.analyze(falsified, reason);
        let logged = self.log_lemma(&learnt, falsified, reason);
        self.conflicts += 1;
        self.order.decay();
        let level = |lit: &Lit| self.levels[lit.node()] as usize;
        let glue = learnt.chunk_by(|left, right| level(left) == level(right)).count() as u32;
        self.backtrack(learnt.get(1).map_or(0, level).max(self.floor));
        let reason = match learnt.len() {
            1 => Reason::Choice,
            _ => Reason::Clause(self.attach(&learnt, glue, logged)),
        };
        self.assign(learnt[0], reason);

        self.until_restart -= 1;
        if self.until_restart == 0 {
            // Knuth's "reluctant doubling" yields the Luby sequence.
            let (u, v) = self.luby;
            self.luby = if u & u.wrapping_neg() == v { (u + 1, 1) } else { (u, 2 * v) };
            self.until_restart = tuning::RESTART_CONFLICTS * self.luby.1;
            self.backtrack(self.floor);
        }
        // The reason of a node is never forgotten.
        if self.clauses.len() > self.given + self.levels.len() + self.learnt_limit {
            self.forget();
            self.learnt_limit = (self.learnt_limit + tuning::LEARNT_STEP).min(tuning::LEARNT_MOST);
        }
    }

    fn backtrack(&mut self, level: usize) {
        let Some(&position) = self.decisions.get(level) else { return };
        for lit in self.trail.drain(position..) {
            self.values[lit.index()] = false;
            self.phases[lit.node()] = lit.value();
            self.order.insert(lit.node());
        }
        self.decisions.truncate(level);
        self.propagated = self.propagated.min(position);
        self.stable = self.stable.min(position);
    }
}
