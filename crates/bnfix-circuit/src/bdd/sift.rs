//! Functions stored level by level, so that neighbouring levels can be swapped in place.
//!
//! *Sifting* moves one variable after another through all levels, and leaves it where the functions
//! have the fewest nodes. Going through this form also drops the nodes that nothing uses.
//!
//! # References
//!
//! - Rudell, *Dynamic variable ordering for ordered binary decision diagrams* (ICCAD 1993).

use std::cmp::Reverse;

use bnfix_network::{Stop, Stopped};
use rustc_hash::FxHashMap;

use super::manager::{Bdd, Manager};
use crate::tuning;

#[derive(Clone, Copy)]
struct Node {
    /// The level that its variable had in the manager.
    variable: u32,
    /// For off and on. The second is never complemented.
    cofactors: [Bdd; 2],
    /// The nodes and roots that point to it.
    users: u32,
}

/// Invariant: between two swaps, every listed node is used, and no two are the same function.
pub struct Levels {
    /// The first is the constant.
    nodes: Vec<Node>,
    spare: Vec<u32>,
    /// From the top: each variable, and its nodes.
    levels: Vec<(u32, Vec<u32>)>,
    roots: Vec<Bdd>,
    /// The nodes of one level by their cofactors, during a swap.
    unique: FxHashMap<[Bdd; 2], u32>,
}

impl Levels {
    /// A copy of the functions `roots` of `manager`.
    pub fn new(manager: &Manager, roots: &[Bdd]) -> Self {
        let constant = Node { variable: u32::MAX, cofactors: [Bdd::TRUE; 2], users: 1 };
        let (mut nodes, mut places) = (vec![constant], vec![0; manager.node_count()]);
        let copy = |nodes: &mut Vec<Node>, places: &[u32], f: Bdd| {
            nodes[places[index(f)] as usize].users += 1;
            Bdd(2 * places[index(f)]).negate_if(f.is_complemented())
        };
        for f in manager.nodes_below(roots) {
            let variable = manager.level(f);
            let cofactors = <[Bdd; 2]>::from(manager.cofactors(f, variable));
            let cofactors = cofactors.map(|cofactor| copy(&mut nodes, &places, cofactor));
            places[index(f)] = nodes.len() as u32;
            nodes.push(Node { variable, cofactors, users: 0 });
        }
        let roots = roots.iter().map(|&root| copy(&mut nodes, &places, root)).collect();
        let mut all: Vec<u32> = (1..nodes.len() as u32).collect();
        let variable = |&node: &u32| nodes[node as usize].variable;
        all.sort_by_key(variable);
        let levels = all.chunk_by(|a, b| variable(a) == variable(b));
        let levels = levels.map(|level| (variable(&level[0]), level.to_vec())).collect();
        Self { nodes, spare: Vec::new(), levels, roots, unique: FxHashMap::default() }
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.nodes.len() - self.spare.len()
    }

    /// Sifts the variables, those with the most nodes first, for about `work` visits to a node.
    ///
    /// # Errors
    /// If `stop` is due.
    pub fn sift(&mut self, work: usize, stop: &Stop) -> Result<(), Stopped> {
        let mut variables: Vec<_> =
            self.levels.iter().map(|(own, nodes)| (Reverse(nodes.len()), *own)).collect();
        variables.sort_unstable();
        let mut spent = 0;
        for (_, variable) in variables {
            stop.check()?;
            if spent > work {
                break;
            }
            let mut at = self.levels.iter().position(|level| level.0 == variable).unwrap_or(0);
            let (mut best, last) = ((self.size(), at), self.levels.len() - 1);
            let (start, ends) = (at, if 2 * at < last { [0, last] } else { [last, 0] });
            for end in ends {
                spent += self.shift(at, start);
                at = start;
                while at != end && self.size() <= best.0 + best.0 / tuning::SIFT_SLACK {
                    let next = if end > at { at + 1 } else { at - 1 };
                    spent += self.shift(std::mem::replace(&mut at, next), next);
                    if self.size() < best.0 {
                        best = (self.size(), at);
                    }
                }
            }
            spent += self.shift(at, best.1);
        }
        Ok(())
    }

    /// A new manager, the roots in it, and for each of its levels the old level of that variable.
    pub fn into_manager(self) -> (Manager, Vec<Bdd>, Vec<u32>) {
        let (mut manager, mut copies) = (Manager::new(), vec![Bdd::TRUE; self.nodes.len()]);
        let copy = |copies: &[Bdd], f: Bdd| copies[index(f)].negate_if(f.is_complemented());
        for (level, (_, nodes)) in self.levels.iter().enumerate().rev() {
            for node in nodes.iter().map(|&node| node as usize) {
                let [low, high] =
                    self.nodes[node].cofactors.map(|cofactor| copy(&copies, cofactor));
                copies[node] = manager.branch(level as u32, low, high);
            }
        }
        let roots = self.roots.iter().map(|&root| copy(&copies, root)).collect();
        (manager, roots, self.levels.iter().map(|level| level.0).collect())
    }

    /// Moves the variable at level `from` to level `to`, and returns the work.
    fn shift(&mut self, from: usize, to: usize) -> usize {
        match from < to {
            true => (from..to).map(|upper| self.swap(upper)).sum(),
            false => (to..from).rev().map(|upper| self.swap(upper)).sum(),
        }
    }

    /// Swaps the level `at` with the one below. Every node keeps its function.
    fn swap(&mut self, at: usize) -> usize {
        self.levels.swap(at, at + 1);
        let (rising, sinking) = (self.levels[at].0, self.levels[at + 1].0);
        let mut sunk = std::mem::take(&mut self.levels[at + 1].1);
        let work = 1 + sunk.len();
        let is_rising = |nodes: &[Node], f: Bdd| nodes[index(f)].variable == rising;
        let reads_both = |&mut node: &mut u32| {
            self.nodes[node as usize]
                .cofactors
                .iter()
                .any(|&cofactor| is_rising(&self.nodes, cofactor))
        };
        let tangled: Vec<u32> = sunk.extract_if(.., reads_both).collect();
        if !tangled.is_empty() {
            // Clearing costs the capacity, which one wide level would leave for all later swaps.
            self.unique.clear();
            self.unique.shrink_to(4 * work);
            self.unique
                .extend(sunk.iter().map(|&node| (self.nodes[node as usize].cofactors, node)));
            for node in tangled.iter().map(|&node| node as usize) {
                let old = self.nodes[node].cofactors;
                let [off, on] = old.map(|f| match is_rising(&self.nodes, f) {
                    true => {
                        self.nodes[index(f)].cofactors.map(|own| own.negate_if(f.is_complemented()))
                    }
                    false => [f; 2],
                });
                let cofactors =
                    [0, 1].map(|value| self.node(sinking, [off[value], on[value]], &mut sunk));
                old.iter().for_each(|&f| self.nodes[index(f)].users -= 1);
                self.nodes[node] = Node { variable: rising, cofactors, ..self.nodes[node] };
            }
            // What a dropped node pointed to is still used, by the nodes that were just made.
            let Self { levels, nodes, spare, .. } = self;
            levels[at].1.retain(|&node| {
                let Node { users, cofactors, .. } = nodes[node as usize];
                if users == 0 {
                    cofactors.iter().for_each(|&f| nodes[index(f)].users -= 1);
                    spare.push(node);
                }
                users > 0
            });
            levels[at].1.extend(&tangled);
        }
        self.levels[at + 1].1 = sunk;
        work + 4 * tangled.len()
    }

    /// The function with these cofactors at `variable`, with one more user. A new node joins `level`.
    fn node(&mut self, variable: u32, [low, high]: [Bdd; 2], level: &mut Vec<u32>) -> Bdd {
        let Self { nodes, spare, unique, .. } = self;
        let mut f = low;
        if low != high {
            let cofactors = [low, high].map(|own| own.negate_if(high.is_complemented()));
            let node = *unique.entry(cofactors).or_insert_with(|| {
                cofactors.iter().for_each(|&own| nodes[index(own)].users += 1);
                let place = spare.pop().unwrap_or(nodes.len() as u32);
                let node = Node { variable, cofactors, users: 0 };
                match nodes.get_mut(place as usize) {
                    Some(slot) => *slot = node,
                    None => nodes.push(node),
                }
                level.push(place);
                place
            });
            f = Bdd(2 * node).negate_if(high.is_complemented());
        }
        nodes[index(f)].users += 1;
        f
    }
}

fn index(f: Bdd) -> usize {
    f.0 as usize / 2
}

#[cfg(test)]
mod tests {
    use bnfix_network::VarId;

    use super::*;

    #[test]
    fn sifting_brings_pairs_together_and_keeps_the_function() {
        let mut manager = Manager::new();
        manager.allow(usize::MAX);
        let mut any = Bdd::FALSE;
        for first in 0..6 {
            let [left, right] = [first, first + 6].map(|level| manager.variable(VarId::new(level)));
            let both = manager.and(left, !right).unwrap();
            any = manager.or(any, both).unwrap();
        }
        let mut levels = Levels::new(&manager, &[!any]);
        assert!(levels.size() > 100);
        levels.sift(usize::MAX, &Stop::new()).unwrap();
        assert_eq!(levels.size(), 13);
        let (sifted, roots, old) = levels.into_manager();
        for state in 0..1u32 << 12 {
            let mut f = roots[0];
            while index(f) > 0 {
                let (level, (low, high)) = (sifted.level(f), sifted.cofactors(f, sifted.level(f)));
                f = if state >> old[level as usize] & 1 == 1 { high } else { low };
            }
            assert_eq!(f == Bdd::FALSE, state & 63 & !(state >> 6) != 0);
        }
    }
}
