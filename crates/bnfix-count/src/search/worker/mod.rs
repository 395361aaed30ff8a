//! One thread's depth-first search, on an explicit stack.
//!
//! The count of an [`Arm`] is the product of the counts of its parts, the components that are left.
//! The count of a component is the sum of the two arms of a decision in it, which a [`Frame`] holds.
//! `descend` starts on a part, and `ascend` ends an arm. Five stacks move with them:
//!
//! | Stack | Holds | Cut back to |
//! |---|---|---|
//! | `frames` | The open decisions, outermost first | One fewer, when both arms are done |
//! | `keys` | The cache key of each open decision | `Frame::key_start`, once its count is cached |
//! | `arena` | The nodes of every part of every open arm | `Arm::arena`, when the arm closes |
//! | `pending` | The parts not yet begun, as ranges of `arena` | `Arm::pending`, likewise |
//! | `solved` | The decisions of the parts that are done | `Arm::solved`, likewise |
//!
//! Invariant: all that lies above an arm's three marks is its own or that of arms below it, and the
//! assignment is exactly the choices of `frames`, propagated and stripped. So a part's nodes are all
//! live when it is taken, and its key means the same wherever it is met again.
//!
//! - A part that counts 0 ends its arm with other parts still pending. `close` drops them.
//! - A conflict leaves the assignment half propagated. The arm is then empty, and `ascend` undoes it.
//! - When the portfolio ends a run, the stacks are left in mid-search. `start_over` empties them.
//! - After an error they stay so, and the worker must not be used again.
//!
//! Only finished counts enter the cache, so none of these can put a wrong one there.

mod limits;
pub(super) mod offers;

use std::mem::replace;
use std::ops::Range;

use bnfix_circuit::{Assignment, Component, Lit, Mark};

use super::cache::{Solved, write_key};
use super::diagram::Diagrams;
use super::eliminate::Eliminator;
use super::heuristic::Heuristic;
use super::portfolio::Portfolio;
use super::shared::Shared;
use super::sharing::Answer;
use super::split::Splitter;
use crate::dnnf::{Dnnf, DnnfArm};
use crate::number::Number;
use crate::tuning;
use crate::{Error, Stats};

/// A component that is being branched on.
struct Frame {
    nodes: Range<usize>,
    key_start: usize,
    node: usize,
    mark: Mark,
    /// The first arm, once it is done. It makes `node` false.
    first: Option<DnnfArm>,
    /// Set if the second arm was offered to other threads.
    offered: Option<Answer>,
    started: u64,
    /// The arm, of the frame below, that this component is a part of.
    parent: Arm,
}

/// An arm whose parts are being counted.
struct Arm {
    product: Number,
    /// Where its share of `arena`, `pending` and `solved` starts.
    arena: usize,
    pending: usize,
    solved: usize,
}

pub(super) struct Worker<'s, 'a> {
    shared: &'s Shared<'a>,
    assignment: Assignment<'a>,
    pub(super) heuristic: Heuristic,
    splitter: Splitter,
    eliminator: Eliminator,
    diagrams: Diagrams,
    frames: Vec<Frame>,
    /// The nodes of every component on the stack or pending.
    arena: Vec<u32>,
    keys: Vec<u8>,
    pending: Vec<Range<usize>>,
    /// The decisions of the finished parts of each open arm.
    solved: Vec<u32>,
    stats: Stats,
    charged: u64,
    nesting: usize,
    pub(super) portfolio: Portfolio,
    /// The work at which the search starts over, while the portfolio lasts.
    deadline: Option<u64>,
    pub(super) record: Option<Dnnf>,
    /// Starts the other threads. It is called once the search has shown itself worth them.
    pub(super) start_threads: Option<&'s dyn Fn()>,
}

impl<'s, 'a> Worker<'s, 'a> {
    pub(super) fn new(
        shared: &'s Shared<'a>,
        assignment: Assignment<'a>,
        heuristic: Heuristic,
    ) -> Self {
        Self {
            shared,
            assignment,
            heuristic,
            splitter: Splitter::new(shared.circuit, shared.options.techniques.split),
            eliminator: Eliminator::default(),
            diagrams: Diagrams::default(),
            frames: Vec::new(),
            arena: Vec::new(),
            keys: Vec::new(),
            pending: Vec::new(),
            solved: Vec::new(),
            stats: Stats::default(),
            charged: 0,
            nesting: 0,
            portfolio: Portfolio::default(),
            deadline: None,
            record: None,
            start_threads: None,
        }
    }

    /// Counts the solutions of the whole circuit in which `assumed` holds.
    pub(super) fn count_all(&mut self, assumed: &[Lit]) -> Result<Number, Error> {
        let mark = self.assignment.mark();
        let arm = loop {
            self.arena.clear();
            self.arena.extend(0..self.shared.circuit.node_count() as u32);
            let mut arm = self.empty_arm();
            if assumed.iter().all(|&lit| self.assignment.assume(lit).is_ok()) {
                self.assignment.strip_all();
                self.open(&mut arm, mark, 0..self.arena.len());
            }
            let top = self.assignment.mark();
            self.deadline =
                self.portfolio.budget(self.shared.circuit).map(|work| self.stats.work + work);
            match self.finish(arm)? {
                Some(arm) => break arm,
                None => self.start_over(top)?,
            }
            self.assignment.undo(mark);
        };
        let root = self.close(arm, Mark::default());
        self.assignment.undo(mark);
        let count = root.count.clone();
        if let Some(record) = &mut self.record {
            record.root = root;
        }
        Ok(count)
    }

    /// Counts all parts of `arm`, and everything below them. Gives `None` if the portfolio ends
    /// this run first.
    fn finish(&mut self, mut arm: Arm) -> Result<Option<Arm>, Error> {
        loop {
            if self.stats.work - self.charged > tuning::POLL_WORK {
                self.poll()?;
                if self.deadline.is_some_and(|limit| self.stats.work > limit) {
                    return Ok(None);
                }
            }
            if !arm.product.is_zero() && self.pending.len() > arm.pending {
                arm = self.descend(arm)?;
            } else if let Some(frame) = self.frames.pop() {
                arm = self.ascend(frame, arm)?;
            } else {
                debug_assert!(self.keys.is_empty(), "a key belongs to an open decision");
                return Ok(Some(arm));
            }
        }
    }

    /// Takes the next part of `arm` from the cache, or else starts on its first arm.
    fn descend(&mut self, mut arm: Arm) -> Result<Arm, Error> {
        let Some(nodes) = self.pending.pop() else { return Ok(arm) };
        let Shared { circuit, intake, options, cache, sharing, .. } = self.shared;
        let (key_start, component) = (self.keys.len(), &self.arena[nodes.clone()]);
        debug_assert!(component.iter().all(|&node| self.assignment.is_live(node as usize)));
        if options.techniques.cache {
            write_key(component, &self.assignment, &mut self.keys);
            if let Some(solved) = cache.get(&self.keys[key_start..]) {
                self.stats.cache_hits += 1;
                self.keys.truncate(key_start);
                self.multiply(&mut arm, &solved);
                return Ok(arm);
            }
        }
        // Where conflicts abound, propagation prunes more than tables can save.
        if options.techniques.eliminate
            && tuning::DECISIONS_PER_CONFLICT * self.stats.conflicts <= self.stats.decisions
            && self.record.is_none()
            && let Some(count) = self.eliminator.count(
                self.shared.circuit,
                &self.assignment,
                component,
                &mut self.stats.work,
            )
        {
            self.stats.eliminations += 1;
            self.finish_part(&mut arm, key_start, Solved { count: count.into(), decision: 0 });
            return Ok(arm);
        }
        if options.techniques.eliminate
            && self.record.is_none()
            && let Some(intake) = intake
            && let Some(count) = self.diagrams.count(
                (circuit, intake),
                &self.assignment,
                component,
                options,
                &mut self.stats.work,
            )?
        {
            self.finish_part(&mut arm, key_start, Solved { count: count.into(), decision: 0 });
            return Ok(arm);
        }
        // Where most branches end in a conflict, a dense component is quicker to sweep.
        if options.techniques.eliminate
            && self.record.is_none()
            && self.stats.conflicts >= tuning::SWEEP_CONFLICTS
            && tuning::SWEEP_DECISIONS_PER_CONFLICT * self.stats.conflicts >= self.stats.decisions
            && let Some(dense) = Component::new(
                circuit,
                &self.assignment,
                component,
                tuning::SWEEP_DENSITY,
                tuning::SWEEP_VARIABLES,
            )
            && dense.cost() <= tuning::SWEEP_OPERANDS
        {
            self.stats.sweeps += 1;
            self.stats.work += 8 * component.len() as u64 + dense.cost() / 32;
            self.finish_part(
                &mut arm,
                key_start,
                Solved { count: u128::from(dense.count()).into(), decision: 0 },
            );
            return Ok(arm);
        }
        self.stats.decisions += 1;
        let node = self.heuristic.choose(&self.assignment, &self.splitter, component);
        self.frames.push(Frame {
            nodes: nodes.clone(),
            key_start,
            node,
            mark: self.assignment.mark(),
            first: None,
            offered: None,
            started: self.stats.work,
            parent: arm,
        });
        if sharing.has_idle_thread() {
            self.offer();
        }
        Ok(self.branch(Lit::new(node, false), nodes))
    }

    /// Ends `arm` of `frame`, and goes on with the second arm or with the parent.
    fn ascend(&mut self, mut frame: Frame, arm: Arm) -> Result<Arm, Error> {
        let done = self.close(arm, frame.mark);
        self.assignment.undo(frame.mark);
        let Some(first) = frame.first.take() else {
            let (node, nodes, offered) = (frame.node, frame.nodes.clone(), frame.offered.take());
            frame.first = Some(done);
            self.frames.push(frame);
            return match offered.filter(|answer| !self.shared.sharing.withdraw(answer)) {
                Some(answer) => Ok(Arm { product: self.wait_for(&answer)?, ..self.empty_arm() }),
                None => Ok(self.branch(Lit::new(node, true), nodes)),
            };
        };
        let mut solved = Solved { count: first.count.clone(), decision: 0 };
        solved.count += &done.count;
        if let Some(record) = &mut self.record {
            let on = self.shared.circuit.origin(frame.node);
            solved.decision = record.push_decision(on, [first, done], solved.count.clone());
        }
        self.finish_part(&mut frame.parent, frame.key_start, solved);
        Ok(frame.parent)
    }

    /// Gives `arm` a part that was just solved, and caches it under the last key.
    fn finish_part(&mut self, arm: &mut Arm, key_start: usize, part: Solved) {
        self.multiply(arm, &part);
        if self.shared.options.techniques.cache {
            self.shared.cache.insert(&self.keys[key_start..], part);
            self.keys.truncate(key_start);
        }
    }

    /// Opens the arm that assumes `lit` in the component `arena[nodes]`.
    fn branch(&mut self, lit: Lit, nodes: Range<usize>) -> Arm {
        let (mut arm, mark) = (self.empty_arm(), self.assignment.mark());
        match self.assignment.assume(lit) {
            Ok(()) => {
                self.assignment.strip();
                self.open(&mut arm, mark, nodes);
            }
            Err(gate) => {
                self.stats.conflicts += 1;
                self.stats.work += self.assignment.assigned_since(mark).len() as u64;
                self.heuristic.conflict(self.shared.circuit, gate, lit);
            }
        }
        arm
    }

    fn empty_arm(&self) -> Arm {
        let (arena, pending, solved) = (self.arena.len(), self.pending.len(), self.solved.len());
        Arm { product: Number::ZERO, arena, pending, solved }
    }

    /// Gives `arm` its free inputs and its parts.
    fn open(&mut self, arm: &mut Arm, mark: Mark, nodes: Range<usize>) {
        self.stats.work += nodes.len() as u64;
        let circuit = self.shared.circuit;
        arm.product = Number::power_of_two(self.assignment.freed_since(mark).count());
        self.splitter.split(circuit, &self.assignment, &mut self.arena, nodes, &mut self.pending);
    }

    /// Frees what `arm` holds, after recording what it did since `mark`.
    fn close(&mut self, mut arm: Arm, mark: Mark) -> DnnfArm {
        debug_assert!(arm.product.is_zero() || self.pending.len() == arm.pending);
        debug_assert!(self.arena.len() >= arm.arena && self.solved.len() >= arm.solved);
        let count = replace(&mut arm.product, Number::ZERO);
        let done = match &mut self.record {
            Some(record) if !count.is_zero() => {
                let variable = |lit| self.shared.circuit.variable(lit);
                let values =
                    self.assignment.assigned_since(mark).iter().filter_map(|&lit| variable(lit));
                let free = self
                    .assignment
                    .freed_since(mark)
                    .filter_map(|node| variable(Lit::new(node, true)));
                record.push_arm(count, values, free.map(|(var, _)| var), &self.solved[arm.solved..])
            }
            _ => DnnfArm::bare(count),
        };
        self.arena.truncate(arm.arena);
        self.pending.truncate(arm.pending);
        self.solved.truncate(arm.solved);
        done
    }

    fn multiply(&mut self, arm: &mut Arm, part: &Solved) {
        arm.product = &arm.product * &part.count;
        self.solved.push(part.decision);
    }
}
