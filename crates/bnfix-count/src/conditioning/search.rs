//! One thread's search along a dtree, on an explicit stack.
//!
//! Invariant: when a subtree is entered, every node with an active pin in it has all its active pins
//! there. So the subtree is a component, or several, and its active pins are an exact key.

use bnfix_circuit::{Assignment, Circuit, Lit, Mark};
use bnfix_network::NodeId;

use super::layout::{Dtree, Shared, Span};
use crate::cache::{Cache, Solved};
use crate::dnnf::{Dnnf, DnnfArm};
use crate::meter::{Account, Meter};
use crate::number::Number;
use crate::{Error, Options};

/// The count of a subtree with no active pin, which needs no decision.
const NOTHING: Solved = Solved { count: Number::ONE, decision: u32::MAX };

/// What is to happen next.
enum Task {
    /// Count a subtree, or take it from the cache.
    Enter(Span),
    /// Go on with the cut of a subtree, from this position in it.
    Cut(Span, usize),
    /// Hand a count to the top frame.
    Return(Solved),
}

enum Frame {
    /// Caches the count under the key that starts here.
    Store(usize),
    Branch {
        span: Span,
        from: usize,
        node: usize,
        mark: Mark,
        free: usize,
        first: Option<DnnfArm>,
    },
    /// Waits for the first side of a fork, and holds the other.
    First(Span),
    /// Waits for the second side, and holds the count of the first.
    Second(Solved),
}

pub(crate) struct Conditioner<'a> {
    circuit: &'a Circuit,
    tree: &'a Dtree,
    cache: &'a Cache,
    max_memory: usize,
    assignment: Assignment<'a>,
    /// For each pin, whether its gate is live, and whether its node is unassigned.
    live: Vec<u64>,
    unset: Vec<u64>,
    frames: Vec<Frame>,
    keys: Vec<u8>,
    pub(crate) account: Account<'a>,
    /// If set, the search is kept. A fork with nothing left to assign is a decision with one arm.
    pub(crate) record: Option<Dnnf>,
}

/// The propagated root, in which the `pinned` gates are never stripped. An input needs no pin: it
/// has no gate, and once stripped it is on in half of the solutions.
pub(super) fn root<'a>(circuit: &'a Circuit, pinned: &[usize]) -> Option<Assignment<'a>> {
    let mut root = Assignment::at_root(circuit)?;
    let gates = pinned.iter().filter(|&&node| !circuit.operands(node).is_empty());
    gates.for_each(|&gate| root.pin(gate));
    Some(root)
}

impl<'a> Conditioner<'a> {
    /// `tree` must hold the `pinned` nodes, and those of every cube. `None` if propagation refutes
    /// the circuit.
    pub(crate) fn new(
        (circuit, tree, pinned): (&'a Circuit, &'a Dtree, &[usize]),
        cache: &'a Cache,
        meter: &'a Meter,
        options: &'a Options,
    ) -> Option<Self> {
        let words = vec![u64::MAX; tree.nodes.len() / 64 + 1];
        Some(Self {
            circuit,
            tree,
            cache,
            max_memory: options.max_memory,
            assignment: root(circuit, pinned)?,
            live: words.clone(),
            unset: words,
            frames: Vec::new(),
            keys: Vec::new(),
            account: Account::new(meter, options),
            record: None,
        })
    }

    /// Counts the solutions in which `cube` holds, unless that takes more than about `work`.
    pub(crate) fn attempt(&mut self, cube: &[Lit], work: u64) -> Result<Option<Number>, Error> {
        let (mark, deadline) =
            (self.assignment.mark(), self.account.stats.work.saturating_add(work));
        let count = match self.enter(cube) {
            Some(free) => self.finish(deadline)?.map(|rest| {
                let arm = self.arm(rest, free, Mark::default());
                let count = arm.count.clone();
                self.record.iter_mut().for_each(|record| record.root = arm.clone());
                count
            }),
            None => Some(Number::ZERO),
        };
        self.assignment.undo(mark);
        self.frames.clear();
        self.keys.clear();
        Ok(count)
    }

    /// The node on which the search of `cube` branches in its largest part, and how hard each arm
    /// looks. `None` if nothing is left to search.
    pub(crate) fn first_branch(&mut self, cube: &[Lit]) -> Option<(usize, [f64; 2])> {
        let root = self.assignment.mark();
        let mut span = self.enter(cube).map(|_| self.tree.root);
        let node = loop {
            let Some(here) = span else { break None };
            if let Some((_, node)) = self.next_shared(here, 0) {
                break Some(node);
            }
            let sides = here.fork.map(|fork| self.tree.forks[fork as usize].sides);
            span = sides.and_then(|sides| sides.into_iter().max_by_key(|&side| self.size(side)));
        };
        let branch = span.zip(node).map(|(span, node)| {
            let (before, mark) = (f64::from(self.size(span)), self.assignment.mark());
            let hardness = |value| {
                let ratio = self.assume(Lit::new(node, value)).map_or(0.0, |_| {
                    let after = self.size(span);
                    self.retract(mark);
                    (f64::from(after) + 1.0) / before
                });
                // A guess at the share of the work: that grows much faster than the size, and the cube
                // lets the larger half outweigh the other. It only feeds progress and estimates.
                ratio * ratio * ratio
            };
            (node, [false, true].map(hardness))
        });
        self.assignment.undo(root);
        branch
    }

    /// Assumes `cube` at the root. Gives the number of inputs that this frees, or `None` on a conflict.
    fn enter(&mut self, cube: &[Lit]) -> Option<usize> {
        let mark = self.assignment.mark();
        self.live.fill(u64::MAX);
        self.unset.fill(u64::MAX);
        self.account.stats.work += self.circuit.node_count() as u64 / 8;
        self.assignment.enter(cube).then(|| self.toggle(mark))
    }

    fn finish(&mut self, deadline: u64) -> Result<Option<Solved>, Error> {
        let mut task = Task::Enter(self.tree.root);
        loop {
            task = match task {
                Task::Enter(span) => self.look_up(span),
                Task::Cut(..) if self.account.stats.work > deadline => return Ok(None),
                Task::Cut(span, from) => {
                    if self.account.is_due() {
                        self.poll()?;
                    }
                    self.cut(span, from)
                }
                Task::Return(solved) => match self.frames.pop() {
                    Some(frame) => self.resume(frame, solved),
                    None => return Ok(Some(solved)),
                },
            };
        }
    }

    fn poll(&mut self) -> Result<(), Error> {
        self.account.settle()?;
        let kept = self.record.as_ref().map_or(0, |record| record.bytes() + self.cache.bytes());
        if kept > self.max_memory { Err(Error::Memory) } else { Ok(()) }
    }

    fn look_up(&mut self, mut span: Span) -> Task {
        let Some([first, last]) = self.ends(span) else { return Task::Return(NOTHING) };
        let holds_all = |side: &Span| side.start <= first && last < side.end;
        while let Some(fork) = span.fork
            && let Some(side) = self.tree.forks[fork as usize].sides.into_iter().find(holds_all)
        {
            span = side;
        }
        let (key_start, words) = (self.keys.len(), first as usize / 64..last as usize / 64 + 1);
        self.account.stats.work += 3 + words.len() as u64 / 8;
        self.keys.extend_from_slice(&first.to_le_bytes());
        for word in words {
            let active = self.active(span, word);
            self.keys.extend_from_slice(&active.to_le_bytes());
        }
        if let Some(solved) = self.cache.get(&self.keys[key_start..]) {
            self.account.stats.cache_hits += 1;
            self.keys.truncate(key_start);
            return Task::Return(solved);
        }
        self.frames.push(Frame::Store(key_start));
        Task::Cut(span, 0)
    }

    fn cut(&mut self, span: Span, from: usize) -> Task {
        if let Some((from, node)) = self.next_shared(span, from) {
            self.account.stats.decisions += 1;
            return self.branch(span, from, node, None);
        }
        let Some(fork) = span.fork else { return Task::Return(NOTHING) };
        // The smaller side goes first: if it has no solution, the other is spared.
        let mut sides = self.tree.forks[fork as usize].sides;
        sides.sort_unstable_by_key(|side| (side.end - side.start, side.start));
        self.frames.push(Frame::First(sides[1]));
        Task::Enter(sides[0])
    }

    /// Opens the arm of `node` that follows `first`.
    fn branch(&mut self, span: Span, from: usize, node: usize, first: Option<DnnfArm>) -> Task {
        let mark = self.assignment.mark();
        match self.assume(Lit::new(node, first.is_some())) {
            Some(free) => {
                self.frames.push(Frame::Branch { span, from, node, mark, free, first });
                Task::Cut(span, from)
            }
            None => {
                self.account.stats.conflicts += 1;
                self.after_arm(span, from, node, first, DnnfArm::bare(Number::ZERO))
            }
        }
    }

    fn after_arm(
        &mut self,
        span: Span,
        from: usize,
        node: usize,
        first: Option<DnnfArm>,
        arm: DnnfArm,
    ) -> Task {
        match first {
            None => self.branch(span, from, node, Some(arm)),
            Some(first) => Task::Return(self.decision(self.circuit.origin(node), [first, arm])),
        }
    }

    fn resume(&mut self, frame: Frame, solved: Solved) -> Task {
        match frame {
            Frame::Store(key_start) => {
                self.cache.insert(&self.keys[key_start..], solved.clone());
                self.keys.truncate(key_start);
                Task::Return(solved)
            }
            Frame::Branch { span, from, node, mark, free, first } => {
                let arm = self.arm(solved, free, mark);
                self.retract(mark);
                self.after_arm(span, from, node, first, arm)
            }
            Frame::First(_) if solved.count.is_zero() => Task::Return(solved),
            Frame::First(other) => {
                self.frames.push(Frame::Second(solved));
                Task::Enter(other)
            }
            Frame::Second(first) if first.decision == NOTHING.decision => Task::Return(solved),
            Frame::Second(first) if solved.decision == NOTHING.decision => Task::Return(first),
            Frame::Second(first) => {
                let count = &first.count * &solved.count;
                let Some(record) = &mut self.record else {
                    return Task::Return(Solved { count, decision: 0 });
                };
                let (parts, now) = ([first.decision, solved.decision], self.assignment.mark());
                let both = record.push_arm(count, self.circuit, &self.assignment, now, &parts);
                Task::Return(self.decision(NodeId::new(0), [DnnfArm::bare(Number::ZERO), both]))
            }
        }
    }

    /// The arm that began at `mark`, freed so many inputs and left `rest`.
    fn arm(&mut self, mut rest: Solved, free: usize, mark: Mark) -> DnnfArm {
        rest.count <<= free;
        let Some(record) = &mut self.record else { return DnnfArm::bare(rest.count) };
        let part = Some(rest.decision).filter(|&part| part != NOTHING.decision);
        record.push_arm(rest.count, self.circuit, &self.assignment, mark, part.as_slice())
    }

    fn decision(&mut self, on: NodeId, arms: [DnnfArm; 2]) -> Solved {
        let Some(record) = &mut self.record else {
            let [mut count, other] = arms.map(|arm| arm.count);
            count += &other;
            return Solved { count, decision: 0 };
        };
        let mut count = arms[0].count.clone();
        count += &arms[1].count;
        Solved { decision: record.push_decision(on, arms, count.clone()), count }
    }

    /// The first node, from position `from` of the cut, that is active on both sides, and the
    /// position after it. In a leaf, any active node.
    #[inline]
    fn next_shared(&self, span: Span, from: usize) -> Option<(usize, usize)> {
        let Some(fork) = span.fork else {
            return Some((0, self.tree.nodes[self.ends(span)?[0] as usize] as usize));
        };
        let is_live = |&pin: &u32| self.live[pin as usize / 64] >> (pin % 64) & 1 == 1;
        let any_live =
            |start, end| self.tree.pins[start as usize..end as usize].iter().any(is_live);
        let is_shared = |&Shared { node, bounds: [start, middle, end] }: &Shared| {
            self.assignment.is_unset(node as usize)
                && any_live(start, middle)
                && any_live(middle, end)
        };
        let cut = &self.tree.forks[fork as usize].cut;
        let at = from + cut[from..].iter().position(is_shared)?;
        Some((at + 1, cut[at].node as usize))
    }

    /// Gives the number of inputs that `lit` frees, or `None` and changes nothing on a conflict.
    fn assume(&mut self, lit: Lit) -> Option<usize> {
        let mark = self.assignment.mark();
        if self.assignment.assume(lit).is_err() {
            self.account.stats.work += 2 + self.assignment.retired_since(mark).len() as u64;
            self.assignment.undo(mark);
            return None;
        }
        self.assignment.strip();
        Some(self.toggle(mark))
    }

    fn retract(&mut self, mark: Mark) {
        self.toggle(mark);
        self.assignment.undo(mark);
    }

    /// Flips the pins of all that changed since `mark`, and returns the number of inputs freed.
    fn toggle(&mut self, mark: Mark) -> usize {
        let Dtree { of_gate, of_node, pins, .. } = self.tree;
        for lit in self.assignment.assigned_since(mark) {
            let own = &of_node[lit.node()];
            for &pin in &pins[own.start as usize..own.end as usize] {
                self.unset[pin as usize / 64] ^= 1 << (pin % 64);
            }
        }
        let (retired, mut free) = (self.assignment.retired_since(mark), 0);
        for gate in retired.iter().map(|&gate| gate as usize) {
            of_gate[gate].clone().for_each(|pin| self.live[pin as usize / 64] ^= 1 << (pin % 64));
            if of_gate[gate].is_empty() && self.assignment.is_unset(gate) {
                free += usize::from(self.circuit.operands(gate).is_empty());
            }
        }
        self.account.stats.work += 1 + retired.len() as u64;
        free
    }

    /// The active pins of `span` among the 64 of `word`.
    #[inline]
    fn active(&self, span: Span, word: usize) -> u64 {
        let below = |bound: u32| !u64::MAX.unbounded_shl(bound.saturating_sub(64 * word as u32));
        self.live[word] & self.unset[word] & below(span.end) & !below(span.start)
    }

    fn words(&self, span: Span) -> impl DoubleEndedIterator<Item = (u32, u64)> + Clone {
        let words = span.start / 64..span.end.div_ceil(64);
        words.map(move |word| (64 * word, self.active(span, word as usize)))
    }

    /// The first and the last active pin of `span`.
    #[inline]
    fn ends(&self, span: Span) -> Option<[u32; 2]> {
        let mut words = self.words(span).filter(|&(_, active)| active != 0);
        let first = words.next()?;
        let last = words.next_back().unwrap_or(first);
        Some([first.0 + first.1.trailing_zeros(), last.0 + last.1.ilog2()])
    }

    fn size(&self, span: Span) -> u32 {
        self.words(span).map(|(_, active)| active.count_ones()).sum()
    }
}
