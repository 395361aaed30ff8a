//! The steps of a search, stored flat: a hard count has millions.

use std::ops::Range;

use bnfix_network::{Expr, NodeId};

use super::proof::{Arm, CountProof};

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

/// What is claimed to remain of a component after an assignment.
#[derive(Clone, Copy, Debug)]
pub enum Claim<'a> {
    /// Nothing that has a solution.
    Empty,
    /// Components, of which the one of this step has no solution.
    Barren(u32),
    /// Once the expressions are asserted, components, with one step for each.
    Split(&'a [Expr], &'a [u32]),
}

/// How one component is counted. The node is one of its own.
#[derive(Clone, Copy, Debug)]
pub enum Step<'a> {
    /// As the sum over the two values of the node.
    Branch(NodeId, [Claim<'a>; 2]),
    /// As a whole, with a hint.
    Whole(NodeId, Whole, &'a [NodeId]),
}

#[derive(Clone, Debug)]
enum StoredClaim {
    Empty,
    Barren(u32),
    Split(Range<u32>, Range<u32>),
}

#[derive(Clone, Debug)]
enum StoredStep {
    Branch(NodeId, [StoredClaim; 2]),
    Whole(NodeId, Whole, Range<u32>),
}

/// Steps, numbered from 0, and a first claim for each piece of a count. Nothing in them is trusted.
#[derive(Clone, Debug, Default)]
pub struct Steps {
    steps: Vec<StoredStep>,
    roots: Vec<StoredClaim>,
    implied: Vec<Expr>,
    parts: Vec<u32>,
    hints: Vec<NodeId>,
}

impl Steps {
    /// Adds the next step.
    pub fn push(&mut self, step: Step<'_>) {
        let stored = match step {
            Step::Branch(on, claims) => {
                StoredStep::Branch(on, claims.map(|claim| self.store(claim)))
            }
            Step::Whole(seed, how, hint) => {
                StoredStep::Whole(seed, how, append(&mut self.hints, hint))
            }
        };
        self.steps.push(stored);
    }

    /// Adds the first claim of the next piece.
    pub fn push_root(&mut self, claim: Claim<'_>) {
        let stored = self.store(claim);
        self.roots.push(stored);
    }

    pub(crate) fn len(&self) -> usize {
        self.steps.len()
    }

    pub(crate) fn get(&self, index: usize) -> Step<'_> {
        match &self.steps[index] {
            StoredStep::Branch(on, claims) => {
                Step::Branch(*on, claims.each_ref().map(|one| self.claim(one)))
            }
            StoredStep::Whole(seed, how, hint) => {
                Step::Whole(*seed, *how, slice(&self.hints, hint))
            }
        }
    }

    /// The node that step `index` names.
    pub(super) fn seed(&self, index: usize) -> NodeId {
        let (StoredStep::Branch(node, _) | StoredStep::Whole(node, ..)) = self.steps[index];
        node
    }

    pub(crate) fn roots(&self) -> impl ExactSizeIterator<Item = Claim<'_>> {
        self.roots.iter().map(|root| self.claim(root))
    }

    fn store(&mut self, claim: Claim<'_>) -> StoredClaim {
        match claim {
            Claim::Empty => StoredClaim::Empty,
            Claim::Barren(part) => StoredClaim::Barren(part),
            Claim::Split(implied, parts) => StoredClaim::Split(
                append(&mut self.implied, implied),
                append(&mut self.parts, parts),
            ),
        }
    }

    fn claim(&self, stored: &StoredClaim) -> Claim<'_> {
        match stored {
            StoredClaim::Empty => Claim::Empty,
            StoredClaim::Barren(part) => Claim::Barren(*part),
            StoredClaim::Split(implied, parts) => {
                Claim::Split(slice(&self.implied, implied), slice(&self.parts, parts))
            }
        }
    }
}

impl Claim<'_> {
    pub(super) fn parts(&self) -> &[u32] {
        match self {
            Self::Empty => &[],
            Self::Barren(part) => std::slice::from_ref(part),
            Self::Split(_, parts) => parts,
        }
    }
}

impl<'a> From<&'a Arm> for Claim<'a> {
    fn from(arm: &'a Arm) -> Self {
        match arm {
            Arm::Empty => Self::Empty,
            Arm::Split { implied, parts } => Self::Split(implied, parts),
        }
    }
}

impl From<&CountProof> for Steps {
    fn from(proof: &CountProof) -> Self {
        let mut steps = Self::default();
        for decision in &proof.decisions {
            steps.push(Step::Branch(decision.on, decision.arms.each_ref().map(Claim::from)));
        }
        steps.push_root(Claim::from(&proof.root));
        steps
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
