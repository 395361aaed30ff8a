//! A counted piece, and that as one line for a journal or for another process.
//!
//! The checksum covers the job and the decisions that lead to the piece. So a line is taken only by
//! a run that has arrived at the very same piece, and whatever a kill leaves of one is passed over.

use bnfix_check::internal::{Proved, journal, pieces};
use bnfix_count::internal::{Job, Piece};
use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use crate::base::Grade;

/// A piece whose count is as checked as it will be.
pub(super) struct Settled {
    pub(super) piece: Piece,
    pub(super) count: BigUint,
    pub(super) proof: Option<Proved<pieces::Piece>>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Line {
    pub(super) piece: String,
    count: String,
    pub(super) level: String,
    check: String,
}

impl Settled {
    pub(super) fn line(&self, job: &Job, named: &journal::Job) -> String {
        let level = Grade::UNCHECKED.unless(self.proof.as_ref()).level.to_string();
        let check = journal::checksum(&named.fields(&job.cube(&self.piece), &self.count), &level);
        let line = Line { piece: self.piece.path(), count: self.count.to_string(), level, check };
        serde_json::to_string(&line).expect("strings can be written")
    }
}

impl Line {
    /// What it says, if it is about this `piece` of this `job`.
    pub(super) fn read(&self, piece: &Piece, job: &Job, named: &journal::Job) -> Option<Settled> {
        let (cube, count): (_, BigUint) = (job.cube(piece), self.count.parse().ok()?);
        let fits = self.check == journal::checksum(&named.fields(&cube, &count), &self.level);
        let proof = named.recall(cube, count.clone(), &self.check);
        fits.then(|| Settled { piece: piece.clone(), count, proof })
    }
}
