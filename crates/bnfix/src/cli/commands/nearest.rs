//! `bnfix nearest`.

use std::path::PathBuf;

use bnfix::wording::{counted, of_counts};
use bnfix::{Error, Level, OutputFormat, Writer};
use clap::ValueHint;

use crate::cli::args::{ModelArgs, usage};
use crate::cli::{Destination, Exit, Session, credit, formats};

pub const EXAMPLES: &str = "\
DATA is a table of levels, with samples as rows or as columns. An empty cell or NA was not observed.
The distance is the sum of the differences in level.

Examples:
  bnfix nearest model.bnet patients.csv
  bnfix nearest model.bnet patients.csv --frequencies -o shares.csv";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// The observed levels; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    data: PathBuf,
    /// Give each variable's share among the nearest fixed points, in place of one of them
    #[arg(long)]
    frequencies: bool,
    /// The shape of the output [default: by the extension of -o; table on a terminal; else csv]
    #[arg(short, long, value_parser = formats::parser(OutputFormat::RECORDS))]
    format: Option<OutputFormat>,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    if args.data == *"-" && args.model.path == *"-" {
        return Err(usage("standard input can be the model or the data, but not both"));
    }
    let model = session.load_with_sign_notes(&args.model)?;
    session.claims.borrow_mut().read(&args.data);
    let data = model.load_observations(&args.data)?;
    data.notes.iter().for_each(|note| session.note(&note.to_string()));
    let format = formats::choose(args.format, OutputFormat::RECORDS, session);
    let mut out = Destination::open_stream(session)?;
    let writer = Writer::new(&mut out, format);
    let outcome = writer.nearest(&model, &data.samples, args.frequencies, &session.options)?;
    out.close(outcome.end)?;

    let part = if outcome.is_complete() { String::new() } else { format!("{} of ", outcome.rows) };
    let checked = match outcome.level {
        Level::Sampled => "distances proved, and spot checks agree with the counts",
        level => of_counts(level),
    };
    let (samples, by) = (counted(data.samples.len(), "sample"), credit(outcome.algorithm, session));
    Ok(session.conclude_rows(
        outcome,
        &format!("nearest fixed points for {part}{samples}; {checked}{by}"),
    ))
}
