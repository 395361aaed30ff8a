//! The files that hold the proof of a list. They appear only if the list is proved complete.

use std::io;
use std::path::PathBuf;

use bnfix::{End, Error, Evidence, Outcome};
use clap::ValueHint;

use crate::cli::args::usage;
use crate::cli::{Destination, Session};

#[derive(Debug, clap::Args)]
pub struct ProofArgs {
    /// Save the list and its proof, for `bnfix verify`
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Proof")]
    certificate: Option<PathBuf>,
    /// Save a DIMACS formula that says "a fixed point is missing from the list"
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Proof")]
    #[arg(requires = "drat")]
    cnf: Option<PathBuf>,
    /// Save the refutation of that formula, for any DRAT checker
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Proof")]
    #[arg(requires = "cnf")]
    drat: Option<PathBuf>,
}

impl ProofArgs {
    /// A conflict has to name each, since clap waives `requires` for an option that would conflict.
    pub const ALL: [&str; 3] = ["certificate", "cnf", "drat"];
}

pub struct ProofFiles<'a> {
    session: &'a Session,
    /// The certificate, the formula and its refutation.
    files: [Option<Destination<'a>>; 3],
}

impl<'a> ProofFiles<'a> {
    pub fn open(args: &ProofArgs, session: &'a Session) -> Result<Self, Error> {
        let open = |path: &Option<PathBuf>| {
            path.as_ref().map(|path| Destination::for_proof(session, path)).transpose()
        };
        let files = [open(&args.certificate)?, open(&args.cnf)?, open(&args.drat)?];
        Ok(Self { session, files })
    }

    pub fn is_wanted(&self) -> bool {
        self.files.iter().any(Option::is_some)
    }

    pub fn evidence(&mut self) -> Evidence<'_> {
        let [certificate, cnf, drat] = self.files.each_mut().map(|file| Some(file.as_mut()? as _));
        let mut evidence = Evidence::default();
        (evidence.certificate, evidence.refutation) = (certificate, cnf.zip(drat));
        evidence
    }

    pub fn require_reader(&self, error: Error) -> Error {
        if self.is_wanted() { require_reader(error) } else { error }
    }

    /// A run that fails for want of a proof must do so before its list replaces an older file.
    pub fn require_whole(&self, outcome: Outcome) -> Result<(), Error> {
        if self.is_wanted() && outcome.end == End::Limit {
            return Err(usage("--limit cut the list short, so no proof was saved"));
        }
        Ok(())
    }

    pub fn close(self, outcome: Outcome) -> Result<(), Error> {
        if outcome.is_complete() {
            return self.files.into_iter().flatten().try_for_each(Destination::commit);
        }
        if self.is_wanted() {
            self.session.console.say("note: no proof was saved");
        }
        Ok(())
    }
}

/// A closed pipe is otherwise a quiet success, which would hide that no proof was saved.
pub fn require_reader(error: Error) -> Error {
    match error {
        Error::Io(cause) if cause.kind() == io::ErrorKind::BrokenPipe => {
            usage("the list could not be written to its end, so no proof was saved")
        }
        other => other,
    }
}
