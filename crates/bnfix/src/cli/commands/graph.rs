//! `bnfix graph`.

use bnfix::wording::counted;
use bnfix::{Error, OutputFormat, Sign, Writer};

use crate::cli::args::{ModelArgs, usage};
use crate::cli::{Destination, Exit, Session, formats};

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
    /// Draw the graph coloured by this fixed point: a row of `list`, as 0110 or as 0,1,1,0
    #[arg(long, value_name = "LEVELS")]
    state: Option<String>,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    let model = session.load_structure(&args.model)?;
    let mut out = Destination::open(session)?;
    let format = formats::asked(args.format, OutputFormat::GRAPH, session);
    match (&args.state, format) {
        (None, _) => {
            let format = format.unwrap_or(formats::usual(session.on_terminal()));
            Writer::new(&mut out, format).graph(&model, &session.options)?;
            out.commit()?;
        }
        (Some(row), None | Some(OutputFormat::Svg)) => {
            out.deliver(&model.state_svg(&levels(row)?, &session.options)?)?
        }
        _ => return Err(usage("--state is for a picture: use --format svg")),
    }

    let graph = model.graph(&session.options)?;
    let positive = graph.arcs().iter().filter(|arc| arc.sign == Sign::Positive).count();
    let (variables, negative) = (counted(graph.len(), "variable"), graph.arcs().len() - positive);
    let arcs = counted(graph.arcs().len(), "arc");
    session.summary(&format!("{variables}, {arcs}: {positive} positive, {negative} negative"));
    Ok(None)
}

fn levels(row: &str) -> Result<Vec<u32>, Error> {
    let levels: Option<_> = match row.contains(',') {
        true => row.split_terminator(',').map(|level| level.trim().parse().ok()).collect(),
        false => row.trim().chars().map(|digit| digit.to_digit(10)).collect(),
    };
    levels.ok_or_else(|| usage("--state takes a level for each variable, as 0110 or as 0,1,1,0"))
}
