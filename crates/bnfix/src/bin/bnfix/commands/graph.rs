//! `bnfix graph`.

use bnfix::wording::counted;
use bnfix::{Error, OutputFormat, Sign, Writer};

use crate::args::ModelArgs;
use crate::destination::Destination;
use crate::formats;
use crate::session::{Exit, Session};

pub const EXAMPLES: &str = "\
Examples:
  bnfix graph model.bnet --format csv
  bnfix graph model.bnet -o graph.svg";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// The shape of the output [default: by the extension of -o; table on a terminal; else csv]
    #[arg(short, long, value_parser = formats::parser(OutputFormat::GRAPH))]
    format: Option<OutputFormat>,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    let model = session.load_structure(&args.model)?;
    let mut out = Destination::open(session)?;
    let format = formats::choose(args.format, OutputFormat::GRAPH, session);
    Writer::new(&mut out, format).graph(&model, &session.options)?;
    out.commit()?;

    let graph = model.graph(&session.options)?;
    let positive = graph.arcs().iter().filter(|arc| arc.sign == Sign::Positive).count();
    let (variables, negative) = (counted(graph.len(), "variable"), graph.arcs().len() - positive);
    let arcs = counted(graph.arcs().len(), "arc");
    session.summary(&format!("{variables}, {arcs}: {positive} positive, {negative} negative"));
    Ok(None)
}
