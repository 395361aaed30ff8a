//! The solutions of a recorded search that differ from the fewest observed values.
//!
//! Each solution follows one path of arms, which sets or frees each wanted node exactly once. So its distance
//! is a sum over those arms, and the least sum is found from the bottom up. Sums leave out the distance of the
//! state that is all off, so only the nodes that are on add to them.

use bnfix_network::NodeId;
use rustc_hash::FxHashMap;

use super::tally::{BARE, Entry, Record};
use crate::kernel::Count;

/// The sum of an entry without a solution.
const NONE: i64 = i64::MAX / 4;

impl Record {
    /// The least sum below `root`, the number of solutions that have it, and the wanted nodes that are on in one
    /// of those. A node that is on adds its `price`: -1 if it was seen on, 1 if off, and 0 if it was not seen.
    /// Every free input has to be wanted.
    pub(in crate::rules) fn nearest(
        &self,
        root: u32,
        price: &[i8],
    ) -> Option<(i64, Count, Vec<NodeId>)> {
        let price = |node: &NodeId| i64::from(price[node.index()]);
        let mut least: Vec<i64> = Vec::with_capacity(self.entries.len());
        // An arm without a record has no solution. Any other part without one is empty, or has the count 0.
        let of_arm = |least: &[i64], arm: u32| least.get(arm as usize).copied().unwrap_or(NONE);
        let of_part = |least: &[i64], (count, at): &(Count, u32)| match *at {
            _ if count.is_zero() => NONE,
            BARE => 0,
            at => least[at as usize],
        };
        for entry in &self.entries {
            least.push(match entry {
                Entry::Sum([left, right]) => of_arm(&least, *left).min(of_arm(&least, *right)),
                Entry::Product([left, right]) => {
                    (of_part(&least, left) + of_part(&least, right)).min(NONE)
                }
                Entry::Arm(set, freed, _, rest) => {
                    let set: i64 = self.nodes[set.clone()].iter().map(price).sum();
                    let freed: i64 =
                        self.nodes[freed.clone()].iter().map(|node| price(node).min(0)).sum();
                    set + freed + of_part(&least, rest)
                }
            });
        }
        let best = *least.get(root as usize)?;

        // Only the parts on a best path are counted.
        let parts = |at: u32| match &self.entries[at as usize] {
            Entry::Sum(arms) => {
                arms.map(|arm| if of_arm(&least, arm) == least[at as usize] { arm } else { BARE })
            }
            Entry::Product([left, right]) => [left.1, right.1],
            Entry::Arm(.., rest) => [rest.1, BARE],
        };
        let (mut counts, mut pending) = (FxHashMap::<u32, Count>::default(), vec![root]);
        while let Some(&at) = pending.last() {
            let own = parts(at);
            if let Some(part) =
                own.into_iter().find(|part| *part != BARE && !counts.contains_key(part))
            {
                pending.push(part);
                continue;
            }
            let [left, right] = own.map(|part| counts.get(&part).cloned());
            let count = match &self.entries[at as usize] {
                Entry::Sum(_) => left.unwrap_or(Count::ZERO).plus(&right.unwrap_or(Count::ZERO)),
                Entry::Product(_) => left.unwrap_or(Count::ONE).times(&right.unwrap_or(Count::ONE)),
                Entry::Arm(_, freed, inputs, _) => {
                    assert_eq!(freed.len(), *inputs, "each input is wanted");
                    let unseen = self.nodes[freed.clone()].iter().filter(|node| price(node) == 0);
                    left.unwrap_or(Count::ONE).doubled(unseen.count())
                }
            };
            counts.insert(at, count);
            pending.pop();
        }

        let (mut on, mut pending) = (Vec::new(), vec![root]);
        while let Some(at) = pending.pop() {
            let entry = &self.entries[at as usize];
            if let Entry::Arm(set, freed, ..) = entry {
                on.extend(&self.nodes[set.clone()]);
                on.extend(self.nodes[freed.clone()].iter().filter(|node| price(node) < 0));
            }
            let taken = if matches!(entry, Entry::Sum(_)) { 1 } else { 2 };
            pending.extend(parts(at).into_iter().filter(|&part| part != BARE).take(taken));
        }
        Some((best, counts.remove(&root)?, on))
    }
}
