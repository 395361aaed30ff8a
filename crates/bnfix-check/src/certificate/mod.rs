//! Certificates: files that let anyone re-check a result. `docs/certificates.md` in the
//! repository defines the format, which later releases must go on reading.

mod circuit;
mod control;
mod count;
mod header;
mod lines;
mod list;
mod model;

use std::io::BufRead;

use bnfix_network::Network;
use num_bigint::BigUint;

pub use control::ControlRecord;
pub use count::certify_count;
pub use header::{Header, Kind, Setting, VERSION, is_certificate};

use crate::kernel::{Listed, Proved};
use crate::{ControlProblem, Disagreement, Error, Fault, Options};
use lines::Lines;

/// A certificate of which only the header has been read.
#[derive(Debug)]
pub struct Certificate<R> {
    header: Header,
    lines: Lines<R>,
}

/// What a certificate has been shown to prove.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// The number of fixed points, or of interventions.
    pub count: BigUint,
    /// Whether the network has the digest in the header. If not, some rules are written differently
    /// from those certified, and each was proved to be the same function.
    pub same_digest: bool,
    #[doc(hidden)]
    pub proof: Proved<()>,
}

impl<R: BufRead> Certificate<R> {
    /// Reads the header.
    ///
    /// # Errors
    /// If it is malformed or of an unknown version, or if reading fails.
    pub fn open(reader: R) -> Result<Self, Error> {
        let mut lines = Lines::new(reader);
        Ok(Self { header: Header::read(&mut lines)?, lines })
    }

    /// What the certificate claims.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Checks the rest against `network`: the model with the header's settings applied.
    ///
    /// # Errors
    /// If it is about another model, is malformed or does not prove its claim; if stopped; if
    /// reading fails. One of [`Kind::Control`] needs [`Self::verify_control`].
    pub fn verify(self, network: &Network, options: &Options) -> Result<Verified, Error> {
        self.check(network, None, options)
    }

    /// [`Self::verify`] for a certificate of [`Kind::Control`], which must answer `problem`.
    ///
    /// # Errors
    /// As for that method, or if it answers another problem.
    pub fn verify_control(
        self,
        network: &Network,
        problem: &ControlProblem,
        options: &Options,
    ) -> Result<Verified, Error> {
        self.check(network, Some(problem), options)
    }

    fn check(
        self,
        network: &Network,
        problem: Option<&ControlProblem>,
        options: &Options,
    ) -> Result<Verified, Error> {
        let Self { header, mut lines } = self;
        lines.stop = options.stop.clone();
        let (copy, places, same_digest) =
            model::read(&mut lines, network, header.digest, &options.stop)?;
        let of_rows = |listed: Proved<Listed>| (listed.fact(), BigUint::from(listed.0));
        let (proof, count) = match (header.kind, problem) {
            (Kind::List, None) => of_rows(list::verify(lines, &copy, options)?),
            (Kind::Count, None) => {
                let total = count::verify(lines, header.version, &copy, options)?;
                (total.fact(), total.into_claim().0)
            }
            (Kind::Control, Some(problem)) => {
                match control::verify(lines, network, copy, &places, options)? {
                    (rows, answered) if answered == *problem => of_rows(rows),
                    _ => return Err(Error::bad_proof("it answers another question")),
                }
            }
            _ => return Err(Error::Invalid("the certificate is of another kind".to_owned())),
        };
        if count != header.count {
            let reason = format!("the certificate claims {} but proves {count}", header.count);
            return Err(Disagreement::new(Fault::Count, reason).into());
        }
        Ok(Verified { count, same_digest, proof })
    }
}
