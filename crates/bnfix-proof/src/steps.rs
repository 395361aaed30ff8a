//! The steps of a search, stored flat: a hard count has millions.

use std::ops::Range;

use bnfix_network::{Expr, NodeId};

/// How the checker is to count a component without branching in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Whole {
    /// By bucket elimination.
    Tables,
    /// By trying all assignments of a feedback vertex set, for which there is a hint.
    Sweep,
    /// As one decision diagram.
    Diagram,
}

/// What is said to remain of a component after an assignment.
#[derive(Clone, Copy, Debug)]
pub enum Arm<'a> {
    /// Nothing that has a solution.
    Empty,
    /// Components, of which the one of this step has no solution.
    Unsatisfiable(u32),
    /// Once the expressions are asserted, components, with one step for each.
    Split(&'a [Expr], &'a [u32]),
}

/// How one component is counted. The node is one of its own.
#[derive(Clone, Copy, Debug)]
pub enum Step<'a> {
    /// As the sum over the two values of the node.
    Branch(NodeId, [Arm<'a>; 2]),
    /// As a whole, with a hint.
    Whole(NodeId, Whole, &'a [NodeId]),
}

#[derive(Clone, Debug)]
enum StoredArm {
    Empty,
    Unsatisfiable(u32),
    Split(Range<u32>, Range<u32>),
}

#[derive(Clone, Debug)]
enum StoredStep {
    Branch(NodeId, [StoredArm; 2]),
    Whole(NodeId, Whole, Range<u32>),
}

/// Steps, numbered from 0, and a first arm for each piece of a count.
#[derive(Clone, Debug, Default)]
pub struct Steps {
    steps: Vec<StoredStep>,
    roots: Vec<StoredArm>,
    implied: Vec<Expr>,
    parts: Vec<u32>,
    hints: Vec<NodeId>,
}

impl Steps {
    /// Adds the next step.
    pub fn push(&mut self, step: Step<'_>) {
        let stored = match step {
            Step::Branch(on, arms) => StoredStep::Branch(on, arms.map(|arm| self.store(arm))),
            Step::Whole(seed, how, hint) => {
                StoredStep::Whole(seed, how, append(&mut self.hints, hint))
            }
        };
        self.steps.push(stored);
    }

    /// Adds the first arm of the next piece.
    pub fn push_root(&mut self, arm: Arm<'_>) {
        let stored = self.store(arm);
        self.roots.push(stored);
    }

    /// The number of steps.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.steps.len()
    }

    /// The step with this number.
    #[inline]
    pub fn get(&self, index: usize) -> Step<'_> {
        match &self.steps[index] {
            StoredStep::Branch(on, arms) => {
                Step::Branch(*on, arms.each_ref().map(|one| self.arm(one)))
            }
            StoredStep::Whole(seed, how, hint) => {
                Step::Whole(*seed, *how, slice(&self.hints, hint))
            }
        }
    }

    /// The node that step `index` names.
    #[inline]
    pub fn seed(&self, index: usize) -> NodeId {
        let (StoredStep::Branch(node, _) | StoredStep::Whole(node, ..)) = self.steps[index];
        node
    }

    /// The first arm of each piece.
    pub fn roots(&self) -> impl ExactSizeIterator<Item = Arm<'_>> {
        self.roots.iter().map(|root| self.arm(root))
    }

    fn store(&mut self, arm: Arm<'_>) -> StoredArm {
        match arm {
            Arm::Empty => StoredArm::Empty,
            Arm::Unsatisfiable(part) => StoredArm::Unsatisfiable(part),
            Arm::Split(implied, parts) => {
                StoredArm::Split(append(&mut self.implied, implied), append(&mut self.parts, parts))
            }
        }
    }

    #[inline]
    fn arm(&self, stored: &StoredArm) -> Arm<'_> {
        match stored {
            StoredArm::Empty => Arm::Empty,
            StoredArm::Unsatisfiable(part) => Arm::Unsatisfiable(*part),
            StoredArm::Split(implied, parts) => {
                Arm::Split(slice(&self.implied, implied), slice(&self.parts, parts))
            }
        }
    }
}

impl Arm<'_> {
    /// The steps that it names.
    #[inline]
    pub fn parts(&self) -> &[u32] {
        match self {
            Self::Empty => &[],
            Self::Unsatisfiable(part) => std::slice::from_ref(part),
            Self::Split(_, parts) => parts,
        }
    }
}

fn append<T: Copy>(all: &mut Vec<T>, more: &[T]) -> Range<u32> {
    let position = |len: usize| u32::try_from(len).expect("2^32 parts do not fit in memory");
    all.extend_from_slice(more);
    position(all.len() - more.len())..position(all.len())
}

fn slice<'a, T>(all: &'a [T], range: &Range<u32>) -> &'a [T] {
    &all[range.start as usize..range.end as usize]
}
