//! `bnfix convert`.

use bnfix::{Error, Model, Target};

use crate::cli::args::{ModelArgs, choice, usage};
use crate::cli::{Destination, Exit, Session};

pub const EXAMPLES: &str = "\
Examples:
  bnfix convert model.sbml --to bnet
  bnfix convert model.bnet --set p53=0 -o mutant.aeon
  bnfix convert model.bnet --where Apoptosis --to cnf";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// The format to write; cnf has one model for each fixed point [default: by the extension of -o]
    #[arg(long, value_name = "FORMAT", value_parser = choice(Target::ALL, Target::name))]
    to: Option<Target>,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    let refusal = || usage("name the format with --to: bnet, aeon, sbml, booleannet or cnf");
    let target = target(args.to, session).ok_or_else(refusal)?;
    write(&session.load(&args.model)?, target, session)
}

/// The format that the user asked for, by `--to` or by the extension of `-o`.
pub fn target(given: Option<Target>, session: &Session) -> Option<Target> {
    given.or_else(|| session.output_path()?.extension()?.to_str()?.parse().ok())
}

pub fn write(model: &Model, target: Target, session: &Session) -> Result<Exit, Error> {
    let mut out = Destination::open(session)?;
    session.options.progress.enter("writing");
    let renamings = model.convert(target, &mut out)?;
    out.commit()?;
    // All are listed, since this is the only record of them.
    renamings.iter().for_each(|renaming| session.note(&format!("renamed {renaming}")));
    Ok(None)
}
