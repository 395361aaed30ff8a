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
//! | `solved` | The steps of the parts that are done | `Arm::solved`, likewise |
//!
//! Invariant: all that lies above an arm's three marks is its own or that of arms below it, and the
//! assignment is exactly the choices of `frames`, propagated and stripped. So a part's nodes are all
//! live when it is taken, and its key means the same wherever it is met again.
//!
//! - A part that counts 0 ends its arm with other parts still pending. `close` drops them.
//! - A conflict leaves the assignment half propagated. The arm is then empty, and `ascend` undoes it.
//! - When an attempt runs out of work, the stacks are left in mid-search. `abandon` empties them.
//! - After an error they stay so, and the worker must not be used again.
//!
//! Only finished counts enter the cache, so none of these can put a wrong one there.

use std::mem::replace;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use bnfix_circuit::{Assignment, Circuit, Lit, Mark};

use super::heuristic::Heuristic;
use super::lookahead;
use super::split::{Splitter, write_key};
use super::tall::Intake;
use super::whole::{Counted, Shortcuts};
use crate::cache::{Cache, Solved};
use crate::dnnf::{Dnnf, DnnfArm};
use crate::meter::{Account, Meter};
use crate::number::Number;
use crate::trace::Trace;
use crate::{Error, Options};

/// The search stack may always take this much, however small the cache is asked to be.
const MIN_STACK_BYTES: usize = 256 << 20;

/// What all workers of one search share.
#[derive(Clone, Copy)]
pub(crate) struct Shared<'a> {
    pub(crate) circuit: &'a Circuit,
    /// Set if the circuit has tall rules.
    pub(crate) intake: Option<&'a Intake>,
    pub(crate) options: &'a Options,
    pub(crate) cache: &'a Cache,
    pub(crate) trace: Option<&'a Mutex<Trace>>,
    pub(crate) meter: &'a Meter,
}

impl<'a> Shared<'a> {
    fn trace(self) -> Option<MutexGuard<'a, Trace>> {
        self.trace.map(|trace| trace.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// How a search with limited work ended.
pub(crate) enum Attempt {
    /// With the count, and its first arm in the trace.
    Done(Solved),
    /// With this share of the search, if the two arms of each decision were equally long.
    Covered(f64),
}

/// A component that is being branched on.
struct Frame {
    nodes: Range<usize>,
    key_start: usize,
    node: usize,
    mark: Mark,
    /// The first arm, once it is done, and its place in the trace. It makes `node` false.
    first: Option<(DnnfArm, u32)>,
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

pub(crate) struct Worker<'a> {
    pub(super) shared: Shared<'a>,
    assignment: Assignment<'a>,
    pub(crate) heuristic: Heuristic,
    splitter: Splitter,
    shortcuts: Shortcuts,
    frames: Vec<Frame>,
    /// The nodes of every component on the stack or pending.
    arena: Vec<u32>,
    keys: Vec<u8>,
    pending: Vec<Range<usize>>,
    /// The steps of the finished parts of each open arm.
    solved: Vec<u32>,
    pub(crate) account: Account<'a>,
    pub(super) record: Option<Dnnf>,
}

impl<'a> Worker<'a> {
    /// A worker that never strips the `pinned` nodes, unless propagation refutes the circuit.
    pub(crate) fn new(shared: Shared<'a>, pinned: &[usize], heuristic: Heuristic) -> Option<Self> {
        let Shared { circuit, options, meter, .. } = shared;
        let mut assignment = Assignment::at_root(circuit)?;
        match options.techniques.strip {
            true => pinned.iter().for_each(|&node| assignment.pin(node)),
            false => (0..circuit.node_count()).for_each(|node| assignment.pin(node)),
        }
        Some(Self {
            shared,
            assignment,
            heuristic,
            splitter: Splitter::new(circuit, options.techniques.split),
            shortcuts: Shortcuts::default(),
            frames: Vec::new(),
            arena: Vec::new(),
            keys: Vec::new(),
            pending: Vec::new(),
            solved: Vec::new(),
            account: Account::new(meter, options),
            record: None,
        })
    }

    pub(super) fn stripped_root(&self) -> Assignment<'a> {
        let mut root = self.assignment.clone();
        root.strip_all();
        root
    }

    /// Counts the solutions of the whole circuit in which `cube` holds, within about `work`.
    pub(crate) fn attempt(&mut self, cube: &[Lit], work: u64) -> Result<Attempt, Error> {
        self.attempt_from(|root| root.enter(cube), work)
    }

    /// [`Self::attempt`] for the cube that `enter` assumes, and leaves stripped. It tells whether there was no conflict.
    pub(crate) fn attempt_from(
        &mut self,
        enter: impl FnOnce(&mut Assignment<'a>) -> bool,
        work: u64,
    ) -> Result<Attempt, Error> {
        let (mark, deadline) =
            (self.assignment.mark(), self.account.stats.work.saturating_add(work));
        let mut arm = self.enter(enter);
        loop {
            if self.account.is_due() {
                self.poll()?;
            }
            if !arm.product.is_zero() && self.pending.len() > arm.pending {
                if self.account.stats.work > deadline {
                    return Ok(Attempt::Covered(self.abandon(mark)));
                }
                arm = self.descend(arm)?;
            } else if let Some(frame) = self.frames.pop() {
                arm = self.ascend(frame, arm);
            } else {
                break;
            }
        }
        debug_assert!(self.keys.is_empty(), "a key belongs to an open decision");
        let (root, decision) = self.close(arm, Mark::default());
        self.assignment.undo(mark);
        let count = root.count.clone();
        if let Some(record) = &mut self.record {
            record.root = root;
        }
        Ok(Attempt::Done(Solved { count, decision }))
    }

    /// The node on which the search of `cube` branches in its largest part, and how hard each arm
    /// looks. `None` if nothing is left to search.
    pub(crate) fn first_branch(&mut self, cube: &[Lit]) -> Option<(usize, [f64; 2])> {
        let mark = self.assignment.mark();
        self.enter(|root| root.enter(cube));
        let Self { assignment, heuristic, splitter, arena, account, .. } = self;
        let work = &mut account.stats.work;
        let branch = self.pending.first().map(|largest| {
            let nodes = &arena[largest.clone()];
            let (node, excess) =
                (heuristic.choose(assignment, splitter, nodes, work), splitter.excess(nodes));
            let hardness = |value| {
                lookahead::hardness(assignment, splitter, excess, Lit::new(node, value), work)
            };
            (node, [false, true].map(hardness))
        });
        self.abandon(mark);
        branch
    }

    /// Opens the arm of the whole circuit that has what `assume` assumes.
    fn enter(&mut self, assume: impl FnOnce(&mut Assignment<'a>) -> bool) -> Arm {
        self.arena.clear();
        self.arena.extend(0..self.shared.circuit.node_count() as u32);
        let (mut arm, mark) = (self.empty_arm(), self.assignment.mark());
        if assume(&mut self.assignment) {
            self.open(&mut arm, mark, 0..self.arena.len());
        }
        arm
    }

    /// Returns to `mark` from the middle of a search, and gives the share of it that was done: the
    /// open decisions, outermost first, are the binary digits of that fraction.
    fn abandon(&mut self, mark: Mark) -> f64 {
        self.assignment.undo(mark);
        self.keys.clear();
        self.pending.clear();
        self.solved.clear();
        let done = |deeper: f64, frame: Frame| (f64::from(frame.first.is_some()) + deeper) / 2.0;
        self.frames.drain(..).rev().fold(0.0, done)
    }

    fn poll(&mut self) -> Result<(), Error> {
        self.account.settle()?;
        let max_memory = self.shared.options.max_memory;
        let stack = size_of_val(&self.arena[..]) + self.keys.len();
        let kept =
            self.record.as_ref().map_or(0, |record| record.bytes() + self.shared.cache.bytes());
        if kept > max_memory || stack > max_memory.max(MIN_STACK_BYTES) {
            return Err(Error::Memory);
        }
        Ok(())
    }

    /// Takes the next part of `arm` from the cache, counts it whole, or starts on its first arm.
    fn descend(&mut self, mut arm: Arm) -> Result<Arm, Error> {
        let Some(nodes) = self.pending.pop() else { return Ok(arm) };
        let Shared { circuit, intake, options, cache, .. } = self.shared;
        let (key_start, component) = (self.keys.len(), &self.arena[nodes.clone()]);
        let stats = &mut self.account.stats;
        debug_assert!(component.iter().all(|&node| self.assignment.is_live(node as usize)));
        if options.techniques.cache {
            write_key(component, &self.assignment, &mut self.keys);
            if let Some(solved) = cache.get(&self.keys[key_start..]) {
                stats.cache_hits += 1;
                self.keys.truncate(key_start);
                self.multiply(&mut arm, &solved);
                return Ok(arm);
            }
        }
        if options.techniques.eliminate
            && self.record.is_none()
            && let Some(Counted { count, how, hint }) = self.shortcuts.count(
                (circuit, intake, options),
                &self.assignment,
                (component, self.splitter.excess(component)),
                stats,
            )?
        {
            let decision = self.shared.trace().map_or(0, |mut trace| {
                let nodes = component.iter().map(|&node| node as usize);
                let seed = nodes.filter(|&node| self.assignment.is_unset(node)).take(1);
                let hint = hint.iter().filter_map(|&node| circuit.variable_origin(node as usize));
                trace.whole(how, seed.map(|node| circuit.origin(node)).chain(hint))
            });
            self.finish_part(&mut arm, key_start, Solved { count, decision });
            return Ok(arm);
        }
        stats.decisions += 1;
        let node =
            self.heuristic.choose(&mut self.assignment, &self.splitter, component, &mut stats.work);
        let mark = self.assignment.mark();
        self.frames.push(Frame {
            nodes: nodes.clone(),
            key_start,
            node,
            mark,
            first: None,
            parent: arm,
        });
        Ok(self.branch(Lit::new(node, false), nodes))
    }

    /// Ends `arm` of `frame`, and goes on with the second arm or with the parent.
    fn ascend(&mut self, mut frame: Frame, arm: Arm) -> Arm {
        let (second, traced) = self.close(arm, frame.mark);
        self.assignment.undo(frame.mark);
        let Some((first, first_traced)) = frame.first.take() else {
            let (node, nodes) = (frame.node, frame.nodes.clone());
            self.frames.push(Frame { first: Some((second, traced)), ..frame });
            return self.branch(Lit::new(node, true), nodes);
        };
        let mut solved = Solved { count: first.count.clone(), decision: 0 };
        solved.count += &second.count;
        let on = self.shared.circuit.origin(frame.node);
        if let Some(record) = &mut self.record {
            solved.decision = record.push_decision(on, [first, second], solved.count.clone());
        } else if let Some(mut trace) = self.shared.trace() {
            solved.decision = trace.branch(on, [first_traced, traced]);
        }
        self.finish_part(&mut frame.parent, frame.key_start, solved);
        frame.parent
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
                self.account.stats.conflicts += 1;
                self.account.stats.work += self.assignment.assigned_since(mark).len() as u64;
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
        self.account.stats.work += nodes.len() as u64;
        let circuit = self.shared.circuit;
        arm.product = Number::power_of_two(self.assignment.freed_since(mark).count());
        self.splitter.split(circuit, &self.assignment, &mut self.arena, nodes, &mut self.pending);
    }

    /// Frees what `arm` holds, after recording or tracing what it did since `mark`.
    fn close(&mut self, mut arm: Arm, mark: Mark) -> (DnnfArm, u32) {
        debug_assert!(arm.product.is_zero() || self.pending.len() == arm.pending);
        debug_assert!(self.arena.len() >= arm.arena && self.solved.len() >= arm.solved);
        let (count, parts) = (replace(&mut arm.product, Number::ZERO), &self.solved[arm.solved..]);
        let traced = self.shared.trace().map_or(0, |mut trace| trace.arm(parts, count.is_zero()));
        let done = match &mut self.record {
            Some(record) => {
                record.push_arm(count, self.shared.circuit, &self.assignment, mark, parts)
            }
            None => DnnfArm::bare(count),
        };
        self.arena.truncate(arm.arena);
        self.pending.truncate(arm.pending);
        self.solved.truncate(arm.solved);
        (done, traced)
    }

    fn multiply(&mut self, arm: &mut Arm, part: &Solved) {
        arm.product = &arm.product * &part.count;
        self.solved.push(part.decision);
    }
}
