//! Counts that an earlier run, or a worker of an executor, has proved.
//!
//! - **Claim:** the count of a piece, or of a mutant.
//! - **Trusts:** **the word of the line** that the checker proved it. The proof is not repeated.
//! - **Sound because** the checksum of the line covers its job, its question, its count and that word. So it
//!   is safe against damage and against the line of another job, but not against forgery.

use bnfix_network::{Expr, Network, Node};
use itertools::Itertools;
use num_bigint::BigUint;
use sha2::{Digest, Sha256};

use super::pieces::Piece;
use crate::kernel::{Proved, Subject};

/// The level that stands in a file for a proof.
pub(super) const PROVED: &str = "proved";

/// The checksum of a line with these `fields`.
pub fn checksum(fields: &str, level: &str) -> String {
    format!("{:x}", Sha256::digest(format!("{fields} {level}")))[..16].to_owned()
}

/// That `fields` were proved, if their line has that checksum.
pub fn recall(fields: &str, check: &str) -> Option<Proved<()>> {
    (checksum(fields, PROVED) == check).then(|| Proved::new((), Subject::default()))
}

/// All that gives a piece its meaning: the model, the rewritten rules node by node, and the first pieces.
#[derive(Debug)]
pub struct Job {
    digest: String,
    subjects: [Subject; 2],
}

impl Job {
    /// The job whose first pieces, over all shards, are `units`.
    pub fn new(network: &Network, rewritten: &Network, units: &[Vec<Expr>]) -> Self {
        let mut digest = Sha256::new_with_prefix(crate::digest(network).to_string());
        let mut add = |exprs: &[Expr]| digest.update(spelled(exprs) + "\n");
        for (_, node) in rewritten.nodes() {
            add(if let Node::And(operands) = node { operands } else { &[] });
        }
        for root in rewritten.variables().map(|var| rewritten.rule(var)).chain([rewritten.filter()])
        {
            add(&[root]);
        }
        for unit in units {
            add(unit);
        }
        let subjects = [network, rewritten].map(Subject::of);
        Self { digest: format!("{:x}", digest.finalize()), subjects }
    }

    /// The name of the job in a journal or a shard.
    pub fn digest(&self) -> &str {
        &self.digest
    }

    /// What the checksum of a piece covers.
    pub fn fields(&self, cube: &[Expr], count: &BigUint) -> String {
        format!("{} {} {count}", self.digest, spelled(cube))
    }

    /// [`recall`] for a piece of this job.
    pub fn recall(&self, cube: Vec<Expr>, count: BigUint, check: &str) -> Option<Proved<Piece>> {
        recall(&self.fields(&cube, &count), check)?;
        Some(Proved::new(Piece { count, cube, rewritten: self.subjects[1] }, self.subjects[0]))
    }
}

/// `cube` as in a certificate, such as `3 !7`.
fn spelled(cube: &[Expr]) -> String {
    let sign = |expr: &Expr| if expr.is_negated() { "!" } else { "" };
    cube.iter().map(|expr| format!("{}{}", sign(expr), expr.node().index())).join(" ")
}
