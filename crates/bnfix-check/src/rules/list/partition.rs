//! Cutting the state space into cubes that hold few listed points each.
//!
//! The cubes are the leaves of a binary tree, so they are disjoint and leave nothing out, however
//! the variables are chosen. Equal points land in the same cube, where sorting finds them.

use std::cmp::Ordering;

use bnfix_network::{Network, StateRef, States, VarId};
use itertools::Itertools;
use varisat::Lit;

use crate::kernel::cnf;
use crate::run::store::Store;
use crate::tuning;
use crate::{Disagreement, Error, Options};

/// A node of the tree. They come in preorder, the side where the variable is off first.
pub(crate) enum Step {
    Split(VarId),
    Part(Part),
}

pub(crate) struct Part {
    pub(crate) cube: Vec<Lit>,
    /// In strictly ascending [`order`].
    pub(crate) points: States,
}

/// Compares states as numbers in which the last variable is the most significant bit.
pub(crate) fn order(left: StateRef<'_>, right: StateRef<'_>) -> Ordering {
    left.words().iter().rev().cmp(right.words().iter().rev())
}

pub(crate) struct Partitions<'a> {
    pub(crate) network: &'a Network,
    options: &'a Options,
    /// Variables that halve the first levels of the tree even if few points are left, to give each
    /// thread work.
    pub(crate) splits: &'a [VarId],
    pending: Vec<(Vec<Lit>, Store)>,
}

impl<'a> Partitions<'a> {
    pub(crate) fn new(network: &'a Network, store: Store, options: &'a Options) -> Self {
        Self { network, options, splits: &[], pending: vec![(Vec::new(), store)] }
    }

    /// The next node of the tree. A repeated point is an error.
    pub(crate) fn next_step(&mut self) -> Result<Option<Step>, Error> {
        self.options.stop.check()?;
        let Some((cube, mut store)) = self.pending.pop() else { return Ok(None) };
        let most =
            self.options.partition_size.min(tuning::PARTITION_BITS / self.network.len().max(1));
        let split = self.splits.get(cube.len()).copied();
        if store.len() <= most.max(1) as u64 && split.is_none() {
            let points = self.sort(&store.read(0, usize::MAX)?)?;
            return Ok(Some(Step::Part(Part { cube, points })));
        }
        store.recall(self.options.memory)?;
        let var = split.map_or_else(|| self.choose(&store), Ok)?;
        let mut sides = [store.sibling(), store.sibling()];
        for block in store.blocks() {
            self.options.stop.check()?;
            for point in block?.iter() {
                sides[usize::from(point.get(var))].push(point.words())?;
            }
        }
        for (side, value) in sides.into_iter().zip([false, true]).rev() {
            self.pending.push(([&cube[..], &[cnf::lit_of(var, value)]].concat(), side));
        }
        Ok(Some(Step::Split(var)))
    }

    /// The variable that divides a sample of two or more points most evenly.
    fn choose(&self, store: &Store) -> Result<VarId, Error> {
        let (size, mut sample) =
            (tuning::BALANCE_POINTS.min(store.len()), States::new(self.network.len()));
        for index in 0..size {
            sample.extend_from_words(store.read(index * store.len() / size, 1)?.words());
        }
        // With repeats ruled out, some variable has both values, and the split makes progress.
        let sample = self.sort(&sample)?;
        let minority = |&var: &VarId| {
            let on = sample.iter().filter(|point| point.get(var)).count();
            on.min(sample.len() - on)
        };
        Ok(self.network.variables().max_by_key(minority).expect("distinct points have variables"))
    }

    fn sort(&self, points: &States) -> Result<States, Error> {
        let (mut sorted, mut last) = (States::new(points.width()), None);
        for point in points.iter().sorted_unstable_by(|&left, &right| order(left, right)) {
            if last.replace(point) == Some(point) {
                return Err(Disagreement::repeated(self.network, point).into());
            }
            sorted.push(point);
        }
        Ok(sorted)
    }
}
