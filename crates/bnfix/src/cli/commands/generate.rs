//! `bnfix generate`.

use bnfix::{Error, Model, Target};

use super::convert;
use crate::cli::args::choice;
use crate::cli::{Exit, Session};

pub const EXAMPLES: &str = "\
Examples:
  bnfix generate -n 300 --tau 30 --tau-plus 10 --seed 1 -o random.bnet
  bnfix generate -n 1000 | bnfix count -";

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The number of variables
    #[arg(short = 'n', long, alias = "n", value_name = "N", default_value_t = 100)]
    variables: usize,
    /// The size of a smallest feedback vertex set [default: 15, or as near as the others allow]
    #[arg(long, value_name = "N")]
    tau: Option<usize>,
    /// The size of a smallest positive feedback vertex set [default: 5, or tau if that is less]
    #[arg(long, value_name = "N")]
    tau_plus: Option<usize>,
    /// The same seed gives the same network
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The format to write [default: by the extension of -o; else bnet]
    #[arg(long, value_name = "FORMAT", value_parser = choice(Target::ALL, Target::name))]
    to: Option<Target>,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    let tau = args.tau.unwrap_or(args.tau_plus.unwrap_or(0).max(15).min(args.variables));
    session.options.progress.enter("generating");
    let model =
        Model::generate(args.variables, tau, args.tau_plus.unwrap_or(tau.min(5)), args.seed)?;
    convert::write(&model, convert::target(args.to, session).unwrap_or(Target::Bnet), session)
}
