//! The search kept as a decision-DNNF, which holds every fixed point exactly once.
//!
//! A decision is a disjunction whose two arms disagree on one node, and an arm is a conjunction of
//! parts that share no node. So counts add up over arms and multiply over parts, which is all that
//! ranking and sampling need.
//!
//! # References
//!
//! - Huang and Darwiche, *The language of search* (JAIR, 2007): the trace of a search with
//!   components and a cache is a decision-DNNF.

mod complete;
mod list;
mod record;
mod sample;

use std::sync::OnceLock;

use bnfix_circuit::Rules;
use bnfix_network::{Expr, Network, NodeId};
use num_bigint::BigUint;

use crate::Stats;
pub(crate) use record::{Dnnf, DnnfArm};

/// All fixed points of a network as a decision-DNNF: decisions whose arms split into independent
/// parts.
#[derive(Clone, Debug)]
pub struct DecisionGraph {
    rules: Rules,
    record: Dnnf,
    count: BigUint,
    stats: Stats,
    rewritten: OnceLock<Network>,
}

/// A branch on one node of [`DecisionGraph::rewritten`], inside one component.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Decision<'a> {
    /// The node.
    pub on: NodeId,
    /// What follows when it is 0, and when it is 1.
    pub arms: [Arm<'a>; 2],
}

/// What is left after a choice, or at the root.
#[derive(Clone, Copy, Debug)]
pub enum Arm<'a> {
    /// No fixed point.
    Empty,
    /// At least one.
    Split {
        /// What holds here although propagation does not show it.
        implied: &'a [Expr],
        /// One decision for each component that is left, by position in
        /// [`DecisionGraph::decisions`].
        parts: &'a [u32],
    },
}

impl DecisionGraph {
    pub(crate) fn new(rules: Rules, record: Dnnf, stats: Stats) -> Self {
        let count = record.root.count.clone().into();
        Self { rules, record, count, stats, rewritten: OnceLock::new() }
    }

    /// The number of fixed points.
    pub fn count(&self) -> &BigUint {
        &self.count
    }

    /// What the search did.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// The network that was searched. It has the variables and the fixed points of the original.
    pub fn rewritten(&self) -> &Network {
        self.rewritten.get_or_init(|| self.rules.to_network())
    }

    /// What is left before any decision.
    pub fn root(&self) -> Arm<'_> {
        self.arm(&self.record.root)
    }

    /// The decisions, each after those below it.
    pub fn decisions(&self) -> impl ExactSizeIterator<Item = Decision<'_>> {
        self.record.decisions.iter().map(|decision| Decision {
            on: decision.on,
            arms: decision.arms.each_ref().map(|arm| self.arm(arm)),
        })
    }

    /// A hash of all that decides the order of [`Self::list`], the same on every platform. Ranks
    /// from graphs with different fingerprints must not be mixed.
    pub fn fingerprint(&self) -> u64 {
        let record = &self.record;
        let arms = record.decisions.iter().flat_map(|decision| &decision.arms);
        let words = arms.chain([&record.root]).flat_map(|arm| {
            let (forced, free, parts) = (record.forced(arm), record.free(arm), record.parts(arm));
            let sizes = [usize::from(arm.count.is_zero()), forced.len(), free.len(), parts.len()];
            let settings =
                forced.iter().chain(free).map(|set| 2 * set.var() + usize::from(set.value()));
            sizes.into_iter().chain(settings).chain(parts.iter().map(|&part| part as usize))
        });
        let mix = |hash: u64, word| {
            (hash.rotate_left(23) ^ word as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        words.fold(1, mix)
    }

    fn arm(&self, arm: &DnnfArm) -> Arm<'_> {
        match arm.count.is_zero() {
            true => Arm::Empty,
            false => Arm::Split { implied: &[], parts: self.record.parts(arm) },
        }
    }
}
