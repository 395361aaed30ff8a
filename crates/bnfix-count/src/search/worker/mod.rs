//! One thread's depth-first search, on an explicit stack.

mod limits;
mod sharing;

use std::mem::replace;
use std::ops::Range;

use bnfix_circuit::{Assignment, Lit, Mark};

use super::Shared;
use super::branch::Preferences;
use super::cache::{Solved, write_key};
use super::diagram::Diagrams;
use super::race::Race;
use super::split::Splitter;
use super::team::Answer;
use super::thin::Thin;
use crate::graph::{Record, RecordedArm};
use crate::number::Number;
use crate::{Error, Stats};
pub(super) use sharing::help;

/// Work between two looks at the limits: about a millisecond, which also repays starting threads.
const POLL_WORK: u64 = 1 << 15;
/// Thin components are summed out only while conflicts are rarer than this.
const DECISIONS_PER_CONFLICT: u64 = 6;

/// A component that is being branched on.
struct Frame {
    nodes: Range<usize>,
    key_start: usize,
    node: usize,
    mark: Mark,
    /// The first arm, once it is done. It makes `node` false.
    first: Option<RecordedArm>,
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
    preferences: Preferences,
    splitter: Splitter,
    thin: Thin,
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
    race: Race,
    /// The work at which the search starts over, while the race lasts.
    deadline: Option<u64>,
    pub(super) record: Option<Record>,
    /// Starts the other threads. It is called once the search has shown itself worth them.
    pub(super) recruit: Option<&'s dyn Fn()>,
}

impl<'s, 'a> Worker<'s, 'a> {
    pub(super) fn new(
        shared: &'s Shared<'a>,
        assignment: Assignment<'a>,
        preferences: Preferences,
    ) -> Self {
        Self {
            shared,
            assignment,
            preferences,
            splitter: Splitter::new(shared.circuit, shared.options.techniques.split),
            thin: Thin::default(),
            diagrams: Diagrams::default(),
            frames: Vec::new(),
            arena: Vec::new(),
            keys: Vec::new(),
            pending: Vec::new(),
            solved: Vec::new(),
            stats: Stats::default(),
            charged: 0,
            nesting: 0,
            race: Race::default(),
            deadline: None,
            record: None,
            recruit: None,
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
                self.race.budget(self.shared.circuit).map(|work| self.stats.work + work);
            match self.finish(arm) {
                // Unless the caller's limit was reached, the race's was.
                Err(Error::WorkLimit) => {
                    self.shared.charge(0).and_then(|()| self.start_over(top))?
                }
                result => break result?,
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

    /// Counts all parts of `arm`, and everything below them.
    fn finish(&mut self, mut arm: Arm) -> Result<Arm, Error> {
        loop {
            if self.stats.work - self.charged > POLL_WORK {
                self.poll()?;
            }
            if !arm.product.is_zero() && self.pending.len() > arm.pending {
                arm = self.descend(arm)?;
            } else if let Some(frame) = self.frames.pop() {
                arm = self.ascend(frame, arm)?;
            } else {
                return Ok(arm);
            }
        }
    }

    /// Takes the next part of `arm` from the cache, or else starts on its first arm.
    fn descend(&mut self, mut arm: Arm) -> Result<Arm, Error> {
        let Some(nodes) = self.pending.pop() else { return Ok(arm) };
        let Shared { circuit, intake, options, cache, team, .. } = self.shared;
        let (key_start, component) = (self.keys.len(), &self.arena[nodes.clone()]);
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
            && DECISIONS_PER_CONFLICT * self.stats.conflicts <= self.stats.decisions
            && self.record.is_none()
            && let Some(count) = self.thin.count(
                self.shared.circuit,
                &self.assignment,
                component,
                &mut self.stats.work,
            )
        {
            self.settle(&mut arm, key_start, Solved { count: count.into(), decision: 0 });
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
            self.settle(&mut arm, key_start, Solved { count: count.into(), decision: 0 });
            return Ok(arm);
        }
        self.stats.decisions += 1;
        let node = self.preferences.choose(&self.assignment, &self.splitter, component);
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
        if team.is_hungry() {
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
            return match offered.filter(|answer| !self.shared.team.withdraw(answer)) {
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
        self.settle(&mut frame.parent, frame.key_start, solved);
        Ok(frame.parent)
    }

    /// Gives `arm` a part that was just solved, and caches it under the last key.
    fn settle(&mut self, arm: &mut Arm, key_start: usize, part: Solved) {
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
                self.preferences.conflict(self.shared.circuit, gate, lit);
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
    fn close(&mut self, mut arm: Arm, mark: Mark) -> RecordedArm {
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
            _ => RecordedArm::bare(count),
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
