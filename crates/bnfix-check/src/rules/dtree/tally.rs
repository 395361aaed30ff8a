//! The record of a search, and from it the number of solutions in which each node is on.

use std::ops::Range;

use bnfix_network::{NodeId, Stop, Stopped};

use super::memo::Known;
use crate::kernel::Count;

/// The place of a count that no record stands behind: nothing was left, or there is no solution.
pub(super) const BARE: u32 = u32::MAX;

/// Each entry comes after its parts.
pub(super) enum Entry {
    Sum([u32; 2]),
    Product([Known; 2]),
    /// Nodes that were set on, nodes that were freed, the number of all inputs freed, and the rest.
    Arm(Range<usize>, Range<usize>, usize, Known),
}

pub(in crate::rules) struct Record {
    /// For each node of the network, whether it is tallied.
    pub(super) is_wanted: Vec<bool>,
    pub(super) entries: Vec<Entry>,
    pub(super) nodes: Vec<NodeId>,
}

impl Record {
    pub(super) fn new(is_wanted: Vec<bool>) -> Self {
        Self { is_wanted, entries: Vec::new(), nodes: Vec::new() }
    }

    pub(super) fn sum(&mut self, arms: [u32; 2]) -> u32 {
        self.push(Entry::Sum(arms))
    }

    pub(super) fn product(&mut self, sides: [Known; 2]) -> u32 {
        self.push(Entry::Product(sides))
    }

    pub(super) fn arm(
        &mut self,
        on: impl Iterator<Item = NodeId>,
        freed: impl Iterator<Item = NodeId>,
        rest: Known,
    ) -> u32 {
        let (start, mut inputs) = (self.nodes.len(), 0);
        self.nodes.extend(on.filter(|node| self.is_wanted[node.index()]));
        let middle = self.nodes.len();
        self.nodes
            .extend(freed.inspect(|_| inputs += 1).filter(|node| self.is_wanted[node.index()]));
        self.push(Entry::Arm(start..middle, middle..self.nodes.len(), inputs, rest))
    }

    /// For each wanted node, the solutions below `root` in which it is on.
    ///
    /// Every solution follows one path of arms, which sets or frees each pinned node exactly once. So
    /// it is enough to know, for each entry, in how many ways the rest of a solution can go with it.
    pub(in crate::rules) fn tally(&self, root: u32, stop: &Stop) -> Result<Vec<Count>, Stopped> {
        let add =
            |sum: &mut Count, term: &Count| *sum = std::mem::replace(sum, Count::ZERO).plus(term);
        let pass = |ways: &mut [Count], entry: u32, more: &Count| {
            ways.get_mut(entry as usize).into_iter().for_each(|sum| add(sum, more));
        };
        let (mut on, mut ways) =
            (vec![Count::ZERO; self.is_wanted.len()], vec![Count::ZERO; self.entries.len()]);
        pass(&mut ways, root, &Count::ONE);
        for (at, entry) in self.entries.iter().enumerate().rev() {
            if at % 1024 == 0 {
                stop.check()?;
            }
            let outside = std::mem::replace(&mut ways[at], Count::ZERO);
            match entry {
                Entry::Sum(arms) => arms.iter().for_each(|&arm| pass(&mut ways, arm, &outside)),
                Entry::Product([left, right]) => {
                    pass(&mut ways, left.1, &outside.times(&right.0));
                    pass(&mut ways, right.1, &outside.times(&left.0));
                }
                Entry::Arm(set, freed, inputs, (count, rest)) => {
                    for (nodes, doublings) in [(set, *inputs), (freed, inputs.saturating_sub(1))] {
                        if !nodes.is_empty() {
                            let solutions = outside.times(count).doubled(doublings);
                            for node in &self.nodes[nodes.clone()] {
                                add(&mut on[node.index()], &solutions);
                            }
                        }
                    }
                    pass(&mut ways, *rest, &outside.doubled(*inputs));
                }
            }
        }
        Ok(on)
    }

    fn push(&mut self, entry: Entry) -> u32 {
        self.entries.push(entry);
        u32::try_from(self.entries.len() - 1).expect("2^32 entries do not fit in memory")
    }
}
