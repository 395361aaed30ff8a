//! `bnfix sample`.

use bnfix::wording::{counted, of_counts, of_points};
use bnfix::{Error, OutputFormat, Writer};

use crate::args::ModelArgs;
use crate::credit::credit;
use crate::destination::Destination;
use crate::formats;
use crate::session::{Exit, Session};

pub const EXAMPLES: &str = "\
Examples:
  bnfix sample model.bnet -n 1000 --seed 7 -o sample.csv
  bnfix sample model.bnet -n 5 --where Apoptosis";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// How many to draw; the draws are independent, so a point can come again
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
    samples: u64,
    /// The same seed gives the same points
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The shape of the output [default: by the extension of -o; table on a terminal; else csv]
    #[arg(short, long, value_parser = formats::parser(OutputFormat::POINTS))]
    format: Option<OutputFormat>,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    let model = session.load_with_sign_notes(&args.model)?;
    let format = formats::choose(args.format, OutputFormat::POINTS, session);
    let mut out = Destination::open_stream(session)?;
    let writer = Writer::new(&mut out, format).on_terminal(session.line_width(), None);
    let outcome = writer.sample(&model, args.samples, args.seed, &session.options)?;
    out.close(outcome.end)?;

    let line = if outcome.is_complete() && outcome.rows < args.samples {
        format!("there is no fixed point to draw; {}", of_counts(outcome.level))
    } else {
        let samples = counted(outcome.rows, "uniform sample");
        format!("{samples} with seed {}; {}", args.seed, of_points(outcome.level))
    };
    Ok(session.conclude(outcome.end, &(line + &credit(outcome.algorithm, session))))
}
