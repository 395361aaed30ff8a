//! Proving the counts of pieces, one batch after another.

use std::borrow::Cow;

use bnfix_network::{Expr, Network, NodeId, Stop};
use num_bigint::BigUint;

use super::circuit::Circuit;
use super::conditioning::{Memo, Search, State, Tree};
use super::number::Count;
use super::replay::{Replay, count_uses};
use super::spread::spread;
use super::steps::Steps;
use crate::both::both;
use crate::{Error, Options, equivalence, tuning};

/// The gates of a dtree from left to right, each with the depth of the fork before it.
pub type Leaves = Vec<(NodeId, u32)>;

/// How to count some pieces. Nothing in it is trusted.
#[derive(Clone, Debug)]
pub enum Guide {
    /// By replaying a search.
    Steps(Steps),
    /// By searching along a dtree.
    Dtree(Leaves),
}

/// Counts the fixed points of a network that lie in cubes of the nodes of a rewritten one.
pub struct Prover<'a> {
    /// The network, until it has been proved to have the fixed points of the rewritten one.
    original: Option<Cow<'a, Network>>,
    rewritten: Cow<'a, Network>,
    circuit: Circuit,
    max_bytes: usize,
    /// The last dtree, and what is known of its subtrees.
    known: Option<(Leaves, Tree, Memo)>,
}

impl<'a> Prover<'a> {
    /// A prover that keeps about `max_bytes` of counts.
    pub fn new(network: Cow<'a, Network>, rewritten: Cow<'a, Network>, max_bytes: usize) -> Self {
        let circuit = Circuit::new(&rewritten);
        Self { original: Some(network), rewritten, circuit, max_bytes, known: None }
    }

    /// The count in each of `cubes`. `None` if `guide` leaves a component to the checker that is too
    /// hard for it.
    ///
    /// # Errors
    /// If the rewriting or a step does not hold, or if stopped.
    pub fn count(
        &mut self,
        cubes: &[Vec<Expr>],
        guide: &Guide,
        options: &Options,
    ) -> Result<Option<Vec<BigUint>>, Error> {
        let Self { original, rewritten, circuit, max_bytes, known } = self;
        if cubes.iter().flatten().any(|expr| expr.node().index() >= circuit.len()) {
            return Err(Error::bad_proof("a piece names a node that does not exist"));
        }
        let (threads, mut root) = (options.thread_count(), None);
        if let Guide::Dtree(leaves) = guide {
            root = State::new(rewritten, circuit, [].into_iter());
            if known.as_ref().is_none_or(|(last, ..)| last != leaves) {
                let tree = root.as_ref().map(|root| Tree::new(root, circuit.len(), leaves));
                *known = tree.map(|tree| (leaves.clone(), tree, Memo::new(*max_bytes)));
            }
        }
        let count = |stop: &Stop| match (guide, &root, &*known) {
            (Guide::Steps(steps), ..) => replay((rewritten, circuit), cubes, steps, threads, stop),
            (_, Some(root), Some((_, tree, memo))) => spread(cubes.len(), threads, || {
                let mut search = Search::new(root.clone(), tree, memo, stop);
                move |index: usize| search.count(&cubes[index]).map(Some)
            }),
            _ => Ok(Some(vec![Count::ZERO; cubes.len()])),
        };
        let counts = match original {
            Some(network) => {
                let size = match guide {
                    Guide::Steps(steps) => steps.len(),
                    Guide::Dtree(leaves) => leaves.len() * leaves.len() / tuning::LEAVES_PER_STEP,
                };
                beside_rewriting(network, rewritten, size, options, count)?
            }
            None => count(&options.stop)?,
        };
        *original = None;
        Ok(counts.map(|counts| counts.into_iter().map(BigUint::from).collect()))
    }
}

/// Runs `work`, which is about as long as replaying `steps`, and proves that the two networks have the
/// same fixed points.
pub(super) fn beside_rewriting<T: Send>(
    network: &Network,
    rewritten: &Network,
    steps: usize,
    options: &Options,
    work: impl Fn(&Stop) -> Result<T, Error> + Sync,
) -> Result<T, Error> {
    let is_large = network.node_count().max(steps) > tuning::WORTH_A_THREAD;
    let threads = if is_large { options.thread_count() } else { 1 };
    // Of two threads, the spare one goes to the part that looks longer.
    let is_long = steps > network.node_count() / 4;
    let spare_for_rules = threads > 2 || threads == 2 && !is_long;
    let ((), result) = both(
        threads > 2 || threads == 2 && is_long,
        &options.stop,
        |stop| equivalence::same_fixed_points(network, rewritten, spare_for_rules, stop),
        work,
    )?;
    Ok(result)
}

fn replay(
    rewritten: (&Network, &Circuit),
    cubes: &[Vec<Expr>],
    steps: &Steps,
    threads: usize,
    stop: &Stop,
) -> Result<Option<Vec<Count>>, Error> {
    let (uses, roots) = (count_uses(steps)?, steps.roots().collect::<Vec<_>>());
    if roots.len() != cubes.len() {
        return Err(Error::bad_proof("there is not one first step for each piece"));
    }
    spread(cubes.len(), threads, || {
        let (mut replay, roots) = (Replay::new(rewritten, steps, &uses, stop), &roots);
        move |index: usize| replay.count(&cubes[index], roots[index])
    })
}
