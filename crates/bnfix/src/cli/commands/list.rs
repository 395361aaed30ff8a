//! `bnfix list`.

use std::io::Write;
use std::ops::ControlFlow;

use bnfix::wording::{counted, of_counts, of_points, screenful, summary};
use bnfix::{
    End, Engine, Error, Frequencies, Level, ListRequest, Listing, Method, Model, OutputFormat,
    Shard, Unit, Writer,
};

use super::proof_files::{ProofArgs, ProofFiles};
use super::{condensed, unknown};
use crate::cli::args::{ModelArgs, PlanArgs, choice};
use crate::cli::{Destination, Exit, Session, WhyArgs, credit, formats};

pub const EXAMPLES: &str = "\
Examples:
  bnfix list model.bnet
  bnfix list model.bnet -o points.csv --certificate points.cert
  bnfix list model.bnet --set p53=0 --where 'Apoptosis & !Growth'
  bnfix list model.bnet --project Apoptosis,Growth";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// The shape of the output [default: by the extension of -o; table on a terminal; else csv]
    #[arg(short, long, value_parser = formats::parser(OutputFormat::POINTS))]
    format: Option<OutputFormat>,
    /// Stop after N rows, and say if there may be more
    #[arg(long, value_name = "N")]
    limit: Option<u64>,
    /// Print each pattern of these variables, as in A,B,C, with the number of fixed points behind it
    #[arg(long, value_name = "NAMES")]
    #[arg(conflicts_with_all = ["engine", "pfvs", "fvs", "explain", "shard"])]
    #[arg(conflicts_with_all = ProofArgs::ALL)]
    project: Vec<String>,
    /// Print disjoint rows in which * stands for every level of an input
    #[arg(long, conflicts_with_all = ["project", "engine", "pfvs", "fvs", "explain", "shard"])]
    #[arg(conflicts_with_all = ProofArgs::ALL)]
    wildcards: bool,
    /// For an .aeon file with unknown functions: list the states that are fixed in some instance
    #[arg(long, value_name = "WHAT", value_parser = choice(&[Unit::States], Unit::name))]
    #[arg(conflicts_with_all = ["project", "wildcards", "engine", "pfvs", "fvs", "explain", "shard", "why"])]
    #[arg(conflicts_with_all = ProofArgs::ALL)]
    unknown: Option<Unit>,
    /// List only part I of N, for `bnfix merge` to join
    #[arg(long, value_name = "I/N", conflicts_with_all = ["limit", "explain", "why"])]
    #[arg(conflicts_with_all = ProofArgs::ALL)]
    shard: Option<Shard>,
    /// How to find the fixed points
    #[arg(long, default_value = "auto", value_parser = choice(Engine::ALL, Engine::name))]
    engine: Engine,
    #[command(flatten)]
    plan: PlanArgs,
    /// For a small model, first show the plan and each sweep of the FixedPoint algorithm
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    why: WhyArgs,
    #[command(flatten)]
    proofs: ProofArgs,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    if args.unknown.is_some() {
        return unknown::list(&args.model, args.format, args.limit, session);
    }
    let model = session.load_with_sign_notes(&args.model)?;
    if !args.project.is_empty() || args.wildcards {
        return condensed::run(&model, &args.project, args.format, args.limit, &args.why, session);
    }
    let asked = formats::asked(args.format, OutputFormat::POINTS, session);
    let for_person = args.shard.is_none() && (session.on_terminal() || args.explain);
    let format = asked.unwrap_or(formats::usual(for_person));

    let mut request = ListRequest::default().with_engine(args.engine);
    (request.limit, request.shard) = (args.limit, args.shard);
    request.plan = args.plan.to_plan(&model, &session.options)?;
    request.total = session.on_terminal() && format == OutputFormat::Table;

    let mut out = Destination::open_stream(session)?;
    let mut proofs = ProofFiles::open(&args.proofs, session)?;
    if args.explain {
        let beside = (format == OutputFormat::Table).then_some(&mut out);
        explain(&model, &mut request, beside, session)?;
    }

    // Only a person who asked for nothing in particular is spared the rows past one screenful.
    // They are still listed if a proof needs them.
    let width = session.line_width();
    let is_spared = request.total && asked.is_none() && args.limit.is_none();
    let shown_rows = is_spared.then(|| screenful(model.network().species(), width));
    if is_spared && !proofs.is_wanted() {
        request.limit = shown_rows;
        let is_plain = request.engine == Engine::Auto && request.plan.is_none() && !args.explain;
        if is_plain && let Some((text, found)) = overview(&model, &request, session)? {
            out.deliver(&text)?;
            let (points, by) =
                (counted(&found.total, "fixed point"), credit([found.algorithm], session));
            session.explain(found.shortfall);
            session.summary(&format!("summary of {points}; {}{by}", of_counts(found.level)));
            return Ok(None);
        }
    }
    let writer = Writer::new(&mut out, format).on_terminal(width, shown_rows);
    let listing = writer.list(&model, &request, proofs.evidence(), &session.options);
    let listing = listing.map_err(|error| proofs.require_reader(error))?;

    let outcome = listing.outcome;
    if let Some(shown) = shown_rows.filter(|&rows| outcome.end == End::Limit || outcome.rows > rows)
    {
        writeln!(out, "{}", formats::only_first(shown))?;
    }
    proofs.require_whole(outcome)?;
    out.close(outcome.end)?;
    proofs.close(outcome)?;

    session.stat("engine", listing.engine);
    let line = closing_line(&listing, args.shard) + &credit(outcome.algorithm, session);
    if is_spared && outcome.end == End::Limit {
        session.summary(&line);
        return Ok(None);
    }
    let exit = session.conclude_rows(outcome, &line);
    if outcome.is_complete() && outcome.rows == 0 && args.shard.is_none() {
        args.why.answer(&model, session)?;
    }
    Ok(exit)
}

/// A summary in place of more rows than the limit of `request`, unless it takes too long.
fn overview(
    model: &Model,
    request: &ListRequest,
    session: &Session,
) -> Result<Option<(String, Frequencies)>, Error> {
    let trial = ListRequest { limit: request.limit.map(|rows| rows + 1), ..ListRequest::default() };
    let unchecked = session.options.clone().with_verify(false);
    let rows = model.list(&trial, &unchecked, |_| ControlFlow::Continue(()))?.outcome.rows;
    match (Some(rows) == trial.limit)
        .then(|| summary(model, session.line_width().unwrap_or(80), &session.options))
    {
        None | Some(Err(Error::Stopped | Error::Memory)) => Ok(None),
        found => found.transpose(),
    }
}

/// Beside a format for programs, the explanation goes to standard error.
fn explain(
    model: &Model,
    request: &mut ListRequest,
    out: Option<&mut Destination<'_>>,
    session: &Session,
) -> Result<(), Error> {
    let options = &session.options;
    let plan = request.plan.take().map_or_else(|| model.plan(options).cloned(), Ok)?;
    match out {
        Some(out) => model.explain(&plan, options, out)?,
        None => model.explain(&plan, options, std::io::stderr())?,
    }
    request.plan = (request.engine != Engine::Graph).then_some(plan);
    Ok(())
}

fn closing_line(listing: &Listing, shard: Option<Shard>) -> String {
    let outcome = listing.outcome;
    let (points, checked) = (counted(outcome.rows, "fixed point"), of_points(outcome.level));
    // `bnfix pfvs` prints the P of Min-order unless it is told another method.
    let size = match (listing.pfvs_size, listing.pfvs_method) {
        (None, _) => String::new(),
        (Some(size), None | Some(Method::MinOrder)) => format!(", |P| = {size}"),
        (Some(size), Some(method)) => format!(", |P| = {size} (method {method})"),
    };
    match (shard, &listing.total) {
        (Some(shard), _) => format!("shard {shard}: {points}{size}; {checked}"),
        _ if outcome.is_complete() => format!("{points}{size}; {checked}"),
        (_, Some(total)) => {
            let (rows, all) = (outcome.rows, counted(&total.value, "fixed point"));
            let checked = match total.level {
                Level::None => checked,
                level => &format!("points checked, total {level}"),
            };
            format!("first {rows} of {all}{size}; {checked}")
        }
        _ => format!("first {points}, and there may be more{size}; {checked}"),
    }
}
