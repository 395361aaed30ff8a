//! `bnfix count`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use bnfix::wording::{counted, of_counts, of_unit, shown};
use bnfix::{
    Algorithm, BatchRequest, BigUint, Count, End, Engine, Error, Journal, Model, Options,
    OutputFormat, SaveRequest, Shard, Unit, Writer,
};
use clap::ValueHint;

use super::estimate::{self, EstimateArgs};
use super::{batch, unknown};
use crate::cli::args::{ChangeArgs, ModelArgs, choice, names, seconds, usage};
use crate::cli::{Destination, Exit, Session, WhyArgs, credit, formats};

pub const EXAMPLES: &str = "\
With -o FILE, a long count saves its finished pieces in FILE.partial. If the run is killed, the
same command goes on from there.

Examples:
  bnfix count model.bnet
  bnfix count model.bnet --inputs 0 --certificate count.cert
  bnfix count model.bnet --estimate --precision 0.05
  bnfix count model.bnet --project Apoptosis,Growth
  bnfix count sketch.aeon --unknown instances --where Apoptosis
  bnfix count model.bnet --shard 3/8 -o part3.csv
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
    /// Save the proof for `bnfix verify`
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    certificate: Option<PathBuf>,
    /// Give up on a model after this long, mark it as unknown, and go on with the others
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    model_timeout: Option<Duration>,
    /// Count the distinct patterns of these variables, as in A,B,C
    #[arg(long, value_name = "NAMES", conflicts_with_all = ["certificate", "shard", "restart"])]
    project: Vec<String>,
    /// For an .aeon file with unknown functions: count the pairs of an instance and one of its fixed
    /// points, the states that are fixed in some instance, or the instances that have a fixed point
    #[arg(long, value_name = "WHAT", value_parser = choice(Unit::OF_UNKNOWN, Unit::name))]
    #[arg(conflicts_with_all = ["certificate", "shard", "restart", "project", "why"])]
    unknown: Option<Unit>,
    /// How to count: graph is the counter, and the others list the points
    #[arg(long, default_value = "auto", value_parser = choice(Engine::ALL, Engine::name))]
    #[arg(conflicts_with_all = ["certificate", "shard", "project", "unknown"])]
    engine: Engine,
    /// Count only part I of N, for `bnfix merge` to add up
    #[arg(long, value_name = "I/N", conflicts_with_all = ["certificate", "format", "why"])]
    shard: Option<Shard>,
    /// Discard the pieces that an earlier run left in FILE.partial
    #[arg(long, conflicts_with = "certificate")]
    restart: bool,
    #[command(flatten)]
    estimate: EstimateArgs,
    #[command(flatten)]
    why: WhyArgs,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    if let ([path], true) = (&args.paths[..], args.estimate.estimate) {
        return estimate_one(args, path, session);
    }
    let format = match args.shard {
        Some(_) => None,
        None => formats::asked(args.format, OutputFormat::RECORDS, session),
    };
    let [path] = &args.paths[..] else { return count_many(args, format, session) };
    if args.restart && session.output_path().is_none() {
        return Err(restart_needs_file());
    }
    let shape = format.unwrap_or(OutputFormat::Text);
    match count_one(args, path, shape, session) {
        Ok(Some(empty)) => args.why.answer(&empty, session)?,
        Ok(None) => {}
        Err(error) => {
            if !OutputFormat::VALUE.contains(&shape) {
                leave_unknown(path, &error, shape, session)?;
            }
            return Err(error);
        }
    }
    Ok(None)
}

fn estimate_one(args: &Args, path: &Path, session: &Session) -> Result<Exit, Error> {
    let format =
        formats::asked(args.format, OutputFormat::VALUE, session).unwrap_or(OutputFormat::Text);
    if !OutputFormat::VALUE.contains(&format) {
        return Err(usage("an estimate is written as text or json"));
    }
    let model = session.load_with_sign_notes(&ModelArgs {
        path: path.to_owned(),
        changes: args.changes.clone(),
    })?;
    estimate::run(
        &args.estimate,
        &model,
        format,
        &session.options.for_step(args.model_timeout),
        session,
    )
}

fn count_many(args: &Args, format: Option<OutputFormat>, session: &Session) -> Result<Exit, Error> {
    let for_one = [
        ("--certificate", args.certificate.is_some()),
        ("--why", args.why.why),
        ("--estimate", args.estimate.estimate),
        ("--shard", args.shard.is_some()),
        ("--restart", args.restart),
        ("--engine", args.engine != Engine::Auto),
        ("--project", !args.project.is_empty()),
        ("--unknown", args.unknown.is_some()),
    ];
    if let Some((option, _)) = for_one.into_iter().find(|&(_, is_given)| is_given) {
        return Err(usage(format!("{option} takes one model")));
    }
    let mut request = BatchRequest::default();
    (request.format, request.changes) = (args.changes.from, args.changes.to_changes());
    request.cfg.clone_from(&args.changes.cfg);
    request.model_timeout = args.model_timeout;
    batch::run(&args.paths, &request, format, session)
}

/// Gives the model if it has no fixed point. `shape` only decides how the result is written, and never
/// what runs.
fn count_one(
    args: &Args,
    path: &Path,
    shape: OutputFormat,
    session: &Session,
) -> Result<Option<Model>, Error> {
    let source = ModelArgs { path: path.to_owned(), changes: args.changes.clone() };
    let name = path.to_string_lossy();
    let limits = || session.options.for_step(args.model_timeout);
    if let Some(unit) = args.unknown {
        let model = unknown::load(&source, session)?;
        let mut out = Destination::open(session)?;
        let count = model.count(unit, &limits())?;
        Writer::new(&mut out, shape).count_of_unknown(&model, &name, &count)?;
        out.commit()?;
        conclude(&count, None, session);
        return Ok(None);
    }

    let model = session.load_with_sign_notes(&source)?;
    let (options, mut out) = (limits(), Destination::open(session)?);
    let mut file = session
        .output_path()
        .filter(|_| out.is_draft() && args.certificate.is_none() && args.project.is_empty());
    // Where the journal would replace another file of the run, the count does without one.
    match file.map(|file| session.claims.borrow_mut().write_partial(&Journal::path_for(file), file))
    {
        Some(Err(error)) if args.restart => return Err(error),
        Some(Err(_)) => file = None,
        _ => {}
    }
    let count = if let Some(file) = file {
        drop(out);
        let mut request = SaveRequest::default();
        (request.shard, request.restart, request.engine) = (args.shard, args.restart, args.engine);
        (request.json_name, request.format) = (Some(name.into_owned()), Some(shape));
        save(&model, file, &request, &options, session)?
    } else if args.restart {
        return Err(restart_needs_file());
    } else if let Some(shard) = args.shard {
        let count =
            Writer::new(&mut out, OutputFormat::Csv).count_shard(&model, shard, &options)?;
        out.commit().map(|()| count)?
    } else {
        let count = match &args.certificate {
            Some(path) => certify(&model, path, &options, session)?,
            None if args.project.is_empty() => model.count_with(args.engine, &options)?,
            None => model.count_patterns(&names(&model, &args.project), &options)?,
        };
        Writer::new(&mut out, shape).count(&model, &name, &count)?;
        out.commit().map(|()| count)?
    };

    conclude(&count, args.shard, session);
    Ok((count.value == BigUint::ZERO).then_some(model))
}

fn restart_needs_file() -> Error {
    usage("--restart needs -o with a plain file")
}

/// A table has a row for a model without a count too, as it has among several. But a run that is
/// stopped as a whole leaves its `-o` file as it was.
fn leave_unknown(
    path: &Path,
    error: &Error,
    shape: OutputFormat,
    session: &Session,
) -> Result<(), Error> {
    let cause = match error {
        Error::Io(_) | Error::File { .. } => return Ok(()),
        Error::Stopped if session.options.stop.is_due() && session.output_path().is_some() => {
            return Ok(());
        }
        Error::Stopped => session.cause(End::Stopped).to_owned(),
        _ => error.to_string(),
    };
    session.claims.borrow_mut().forget_outputs();
    let mut out = Destination::open(session)?;
    Writer::new(&mut out, shape).count_as_row(&path.to_string_lossy(), Err(&cause))?;
    out.commit()
}

fn conclude(count: &Count, shard: Option<Shard>, session: &Session) {
    let (points, by) = (of_unit(&count.value, count.unit), credit(count.algorithm, session));
    if let Some(Algorithm::ComponentCaching | Algorithm::RecursiveConditioning) = count.algorithm {
        session.stat("decisions", count.stats.decisions);
        session.stat("conflicts", count.stats.conflicts);
        session.stat("eliminations", count.stats.eliminations);
        session.stat("sweeps", count.stats.sweeps);
        session.stat("cache hits", count.stats.cache_hits);
        session.stat("cache evictions", count.stats.evictions);
    }
    let shard = shard.map(|shard| format!("shard {shard}: ")).unwrap_or_default();
    session.explain(count.shortfall);
    session.summary(&format!("{shard}{points}; {}{by}", of_counts(count.level)));
}

fn save(
    model: &Model,
    path: &Path,
    request: &SaveRequest,
    options: &Options,
    session: &Session,
) -> Result<Count, Error> {
    let journal = Journal::path_for(path);
    let mut is_journaled = true;
    let saved = model.count_to_file(path, request, options, |warning| {
        is_journaled = false;
        session.note(warning);
    });
    session.enter_last_step();
    let name = shown(&journal);
    match &saved {
        Ok(saved) if saved.resumed > 0 => {
            session.note(&format!("{} taken from {name}", counted(saved.resumed, "piece")));
        }
        Err(Error::Stopped | Error::Memory)
            if is_journaled && options.progress.advice().is_none() =>
        {
            session
                .console
                .say(&format!("note: the pieces so far are in {name}; the same command resumes"));
        }
        _ => {}
    }
    Ok(saved?.count)
}

fn certify(
    model: &Model,
    path: &Path,
    options: &Options,
    session: &Session,
) -> Result<Count, Error> {
    let mut file = Destination::for_proof(session, path)?;
    let count = model.certify_count(&mut file, options)?;
    file.commit()?;
    Ok(count)
}
