//! The search along the tree.
//!
//! A pin is *active* while its gate is in play and its node unassigned. Invariant: when a subtree is
//! opened, a node that is active in it is active nowhere else. Its active pins then determine its
//! constraints: a gate without its own pin is false, and an operand without a pin is true.

use std::ops::Range;

use bnfix_network::{Expr, NodeId, Stop};

use super::memo::{Known, Memo};
use super::state::{Moment, State};
use super::tally::{BARE, Record};
use super::tree::Tree;
use crate::Error;
use crate::kernel::Count;

/// Branches between two looks at the stop signal.
const POLL: u32 = 256;

/// An instruction to a machine with a stack of counts.
enum Job {
    /// Pushes the count of a subtree, from the memo if it is there.
    Open(usize),
    /// Pushes the count of a subtree, of whose cut the first so many nodes are not shared.
    Cut(usize, usize),
    /// The same, once the expression is assumed.
    Case(Expr, usize, usize),
    /// Takes a case back. Its free inputs double the top count.
    Leave(Moment),
    /// Multiplies the top count, unless it is 0, by that of a subtree.
    Then(usize),
    Add,
    Multiply,
    /// Stores the top count under the key that starts here.
    Remember(usize),
}

pub(in crate::rules) struct Search<'a> {
    tree: &'a Tree,
    memo: &'a Memo,
    stop: &'a Stop,
    state: State<'a>,
    /// One bit for each pin: whether its gate is in play, and whether its node is unassigned.
    in_play: Vec<u64>,
    unassigned: Vec<u64>,
    record: Option<Record>,
}

impl<'a> Search<'a> {
    /// `tree` was made for `root`, and `memo` serves no other tree.
    pub(in crate::rules) fn new(
        root: State<'a>,
        tree: &'a Tree,
        memo: &'a Memo,
        stop: &'a Stop,
    ) -> Self {
        let all = vec![u64::MAX; tree.node_of_pin.len().div_ceil(64)];
        Self { tree, memo, stop, state: root, in_play: all.clone(), unassigned: all, record: None }
    }

    /// The number of solutions in `cube`, whose nodes exist.
    pub(in crate::rules) fn count(&mut self, cube: &[Expr]) -> Result<Count, Error> {
        let (root, mut is_possible) = (self.state.now(), true);
        for &expr in cube {
            match self.state.value(expr) {
                _ if !is_possible => {}
                Some(holds) => is_possible = holds,
                None if self.state.is_in_play(expr.node()) => is_possible = self.state.assume(expr),
                None => return Err(Error::bad_proof("a piece names a node that is stripped")),
            }
        }
        self.flip(root);
        let rest = if is_possible { self.run()? } else { (Count::ZERO, BARE) };
        let (count, _) = self.arm(rest, Moment::default());
        self.flip(root);
        self.state.go_back(root);
        Ok(count)
    }

    /// The number of solutions, and the record of the whole search with the place of its root. That is right for
    /// the nodes that are wanted, if the root has them pinned. The memo must be new.
    pub(in crate::rules) fn record(
        mut self,
        is_wanted: Vec<bool>,
    ) -> Result<(Count, Record, u32), Error> {
        self.record = Some(Record::new(is_wanted));
        let rest = self.run()?;
        let (total, root) = self.arm(rest, Moment::default());
        Ok((total, self.record.expect("it was set above"), root))
    }

    fn run(&mut self) -> Result<Known, Error> {
        let mut jobs = vec![Job::Open(self.tree.subtrees.len() - 1)];
        let (mut counts, mut keys, mut branches) = (Vec::<Known>::new(), Vec::new(), 0u32);
        let pop =
            |counts: &mut Vec<Known>| counts.pop().expect("each job follows those that feed it");
        while let Some(job) = jobs.pop() {
            match job {
                Job::Open(subtree) => {
                    let start = keys.len();
                    let Some(subtree) = self.write_key(subtree, &mut keys) else {
                        counts.push((Count::ONE, BARE));
                        continue;
                    };
                    if let Some(known) = self.memo.get(&keys[start..]) {
                        keys.truncate(start);
                        counts.push(known);
                    } else {
                        jobs.extend([Job::Remember(start), Job::Cut(subtree, 0)]);
                    }
                }
                Job::Cut(subtree, from) => {
                    match (self.shared(subtree, from), self.tree.subtrees[subtree].sides) {
                        (Some((node, from)), _) => {
                            if branches.is_multiple_of(POLL) {
                                self.stop.check()?;
                            }
                            branches = branches.wrapping_add(1);
                            let case = |negated| Job::Case(Expr::new(node, negated), subtree, from);
                            jobs.extend([Job::Add, case(false), case(true)]);
                        }
                        (None, Some(mut sides)) => {
                            sides.sort_by_key(|&side| self.tree.subtrees[side].pins.len());
                            jobs.extend([Job::Then(sides[1]), Job::Open(sides[0])]);
                        }
                        (None, None) => counts.push((Count::ONE, BARE)),
                    }
                }
                Job::Case(expr, subtree, from) => {
                    let moment = self.state.now();
                    if self.state.assume(expr) {
                        self.flip(moment);
                        jobs.extend([Job::Leave(moment), Job::Cut(subtree, from)]);
                    } else {
                        counts.push((Count::ZERO, BARE));
                    }
                }
                Job::Leave(moment) => {
                    let rest = pop(&mut counts);
                    counts.push(self.arm(rest, moment));
                    self.flip(moment);
                    self.state.go_back(moment);
                }
                Job::Then(_) if counts.last().is_some_and(|(count, _)| count.is_zero()) => {}
                Job::Then(subtree) => jobs.extend([Job::Multiply, Job::Open(subtree)]),
                Job::Add => {
                    let ((right, right_at), (left, left_at)) = (pop(&mut counts), pop(&mut counts));
                    let at =
                        self.record.as_mut().map_or(BARE, |record| record.sum([left_at, right_at]));
                    counts.push((left.plus(&right), at));
                }
                Job::Multiply => {
                    let sides = [pop(&mut counts), pop(&mut counts)];
                    let product = sides[0].0.times(&sides[1].0);
                    counts.push((
                        product,
                        self.record.as_mut().map_or(BARE, |record| record.product(sides)),
                    ));
                }
                Job::Remember(start) => {
                    self.memo.insert(&keys[start..], counts[counts.len() - 1].clone());
                    keys.truncate(start);
                }
            }
        }
        assert!(counts.len() == 1 && keys.is_empty(), "each subtree that was opened is closed");
        Ok(pop(&mut counts))
    }

    /// The count of the case that began at `moment`, and left `rest`.
    fn arm(&mut self, rest: Known, moment: Moment) -> Known {
        let at = self.record.as_mut().filter(|_| !rest.0.is_zero()).map_or(BARE, |record| {
            let on = self.state.assigned_since(moment).iter().filter(|expr| !expr.is_negated());
            record.arm(on.map(|expr| expr.node()), self.state.freed_since(moment), rest.clone())
        });
        (rest.0.doubled(self.state.freed_since(moment).count()), at)
    }

    /// Appends the active pins of `subtree` to `keys`, and returns the least subtree that has them all.
    /// `None` if there are none.
    fn write_key(&self, mut subtree: usize, keys: &mut Vec<u64>) -> Option<usize> {
        let (subtrees, start) = (&self.tree.subtrees, keys.len());
        let mut words = self.active(&subtrees[subtree].pins).skip_while(|&(_, bits)| bits == 0);
        let (word, bits) = words.next()?;
        keys.extend([word as u64, bits]);
        keys.extend(words.map(|(_, bits)| bits));
        while keys.pop_if(|bits| *bits == 0).is_some() {}
        let first = 64 * word + bits.trailing_zeros() as usize;
        let last = 64 * (word + keys.len() - start - 2) + keys[keys.len() - 1].ilog2() as usize;
        let has_all =
            |&side: &usize| [first, last].iter().all(|pin| subtrees[side].pins.contains(pin));
        while let Some(side) =
            subtrees[subtree].sides.and_then(|sides| sides.into_iter().find(has_all))
        {
            subtree = side;
        }
        Some(subtree)
    }

    /// Each word that overlaps `pins`, with the active ones among them.
    #[inline]
    fn active(&self, pins: &Range<usize>) -> impl Iterator<Item = (usize, u64)> {
        (pins.start / 64..pins.end.div_ceil(64)).map(move |word| {
            let from_start = u64::MAX << pins.start.saturating_sub(64 * word);
            let to_end = u64::MAX >> (64 * word + 64).saturating_sub(pins.end);
            (word, self.in_play[word] & self.unassigned[word] & from_start & to_end)
        })
    }

    /// A node to branch on, and the position from which to look for the next. In a fork, it is active
    /// on both sides; one that is not never becomes so again. In a leaf, it is any active node.
    fn shared(&self, subtree: usize, from: usize) -> Option<(NodeId, usize)> {
        let subtree = &self.tree.subtrees[subtree];
        if subtree.sides.is_none() {
            let (word, bits) = self.active(&subtree.pins).find(|&(_, bits)| bits != 0)?;
            return Some((self.tree.node_of_pin[64 * word + bits.trailing_zeros() as usize], 0));
        }
        let is_shared = |&(node, [start, middle, end]): &(NodeId, [u32; 3])| {
            let is_in_play = |&pin: &u32| self.in_play[pin as usize / 64] >> (pin % 64) & 1 == 1;
            let is_held = |pins: Range<u32>| {
                self.tree.pins_of_node[node.index()][pins.start as usize..pins.end as usize]
                    .iter()
                    .any(is_in_play)
            };
            !self.state.is_assigned(node) && is_held(start..middle) && is_held(middle..end)
        };
        let at = from + subtree.cut[from..].iter().position(is_shared)?;
        Some((subtree.cut[at].0, at + 1))
    }

    /// Brings the bits from `moment` to now, or back.
    fn flip(&mut self, moment: Moment) {
        for expr in self.state.assigned_since(moment) {
            for &pin in &self.tree.pins_of_node[expr.node().index()] {
                self.unassigned[pin as usize / 64] ^= 1 << (pin % 64);
            }
        }
        for gate in self.state.gone_since(moment) {
            for pin in self.tree.pins_of_gate[gate.index()].clone() {
                self.in_play[pin / 64] ^= 1 << (pin % 64);
            }
        }
    }
}
