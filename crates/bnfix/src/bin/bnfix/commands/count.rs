//! `bnfix count`.

use std::io::{BufWriter, IntoInnerError};
use std::path::{Path, PathBuf};
use std::time::Duration;

use bnfix::wording::{counted, of_counts};
use bnfix::{Algorithm, BatchRequest, BigUint, Count, Error, Model, Options, OutputFormat, Writer};
use clap::ValueHint;

use super::batch;
use crate::args::{ChangeArgs, ModelArgs, proof_needs_check, seconds, usage};
use crate::credit::credit;
use crate::destination::Destination;
use crate::formats;
use crate::session::{Exit, Session};
use crate::why::WhyArgs;

pub const EXAMPLES: &str = "\
Examples:
  bnfix count model.bnet
  bnfix count model.bnet --inputs 0 --certificate count.cert
  bnfix count models/*.bnet --model-timeout 60 -o counts.csv";

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The model file; - is standard input. Several give one table
    #[arg(value_name = "MODEL", required = true, value_hint = ValueHint::FilePath)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    changes: ChangeArgs,
    /// The shape of the output [default: the number alone, or rows for several models]
    #[arg(short, long, value_parser = formats::parser(OutputFormat::RECORDS))]
    format: Option<OutputFormat>,
    /// Prove the count whatever that takes, and save the proof for `bnfix verify`
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    certificate: Option<PathBuf>,
    /// Give up on a model after this long, mark it as unknown, and go on with the others
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    model_timeout: Option<Duration>,
    #[command(flatten)]
    why: WhyArgs,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    let format = formats::asked(args.format, OutputFormat::RECORDS, session);
    let ([path], None | Some(OutputFormat::Json)) = (&args.paths[..], format) else {
        if args.certificate.is_some() {
            return Err(usage("--certificate takes one model, with the count plain or as json"));
        } else if args.why.why {
            return Err(usage("--why takes one model, with the count plain or as json"));
        }
        let mut request = BatchRequest::default();
        (request.format, request.changes) = (args.changes.from, args.changes.to_changes());
        request.cfg.clone_from(&args.changes.cfg);
        request.model_timeout = args.model_timeout;
        return batch::run(&args.paths, &request, format, session);
    };

    let model = session
        .load_with_sign_notes(&ModelArgs { path: path.clone(), changes: args.changes.clone() })?;
    let mut out = Destination::open(session)?;
    let mut options = session.options.clone();
    options.stop = options.stop.child(args.model_timeout);
    let count = match &args.certificate {
        Some(path) => certify(&model, path, &options, session)?,
        None => model.count(&options)?,
    };
    let writer = Writer::new(&mut out, format.unwrap_or(OutputFormat::Text));
    writer.count(&model, &path.to_string_lossy(), &count)?;
    out.commit()?;

    let (points, by) = (counted(&count.value, "fixed point"), credit(count.algorithm, session));
    if count.algorithm == Some(Algorithm::ComponentCaching) {
        session.stat("decisions", count.stats.decisions);
        session.stat("conflicts", count.stats.conflicts);
        session.stat("eliminations", count.stats.eliminations);
        session.stat("sweeps", count.stats.sweeps);
        session.stat("cache hits", count.stats.cache_hits);
        session.stat("cache evictions", count.stats.evictions);
    }
    session.summary(&format!("{points}; {}{by}", of_counts(count.level)));
    if count.value == BigUint::ZERO {
        args.why.answer(&model, session)?;
    }
    Ok(None)
}

fn certify(
    model: &Model,
    path: &Path,
    options: &Options,
    session: &Session,
) -> Result<Count, Error> {
    if !options.verify {
        return Err(proof_needs_check());
    }
    let mut file = BufWriter::new(Destination::for_proof(session, path)?);
    let count = model.certify_count(&mut file, options)?;
    file.into_inner().map_err(IntoInnerError::into_error)?.commit()?;
    Ok(count)
}
