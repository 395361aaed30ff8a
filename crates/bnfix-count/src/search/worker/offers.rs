//! A worker's side of sharing: making offers, and taking them.

use bnfix_circuit::Lit;

use super::{Frame, Worker};
use crate::Error;
use crate::number::Number;
use crate::search::shared::Shared;
use crate::search::sharing::{Answer, Offer};
use crate::tuning;

/// How deep offers may nest on one thread.
const MAX_NESTING: usize = 64;

/// Runs offers until `awaited` has arrived or sharing is closed.
pub(in crate::search) fn help(shared: &Shared, awaited: Option<&Answer>, nesting: usize) {
    while let Some(offer) = shared.sharing.next(awaited) {
        let mut worker = Worker::new(shared, offer.assignment, offer.heuristic);
        worker.nesting = nesting;
        worker.arena = offer.nodes;
        let arm = worker.branch(offer.lit, 0..worker.arena.len());
        let done = worker.finish(arm).map(|arm| arm.expect("only the first worker has a deadline"));
        shared.sharing.answer(&offer.answer, done.map(|arm| arm.product));
    }
}

impl Worker<'_, '_> {
    /// Offers the second arm of the shallowest decision that still has one to give.
    pub(super) fn offer(&mut self) {
        let has_spare = |frame: &&mut Frame| frame.first.is_none() && frame.offered.is_none();
        let Some(frame) = self.frames.iter_mut().find(has_spare) else { return };
        // Handing over copies the whole assignment.
        let least = tuning::OFFER_WORK + self.shared.circuit.node_count() as u64 / 4;
        if self.stats.work - frame.started < least || self.nesting >= MAX_NESTING {
            return;
        }
        let mut assignment = self.assignment.clone();
        assignment.undo(frame.mark);
        self.shared.sharing.offer(Offer {
            assignment,
            heuristic: self.heuristic.clone(),
            nodes: self.arena[frame.nodes.clone()].to_vec(),
            lit: Lit::new(frame.node, true),
            answer: frame.offered.insert(Answer::default()).clone(),
        });
    }

    pub(super) fn wait_for(&self, answer: &Answer) -> Result<Number, Error> {
        help(self.shared, Some(answer), self.nesting + 1);
        answer.get().cloned().unwrap_or(Err(Error::Stopped))
    }
}
