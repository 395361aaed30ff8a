//! One thread's search, of either kind.

use bnfix_circuit::Lit;

use super::definition::{Job, Strategy};
use super::piece::{Finished, Piece};
use crate::cache::Solved;
use crate::caching::{Attempt, Shared, Worker};
use crate::conditioning::Conditioner;
use crate::number::Number;
use crate::trace::Trace;
use crate::{Error, Options};

pub(super) enum Counter<'a> {
    Search(Box<Worker<'a>>),
    Dtree(Box<Conditioner<'a>>),
    /// Propagation refutes the circuit.
    Refuted,
}

impl<'a> Counter<'a> {
    pub(super) fn new(job: &'a Job, options: &'a Options) -> Self {
        let Job { problem, cache, trace, meter, .. } = job;
        let (circuit, intake, trace) = (&problem.circuit, problem.intake.as_ref(), trace.as_ref());
        let counter = match &job.strategy {
            Strategy::Search(heuristic) => {
                let shared = Shared { circuit, intake, options, cache, trace, meter };
                Worker::new(shared, &[], heuristic.clone()).map(Box::new).map(Self::Search)
            }
            Strategy::Dtree(tree) => Conditioner::new((circuit, tree, &[]), cache, meter, options)
                .map(Box::new)
                .map(Self::Dtree),
        };
        counter.unwrap_or(Self::Refuted)
    }

    /// Counts `piece`, unless that takes more than about `work`.
    pub(super) fn attempt(&mut self, piece: &Piece, work: u64) -> Result<Option<Finished>, Error> {
        let solved = match self {
            Self::Search(worker) => match worker.attempt(&piece.cube, work)? {
                Attempt::Done(solved) => Some(solved),
                Attempt::Covered(_) => None,
            },
            Self::Dtree(conditioner) => {
                conditioner.attempt(&piece.cube, work)?.map(|count| Solved { count, decision: 0 })
            }
            Self::Refuted => Some(Solved { count: Number::ZERO, decision: Trace::CONFLICT }),
        };
        Ok(solved.map(|solved| finished(piece, solved)))
    }

    /// The two halves of `piece`, unless it needs no search.
    pub(super) fn halves(&mut self, piece: &Piece) -> Option<[Piece; 2]> {
        let cube: &[Lit] = &piece.cube;
        let branch = match self {
            Self::Search(worker) => worker.first_branch(cube),
            Self::Dtree(conditioner) => conditioner.first_branch(cube),
            Self::Refuted => None,
        };
        Some(piece.halves(branch?))
    }

    /// The work of this thread so far.
    pub(super) fn work(&self) -> u64 {
        match self {
            Self::Search(worker) => worker.account.stats.work,
            Self::Dtree(conditioner) => conditioner.account.stats.work,
            Self::Refuted => 0,
        }
    }
}

pub(super) fn finished(piece: &Piece, solved: Solved) -> Finished {
    Finished { piece: piece.clone(), count: solved.count.into(), root: solved.decision }
}
