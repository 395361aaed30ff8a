//! `bnfix frequencies`.

use bnfix::wording::{counted, of_counts};
use bnfix::{Error, OutputFormat, Writer};

use crate::cli::args::ModelArgs;
use crate::cli::{Destination, Exit, Session, credit, formats};

pub const EXAMPLES: &str = "\
Examples:
  bnfix frequencies model.bnet
  bnfix frequencies model.bnet --where Apoptosis -o frequencies.csv";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// The shape of the output [default: by the extension of -o; table on a terminal; else csv]
    #[arg(short, long, value_parser = formats::parser(OutputFormat::RECORDS))]
    format: Option<OutputFormat>,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    let model = session.load_with_sign_notes(&args.model)?;
    let format = formats::choose(args.format, OutputFormat::RECORDS, session);
    let mut out = Destination::open_stream(session)?;
    let found = model.frequencies(&session.options)?;
    let end = Writer::new(&mut out, format).frequencies(&model, &found, &session.options)?;
    out.close(end)?;
    let points = counted(&found.total, "fixed point");
    let by = credit(Some(found.algorithm), session);
    session.explain(found.shortfall);
    Ok(session
        .conclude(end, &format!("frequencies among {points}; {}{by}", of_counts(found.level))))
}
