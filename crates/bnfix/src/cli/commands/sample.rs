//! `bnfix sample`.

use bnfix::wording::{counted, of_counts, of_points};
use bnfix::{Error, Outcome, OutputFormat, Unit, Writer};

use super::unknown;
use crate::cli::args::{ModelArgs, choice};
use crate::cli::{Destination, Exit, Session, credit, formats};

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
    /// For an .aeon file with unknown functions: draw each fixed point with its instance, as rules
    #[arg(long, value_name = "WHAT", value_parser = choice(&[Unit::Pairs], Unit::name))]
    unknown: Option<Unit>,
    /// The shape of the output [default: by the extension of -o; table on a terminal; else csv]
    #[arg(short, long, value_parser = formats::parser(OutputFormat::POINTS))]
    format: Option<OutputFormat>,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    let (size, seed, options) = (args.samples, args.seed, &session.options);
    let outcome = if args.unknown.is_some() {
        let model = unknown::load(&args.model, session)?;
        let format = formats::choose(args.format, OutputFormat::RECORDS, session);
        stream(format, session, |writer| writer.sample_pairs(&model, size, seed, options))?
    } else {
        let model = session.load_with_sign_notes(&args.model)?;
        let format = formats::choose(args.format, OutputFormat::POINTS, session);
        stream(format, session, |writer| writer.sample(&model, size, seed, options))?
    };

    let line = if outcome.is_complete() && outcome.rows < args.samples {
        format!("there is no fixed point to draw; {}", of_counts(outcome.level))
    } else {
        let samples = counted(outcome.rows, "uniform sample");
        let of = if args.unknown.is_some() {
            " of an instance and one of its fixed points,"
        } else {
            ""
        };
        format!("{samples}{of} with seed {}; {}", args.seed, of_points(outcome.level))
    };
    Ok(session.conclude_rows(outcome, &(line + &credit(outcome.algorithm, session))))
}

fn stream(
    format: OutputFormat,
    session: &Session,
    write: impl FnOnce(Writer<&mut Destination<'_>>) -> Result<Outcome, Error>,
) -> Result<Outcome, Error> {
    let mut out = Destination::open_stream(session)?;
    let outcome = write(Writer::new(&mut out, format).on_terminal(session.line_width(), None))?;
    out.close(outcome.end).map(|()| outcome)
}
