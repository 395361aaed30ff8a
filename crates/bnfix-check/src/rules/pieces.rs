//! A count in pieces, each a cube of the nodes of a rewritten network.
//!
//! - **Claim:** the number of fixed points in each piece, and in several together.
//! - **Trusts:** the rules `equivalence`, `replay` and `dtree`.
//! - **Sound because** the rewritten network has the same fixed points, and cubes that are the leaves of one
//!   binary tree hold each of them exactly once.

use std::borrow::Cow;

use bnfix_network::{Expr, Network, Stop};
use bnfix_proof::{Guide, Leaves, Proof, Steps};
use itertools::Itertools;
use num_bigint::BigUint;

use super::dtree::{Memo, Search, State, Tree};
use super::equivalence;
use super::replay::{Replay, count_uses};
use crate::kernel::partition::check_partition;
use crate::kernel::{Circuit, Count, Proved, Subject, Total};
use crate::run::{both::both, spread::spread};
use crate::{Error, Options, tuning};

/// The claim that so many fixed points lie in a cube of the nodes of some rewritten network.
#[derive(Debug)]
pub struct Piece {
    /// That number.
    pub count: BigUint,
    pub(super) cube: Vec<Expr>,
    pub(super) rewritten: Subject,
}

/// The claim that so many fixed points lie outside the pieces of the other shards.
#[derive(Debug)]
pub struct Share {
    /// That number.
    pub count: BigUint,
    is_whole: bool,
}

/// The sum over `pieces` of `network`, which with the cubes `elsewhere` have to make up the whole.
pub fn add_up(
    network: &Network,
    pieces: &[&Proved<Piece>],
    elsewhere: &[Vec<Expr>],
) -> Result<Proved<Share>, Error> {
    let (subject, mut count, mut cubes) = (Subject::of(network), BigUint::ZERO, elsewhere.to_vec());
    for piece in pieces {
        if piece.about(subject)?.rewritten != pieces[0].rewritten {
            return Err(Error::bad_proof("the pieces are of different rewritten networks"));
        }
        count += &piece.count;
        cubes.push(piece.cube.clone());
    }
    check_partition(&cubes)?;
    Ok(Proved::new(Share { count, is_whole: elsewhere.is_empty() }, subject))
}

impl Proved<Share> {
    /// The number of all fixed points, if there is no other shard.
    pub fn total(&self) -> Option<Proved<Total>> {
        self.is_whole.then(|| self.hence(Total(self.count.clone())))
    }
}

/// The number of fixed points of `network` that `proof` shows.
pub(crate) fn check(
    network: &Network,
    proof: &Proof,
    options: &Options,
) -> Result<Proved<Total>, Error> {
    check_partition(&proof.cubes)?;
    let rewritten = Cow::Borrowed(&proof.rewritten);
    let mut prover = Prover::new(Cow::Borrowed(network), rewritten, tuning::MEMO_BYTES);
    let too_hard = || Error::bad_proof("a component is too hard to be counted whole");
    let pieces = prover.count(&proof.cubes, &proof.guide, options)?.ok_or_else(too_hard)?;
    Ok(pieces[0].hence(Total(pieces.iter().map(|piece| &piece.count).sum())))
}

/// Counts the fixed points of a network that lie in cubes of the nodes of a rewritten one.
pub struct Prover<'a> {
    /// The network, until it has been proved to have the fixed points of the rewritten one.
    original: Option<Cow<'a, Network>>,
    rewritten: Cow<'a, Network>,
    /// Those of the two networks.
    subjects: [Subject; 2],
    circuit: Circuit,
    max_bytes: usize,
    /// The last dtree, and what is known of its subtrees.
    known: Option<(Leaves, Tree, Memo)>,
}

impl<'a> Prover<'a> {
    /// A prover that keeps about `max_bytes` of counts.
    pub fn new(network: Cow<'a, Network>, rewritten: Cow<'a, Network>, max_bytes: usize) -> Self {
        let circuit = Circuit::new(&rewritten);
        let subjects = [&network, &rewritten].map(|one| Subject::of(one));
        Self { original: Some(network), rewritten, subjects, circuit, max_bytes, known: None }
    }

    /// The count in each of `cubes`. `None` if `guide` leaves a component to the checker that is too
    /// hard for it.
    pub fn count(
        &mut self,
        cubes: &[Vec<Expr>],
        guide: &Guide,
        options: &Options,
    ) -> Result<Option<Vec<Proved<Piece>>>, Error> {
        let Self { original, rewritten, subjects, circuit, max_bytes, known } = self;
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
                move |index: usize| search.count(&cubes[index])
            })
            .map(Some),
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
        let proved = |(count, cube): (Count, &Vec<Expr>)| {
            let piece = Piece { count: count.into(), cube: cube.clone(), rewritten: subjects[1] };
            Proved::new(piece, subjects[0])
        };
        Ok(counts.map(|counts| counts.into_iter().zip_eq(cubes).map(proved).collect()))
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
    let rules =
        |stop: &_| equivalence::same_fixed_points(network, rewritten, spare_for_rules, stop);
    Ok(both(threads > 2 || threads == 2 && is_long, &options.stop, rules, work)?.1)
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
    // A piece breaks off with an error, or with none if it is too hard.
    let counts = spread(cubes.len(), threads, || {
        let (mut replay, roots) = (Replay::new(rewritten, steps, &uses, stop), &roots);
        move |index: usize| replay.count(&cubes[index], roots[index])?.ok_or(None)
    });
    counts.map(Some).or_else(|error| error.map_or(Ok(None), Err))
}
