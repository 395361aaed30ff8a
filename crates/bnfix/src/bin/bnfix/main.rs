//! The `bnfix` command: arguments in, a query of the library, text out.
#![forbid(unsafe_code)]

mod args;
mod claims;
mod commands;
mod console;
mod credit;
mod destination;
mod formats;
mod session;
mod watch;
mod why;

use std::path::Path;
use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, Parser};

use crate::args::Common;
use crate::commands::Command;
use crate::session::Session;

/// Finds the fixed points of Boolean networks, and proves its answers.
///
/// Results go to standard output; notes, progress and what was checked go to standard error.
#[derive(Debug, Parser)]
#[command(name = "bnfix", version, max_term_width = 100, after_help = EPILOGUE)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

const EPILOGUE: &str = "\
Examples:
  bnfix list model.bnet
  bnfix count model.sbml --set p53=0
  bnfix help screen

Exit status:
  0  done
  1  the cross-check disagreed
  2  bad usage or input
  3  stopped by time, memory or Ctrl-C";

fn main() -> ExitCode {
    let Cli { command, common } = Cli::try_parse().unwrap_or_else(|error| with_tip(error).exit());
    let session = Session::start(common);
    let result = command.run(&session, Cli::command);
    session.end(result)
}

/// Adds advice for two slips: leaving out the command, and a blank in a list.
fn with_tip(mut error: clap::Error) -> clap::Error {
    let word = |kind| error.get(kind).map(ToString::to_string);
    let tip = match (word(ContextKind::InvalidSubcommand), word(ContextKind::InvalidArg)) {
        (Some(word), _) if Path::new(&word).is_file() => "name a command first: bnfix list MODEL",
        (_, Some(word))
            if error.kind() == clap::error::ErrorKind::UnknownArgument
                && !word.starts_with('-') =>
        {
            "join a list with commas, as in A=0,B=1, and put a condition in quotes"
        }
        _ => return error,
    };
    error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    error
}
