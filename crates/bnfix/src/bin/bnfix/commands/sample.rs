//! `bnfix sample`.

use bnfix::Error;
use serde_json::json;

use crate::args::ModelArgs;
use crate::console;
use crate::destination::Destination;
use crate::session::{Exit, Session};
use crate::wording::{counted, of_counts, of_points};
use crate::write::{Failure, Format, PointWriter, json};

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
    #[arg(short, long, value_parser = Format::parser(Format::POINTS))]
    format: Option<Format>,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    let model = session.load_with_remarks(&args.model)?;
    let format = Format::choose(args.format, Format::POINTS, session);
    let width = session.on_terminal().then(console::width).flatten();
    let mut writer =
        PointWriter::new(Destination::open_stream(session)?, model.network(), format, width)?;
    let mut failure = Failure::default();
    let sink = |points: &_| failure.watch(writer.write(points));
    let outcome = model.sample(args.samples, args.seed, &session.options, sink)?;
    failure.check()?;
    let out = writer.finish(&[
        ("rows", json!(outcome.rows)),
        ("complete", json!(outcome.is_complete())),
        ("seed", json!(args.seed)),
        json::verification(outcome.level),
        json::settings(model.settings()),
    ])?;
    out.close(outcome.end)?;

    let line = if outcome.is_complete() && outcome.rows < args.samples {
        format!("there is no fixed point to draw; {}", of_counts(outcome.level))
    } else {
        let samples = counted(outcome.rows, "uniform sample");
        format!("{samples} with seed {}; {}", args.seed, of_points(outcome.level))
    };
    Ok(session.conclude(outcome.end, &line))
}
