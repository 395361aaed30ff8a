//! `bnfix robustness`.

use bnfix::wording::{of_estimate, of_robustness};
use bnfix::{Error, OutputFormat, RobustnessRequest, Writer};
use clap::value_parser;

use crate::cli::args::{ModelArgs, names};
use crate::cli::{Destination, Exit, Session, credit, formats};

pub const EXAMPLES: &str = "\
A perturbation knocks out, over-expresses or leaves alone each of the variables. It counts if some
fixed point then meets the phenotype. This is problem C-FIX-3 of Kabir, Trinh, Pastva and Meel
(CP 2025, doi:10.4230/LIPIcs.CP.2025.17).

Examples:
  bnfix robustness model.bnet --phenotype 'Apoptosis & !Growth' --only p53,MDM2,ATM
  bnfix robustness model.bnet --phenotype Apoptosis --estimate 10000";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// Count the perturbations after which some fixed point meets EXPR
    #[arg(long, value_name = "EXPR")]
    phenotype: String,
    /// Perturb only these variables, as in A,B,C [default: all that the phenotype does not name]
    #[arg(long, value_name = "NAMES")]
    only: Vec<String>,
    /// Estimate the share from N random perturbations, in place of the exact count
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    estimate: Option<u64>,
    /// The same seed gives the same estimate
    #[arg(long, default_value_t = 0, requires = "estimate")]
    seed: u64,
    /// The shape of the output [default: by the extension of -o; else text]
    #[arg(short, long, value_parser = formats::parser(OutputFormat::VALUE))]
    format: Option<OutputFormat>,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    let (model, options) = (session.load_with_sign_notes(&args.model)?, &session.options);
    let mut request = RobustnessRequest::new(&args.phenotype);
    request.only = (!args.only.is_empty()).then(|| names(&model, &args.only));
    let format = formats::asked(args.format, OutputFormat::VALUE, session);
    let mut out = Destination::open(session)?;
    let writer = Writer::new(&mut out, format.unwrap_or(OutputFormat::Text));
    let line = if let Some(draws) = args.estimate {
        let estimate = model.estimate_robustness(&request, draws, args.seed, options)?;
        writer.estimate(&model, &estimate)?;
        session.explain(estimate.shortfall);
        of_estimate(&estimate) + &credit([estimate.algorithm], session)
    } else {
        let found = model.robustness(&request, options)?;
        writer.robustness(&model, &found)?;
        session.explain(found.count.shortfall);
        of_robustness(&found) + &credit(found.count.algorithm, session)
    };
    out.commit()?;
    session.summary(&line);
    Ok(None)
}
