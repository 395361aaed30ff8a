//! `bnfix pfvs`.

use bnfix::{End, Error, Method, OutputFormat, Writer};

use crate::cli::args::{ModelArgs, PlanArgs, choice};
use crate::cli::{Destination, Exit, Session, formats};

pub const EXAMPLES: &str = "\
Methods:
  min-order  the heuristic of Aracena, Cabrera-Crot and Salinas, in their Min-order
  random     the same heuristic, best of n/2 seeded orders
  best       reductions, the heuristic, then removal of what is redundant
  exact      a minimum P; under --timeout, the best so far with a lower bound

Examples:
  bnfix pfvs model.bnet --method exact --timeout 60 --format json
  bnfix pfvs model.bnet --pfvs A,B --fvs A,B,C";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// How to look for a small P
    #[arg(long, default_value = "min-order", conflicts_with_all = ["pfvs", "fvs"])]
    #[arg(value_parser = choice(Method::ALL, Method::name))]
    method: Method,
    /// The seed of the random choices, which all methods but min-order make [default: 0]
    #[arg(long, conflicts_with_all = ["pfvs", "fvs"])]
    seed: Option<u64>,
    #[command(flatten)]
    plan: PlanArgs,
    /// The shape of the output [default: by the extension of -o; else text]
    #[arg(short, long, value_parser = formats::parser(OutputFormat::VALUE))]
    format: Option<OutputFormat>,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    let model = session.load_structure(&args.model)?;
    if args.seed.is_some() && args.method == Method::MinOrder {
        session.note("--seed has no effect on min-order; see --method random");
    }
    let mut out = Destination::open(session)?;
    let format =
        formats::asked(args.format, OutputFormat::VALUE, session).unwrap_or(OutputFormat::Text);
    let writer = Writer::new(&mut out, format);
    let (plan, lower_bound) = match args.plan.to_plan(&model, &session.options)? {
        Some(plan) => {
            writer.plan(&model, &plan)?;
            (plan, 0)
        }
        None => {
            let found = model.pfvs(args.method, args.seed.unwrap_or(0), &session.options)?;
            writer.pfvs(&model, args.method, &found)?;
            (found.plan, found.lower_bound)
        }
    };
    out.commit()?;

    let (network, size) = (model.network(), plan.pfvs().len());
    let is_minimum = size == lower_bound;
    let quality = match lower_bound {
        _ if is_minimum => "P is proved minimum".to_owned(),
        0 => "P is not proved minimum".to_owned(),
        _ => format!("a minimum P has at least {lower_bound}"),
    };
    let line = format!("|P| = {size}, |F| = {} of {}; {quality}", plan.fvs().len(), network.len());
    let fell_short = args.method == Method::Exact && !is_minimum;
    Ok(session.conclude(if fell_short { End::Stopped } else { End::Complete }, &line))
}
