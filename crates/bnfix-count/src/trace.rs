//! The steps of a search, kept as a proof for the checker.
//!
//! Unlike a decision-DNNF, a trace has no counts and no values, and takes in components that were
//! counted whole. All threads add to one trace. It also holds what abandoned runs did, so only the
//! steps that a finished piece reaches are handed out.

use bnfix_network::NodeId;
use bnfix_proof::{Arm, Step, Steps, Whole};
use rustc_hash::FxHashMap;

const CONFLICT: u32 = 0;
const UNSATISFIABLE: u32 = 1;
const PARTS: u32 = 2;
const BRANCH: u32 = 3;
const WHOLES: [(u32, Whole); 3] = [(4, Whole::Tables), (5, Whole::Sweep), (6, Whole::Diagram)];

/// Records of a tag, a length and so many words. A step or an arm is named by where it starts.
#[derive(Debug)]
pub(crate) struct Trace {
    words: Vec<u32>,
    max_words: usize,
    /// Set once a record did not fit. The trace is of no use from then on.
    pub(crate) is_torn: bool,
}

impl Trace {
    /// The arm that ends in a conflict.
    pub(crate) const CONFLICT: u32 = 0;

    pub(crate) fn new(max_bytes: usize) -> Self {
        let max_words = (max_bytes / size_of::<u32>()).min(u32::MAX as usize);
        Self { words: vec![CONFLICT, 0], max_words, is_torn: false }
    }

    pub(crate) fn is_half_full(&self) -> bool {
        self.is_torn || 2 * self.words.len() > self.max_words
    }

    /// An arm with these finished `parts`. If it `is_empty`, the last of them is why.
    pub(crate) fn arm(&mut self, parts: &[u32], is_empty: bool) -> u32 {
        match (is_empty, parts.last()) {
            (true, None) => Self::CONFLICT,
            (true, Some(&last)) => self.push(UNSATISFIABLE, &[last]),
            (false, _) => self.push(PARTS, parts),
        }
    }

    pub(crate) fn branch(&mut self, on: NodeId, [off, set]: [u32; 2]) -> u32 {
        self.push(BRANCH, &[on.index() as u32, off, set])
    }

    /// `nodes` are one of the component, and then the hint.
    pub(crate) fn whole(&mut self, how: Whole, nodes: impl Iterator<Item = NodeId>) -> u32 {
        let words: Vec<u32> = nodes.map(|node| node.index() as u32).collect();
        self.push(WHOLES[how as usize].0, &words)
    }

    /// The arms `roots`, and the steps below them. `None` if the trace outgrew its memory.
    pub(crate) fn steps(&self, roots: &[u32]) -> Option<Steps> {
        if self.is_torn {
            return None;
        }
        let (mut steps, mut numbers) = (Steps::default(), FxHashMap::default());
        let mut parts = [Vec::new(), Vec::new()];
        let below = |at: &u32| self.record(*at).1.iter().map(|&part| (part, false));
        let mut pending: Vec<(u32, bool)> = roots.iter().flat_map(below).rev().collect();
        while let Some((at, has_parts)) = pending.pop() {
            let (tag, words) = self.record(at);
            let node = |&word: &u32| NodeId::new(word as usize);
            if numbers.contains_key(&at) {
                continue;
            } else if let Some(&(_, how)) = WHOLES.iter().find(|(own, _)| *own == tag) {
                let hint: Vec<NodeId> = words[1..].iter().map(node).collect();
                steps.push(Step::Whole(node(&words[0]), how, &hint));
            } else if has_parts {
                let [off, on] = &mut parts;
                let arms = [self.read(words[1], &numbers, off), self.read(words[2], &numbers, on)];
                steps.push(Step::Branch(node(&words[0]), arms));
            } else {
                pending.push((at, true));
                pending.extend(words[1..].iter().flat_map(below).rev());
                continue;
            }
            numbers.insert(at, numbers.len() as u32);
        }
        for &root in roots {
            steps.push_root(self.read(root, &numbers, &mut parts[0]));
        }
        Some(steps)
    }

    /// The arm that starts `at`, whose `parts` have these `numbers` among the steps.
    fn read<'a>(&self, at: u32, numbers: &FxHashMap<u32, u32>, parts: &'a mut Vec<u32>) -> Arm<'a> {
        let (tag, words) = self.record(at);
        parts.clear();
        parts.extend(words.iter().map(|part| numbers[part]));
        match tag {
            CONFLICT => Arm::Empty,
            UNSATISFIABLE => Arm::Unsatisfiable(parts[0]),
            _ => Arm::Split(&[], parts),
        }
    }

    fn record(&self, at: u32) -> (u32, &[u32]) {
        let words = &self.words[at as usize..];
        (words[0], &words[2..][..words[1] as usize])
    }

    fn push(&mut self, tag: u32, words: &[u32]) -> u32 {
        let start = self.words.len();
        self.is_torn |= start + 2 + words.len() > self.max_words;
        if !self.is_torn {
            self.words.extend([tag, words.len() as u32]);
            self.words.extend_from_slice(words);
        }
        start as u32
    }
}
