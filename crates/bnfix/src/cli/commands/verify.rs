//! `bnfix verify`.

use std::io;
use std::path::PathBuf;

use bnfix::{Error, ErrorKind, OutputFormat, Writer};
use clap::ValueHint;

use crate::cli::args::{ModelArgs, usage};
use crate::cli::{Destination, Exit, Session, formats};

pub const EXAMPLES: &str = "\
States may be CSV or TSV (columns in any order, with an index, or transposed), JSON objects or bit
strings, with * or - for any value, or what MaBoSS, BoolNet, PyBoolNet, AEON.py and bioLQM print.
The exit status is 0 only for a right and complete list.

Examples:
  bnfix verify model.bnet steady_states.csv
  bnfix verify model.bnet some_states.json --partial
  bnfix verify model.bnet count.cert";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// The list of states or the certificate; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// Accept a list that leaves fixed points out
    #[arg(long)]
    partial: bool,
    /// The shape of the output [default: by the extension of -o; else text]
    #[arg(short, long, value_parser = formats::parser(OutputFormat::VALUE))]
    format: Option<OutputFormat>,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    if !session.options.verify {
        return Err(usage("verify is nothing but the check, so --no-verify rules it out"));
    } else if args.file == *"-" && args.model.path == *"-" {
        return Err(usage("standard input can be the model or the file, but not both"));
    }
    let model = session.load(&args.model)?;
    session.claims.borrow_mut().read(&args.file);
    let mut out = Destination::open(session)?;
    let verdict = model.verify(&args.file, args.partial, &session.options)?;
    if let bnfix::Verdict::States(states) = &verdict {
        states.notes.iter().for_each(|note| session.note(note));
    }
    let format =
        formats::asked(args.format, OutputFormat::VALUE, session).unwrap_or(OutputFormat::Text);
    match Writer::new(&mut out, format).verdict(&model, &verdict).and_then(|()| out.commit()) {
        // The exit status is the verdict, whether or not anyone reads the reasons.
        Err(Error::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => {}
        written => written?,
    }
    Ok((!verdict.is_accepted()).then_some(ErrorKind::Disagreement))
}
