//! The `bnfix` command: arguments in, a query of the library, text out.
//!
//! It is in the library so that the Python package can run it too. This is no interface.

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

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;

use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, Parser};

use {args::Common, commands::Command, credit::credit, destination::Destination};
use {session::Exit, session::Session, why::WhyArgs};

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

/// Runs the command on `arguments`, which lack its own name, and gives its exit status. It takes over the
/// signals and may end the process, so nothing else should follow it.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let words = [OsString::from("bnfix")].into_iter().chain(arguments);
    let Cli { command, common } =
        Cli::try_parse_from(words).unwrap_or_else(|error| with_tip(error).exit());
    let session = Session::start(common);
    let result = command.run(&session, grammar);
    let status = session.end(result);
    // Only a Rust program flushes this as it ends. A failure has been reported where it mattered.
    _ = io::stdout().flush();
    status
}

/// The whole command line, for completions and man pages.
pub fn grammar() -> clap::Command {
    Cli::command()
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
