//! `bnfix control`.

use std::io::Write;
use std::path::PathBuf;

use bnfix::wording::counted;
use bnfix::{ControlRequest, Error, Level, Model, OutputFormat, Writer};
use clap::ValueHint;

use super::proof_files::require_reader;
use crate::cli::args::{ModelArgs, names};
use crate::cli::{Destination, Exit, Session, credit, formats};

pub const EXAMPLES: &str = "\
An intervention holds some variables at levels, as --set does. It is a solution if the model then has
a fixed point, and all of them meet the phenotype. A row is a solution that contains no smaller one.
Other attractors are not examined, so a cell may still oscillate without the phenotype.

Examples:
  bnfix control model.bnet --phenotype 'Apoptosis & !Growth'
  bnfix control model.bnet --phenotype '!Migration' --knockouts --max-size 5 --certificate drugs.cert";

/// What `control` and `report` ask about a phenotype.
#[derive(Debug, clap::Args)]
pub struct Aim {
    /// Find the smallest interventions after which all fixed points meet EXPR, or with --some one
    #[arg(long, value_name = "EXPR")]
    phenotype: Option<String>,
    /// Hold up to K variables
    #[arg(long, value_name = "K", requires = "phenotype")]
    #[arg(default_value_t = ControlRequest::new("").max_size)]
    max_size: usize,
    /// Ask only that some fixed point meets the phenotype
    #[arg(long, requires = "phenotype")]
    some: bool,
    /// Hold only these variables, as in A,B,C [default: all that the phenotype does not name]
    #[arg(long, value_name = "NAMES", requires = "phenotype")]
    only: Vec<String>,
    /// Hold any variable but these, even one that EXPR names
    #[arg(long, value_name = "NAMES", requires = "phenotype", conflicts_with = "only")]
    exclude: Vec<String>,
    /// Hold variables at level 0 only
    #[arg(long, requires = "phenotype")]
    knockouts: bool,
}

impl Aim {
    pub fn request(&self, model: &Model) -> Option<ControlRequest> {
        let mut request = ControlRequest::new(self.phenotype.as_ref()?);
        (request.max_size, request.some, request.knockouts) =
            (self.max_size, self.some, self.knockouts);
        [request.only, request.exclude] = [&self.only, &self.exclude]
            .map(|lists| (!lists.is_empty()).then(|| names(model, lists)));
        Some(request)
    }
}

#[derive(Debug, clap::Args)]
#[command(mut_arg("phenotype", |arg| arg.required(true)))]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    aim: Aim,
    /// Stop after N rows
    #[arg(long, value_name = "N")]
    limit: Option<u64>,
    /// Save the solutions and their proof, for `bnfix verify`
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, conflicts_with = "limit")]
    certificate: Option<PathBuf>,
    /// The shape of the output [default: by the extension of -o; table on a terminal; else csv]
    #[arg(short, long, value_parser = formats::parser(OutputFormat::RECORDS))]
    format: Option<OutputFormat>,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    let model = session.load_with_sign_notes(&args.model)?;
    let mut request = args.aim.request(&model).expect("the phenotype is required");
    request.limit = args.limit;
    let format = formats::choose(args.format, OutputFormat::RECORDS, session);
    let mut out = Destination::open_stream(session)?;
    let open = |path: &PathBuf| Destination::for_proof(session, path);
    let mut proof = args.certificate.as_ref().map(open).transpose()?;
    let certificate = proof.as_mut().map(|file| file as &mut dyn Write);
    let found =
        Writer::new(&mut out, format).control(&model, &request, certificate, &session.options);
    let found =
        found.map_err(|error| if proof.is_some() { require_reader(error) } else { error })?;
    let outcome = found.outcome;
    out.close(outcome.end)?;
    match proof {
        Some(file) if outcome.is_complete() => file.commit()?,
        Some(_) => session.console.say("note: no proof was saved"),
        None => {}
    }

    let extent = match found.complete_size {
        Some(size) if outcome.is_complete() => format!(" of up to {}", counted(size, "variable")),
        Some(size) => format!(", complete up to size {size}"),
        None => ", complete for no size".to_owned(),
    };
    let shown = match request.some {
        true => "after each, some fixed point has the phenotype",
        false => "after each there are fixed points, and all have the phenotype",
    };
    let checked = match outcome.level {
        Level::Proved => format!("proved: {shown}; each is minimal and none is missing"),
        Level::Points => format!("points checked: {shown}"),
        _ => "not verified".to_owned(),
    };
    if outcome.rows > 0 && !request.some {
        session.note("only fixed points were examined; a cyclic attractor may lack the phenotype");
    }
    let (rows, by) = (counted(outcome.rows, "solution"), credit(outcome.algorithm, session));
    Ok(session.conclude_rows(outcome, &format!("{rows}{extent}; {checked}{by}")))
}
