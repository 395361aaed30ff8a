//! `bnfix count --estimate`.

use bnfix::wording::{of_count_estimate, of_missing_interval};
use bnfix::{Error, EstimateRequest, Model, Options, OutputFormat, Writer};
use clap::value_parser;

use crate::cli::{Destination, Exit, Session, credit};

#[derive(Debug, clap::Args)]
pub struct EstimateArgs {
    /// Estimate the number from random draws, with a 95% interval, unless the exact count is quick
    #[arg(long)]
    #[arg(conflicts_with_all = ["certificate", "shard", "restart", "project", "unknown", "engine", "why"])]
    pub estimate: bool,
    /// Draw until the interval is within this share of the estimate
    #[arg(long, value_name = "SHARE", default_value_t = EstimateRequest::default().precision, requires = "estimate")]
    precision: f64,
    /// Make this many draws instead, even if the exact count is quick
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    #[arg(requires = "estimate", conflicts_with = "precision")]
    draws: Option<u64>,
    /// The same seed gives the same estimate
    #[arg(long, default_value_t = 0, requires = "estimate")]
    seed: u64,
}

pub fn run(
    args: &EstimateArgs,
    model: &Model,
    format: OutputFormat,
    options: &Options,
    session: &Session,
) -> Result<Exit, Error> {
    let mut request = EstimateRequest::default();
    (request.precision, request.draws, request.seed) = (args.precision, args.draws, args.seed);
    let mut out = Destination::open(session)?;
    let found = model.estimate_count(&request, options)?;
    Writer::new(&mut out, format).count_estimate(model, &found)?;
    out.commit()?;
    of_missing_interval(&found).into_iter().for_each(|note| session.note(note));
    session.explain(found.shortfall);
    Ok(session
        .conclude(found.end, &(of_count_estimate(&found) + &credit(found.algorithm, session))))
}
