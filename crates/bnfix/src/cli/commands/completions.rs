//! `bnfix completions`.

use bnfix::Error;
use clap_complete::Shell;

use crate::cli::{Destination, Exit, Session};

pub const EXAMPLES: &str = "\
Examples:
  source <(bnfix completions bash)
  bnfix completions fish -o ~/.config/fish/completions/bnfix.fish";

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: &Args, mut grammar: clap::Command, session: &Session) -> Result<Exit, Error> {
    // The generator panics if a write fails, as one to a closed pipe does.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut grammar, "bnfix", &mut script);
    Destination::open(session)?.deliver(&String::from_utf8_lossy(&script))?;
    Ok(None)
}
