//! Showing that some exclusion covers every small intervention.
//!
//! An *exclusion* covers the interventions that have all of its holds and none of its *escapes*. If one
//! covers an intervention, it covers all larger ones too, except those that add an escape. So only these
//! need a look. A hold is its position in the problem.

use bnfix_network::{Stop, Stopped};
use rustc_hash::FxHashMap;

use super::problem::Hold;
use crate::kernel::lanes::ones;
use crate::run::spread::spread;
use crate::{Options, tuning};

/// A set of holds, with a bit for each.
pub(super) type Set = Vec<u64>;

/// A tree in which each edge adds a hold, greater than those before.
#[derive(Default)]
pub(super) struct Exclusions {
    /// The escapes of the exclusions whose holds lead here, one after another.
    escapes: Vec<u64>,
    larger: FxHashMap<usize, Self>,
}

impl Exclusions {
    pub(super) fn add(&mut self, held: &[usize], escapes: &[u64]) {
        let node = held.iter().fold(self, |node, &hold| node.larger.entry(hold).or_default());
        node.escapes.extend(escapes);
    }

    /// Whether `accept` takes the escapes, of `words` each, of an exclusion that covers `held`.
    pub(super) fn any(
        &self,
        held: &[usize],
        words: usize,
        accept: &mut impl FnMut(&[u64]) -> bool,
    ) -> bool {
        self.any_from(0, held, words, accept)
    }

    fn any_from(
        &self,
        first: usize,
        held: &[usize],
        words: usize,
        accept: &mut impl FnMut(&[u64]) -> bool,
    ) -> bool {
        let covers =
            |escapes: &&[u64]| !held.iter().any(|&hold| escapes[hold / 64] & 1 << (hold % 64) != 0);
        self.escapes.chunks_exact(words).filter(covers).any(&mut *accept)
            || (first..held.len()).any(|at| {
                let larger = self.larger.get(&held[at]);
                larger.is_some_and(|larger| larger.any_from(at + 1, held, words, accept))
            })
    }
}

/// An intervention, and the holds that may still be added to it.
#[derive(Clone)]
struct Family {
    held: Vec<usize>,
    allowed: Set,
}

pub(super) struct Cover<'a> {
    pub(super) exclusions: &'a Exclusions,
    pub(super) holds: &'a [Hold],
    pub(super) words: usize,
    pub(super) max_size: usize,
}

impl Cover<'_> {
    /// An intervention that nothing covers, if there is one. It does not depend on the threads.
    pub(super) fn find_gap(&self, options: &Options) -> Result<Option<Vec<usize>>, Stopped> {
        let root = Family { held: Vec::new(), allowed: vec![u64::MAX; self.words] };
        let Some(parts) = self.parts(&root) else { return Ok(Some(root.held)) };
        let is_large = self.max_size >= tuning::SIZE_FOR_THREADS;
        let threads = if is_large { options.thread_count() } else { 1 };
        let search =
            |at: usize| self.gap_in(&parts[at], &options.stop).transpose().map_or(Ok(()), Err);
        spread(parts.len(), threads, || search).err().transpose()
    }

    fn gap_in(&self, family: &Family, stop: &Stop) -> Result<Option<Vec<usize>>, Stopped> {
        let Some(parts) = self.parts(family) else { return Ok(Some(family.held.clone())) };
        if !parts.is_empty() {
            stop.check()?;
        }
        parts.iter().find_map(|part| self.gap_in(part, stop).transpose()).transpose()
    }

    /// Larger families that hold all of `family` that is not yet seen to be covered. `None` if its own
    /// intervention is not.
    fn parts(&self, family: &Family) -> Option<Vec<Family>> {
        let Family { held, allowed } = family;
        debug_assert!(held.is_sorted(), "the tree of exclusions takes holds in rising order");
        let room = self.max_size - held.len();
        if room == 0 {
            return self.exclusions.any(held, self.words, &mut |_| true).then(Vec::new);
        }
        // With room for one more hold, that has to escape every exclusion. Otherwise any one will do.
        let (mut needed, mut fewest) = (allowed.clone(), None);
        self.exclusions.any(held, self.words, &mut |escapes| {
            let base = if room == 1 { &needed } else { allowed };
            let both = base.iter().zip(escapes).map(|(base, escapes)| base & escapes);
            let len: u32 = both.clone().map(u64::count_ones).sum();
            if fewest.is_none_or(|fewest| len < fewest) {
                (needed, fewest) = (both.collect(), Some(len));
            }
            len == 0
        });
        fewest?;
        let (mut left, mut parts) = (allowed.clone(), Vec::new());
        for hold in
            (0..).zip(needed).flat_map(|(at, word)| ones(word).map(move |bit| 64 * at + bit))
        {
            // The interventions with this hold are all in this part or an earlier one.
            left[hold / 64] &= !(1 << (hold % 64));
            if held.iter().all(|&other| self.holds[other].0 != self.holds[hold].0) {
                let (lower, higher) = held.split_at(held.partition_point(|&other| other < hold));
                let allowed = if room == 1 { Set::new() } else { left.clone() };
                parts.push(Family { held: [lower, &[hold], higher].concat(), allowed });
            }
        }
        Some(parts)
    }
}
