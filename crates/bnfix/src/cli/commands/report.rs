//! `bnfix report`.

use std::time::Duration;

use bnfix::wording::{counted, of_counts};
use bnfix::{Error, ReportRequest};
use clap::builder::TypedValueParser;
use clap::value_parser;

use super::control::Aim;
use crate::cli::args::{ModelArgs, seconds, usage};
use crate::cli::{Destination, Exit, Session, credit};

pub const EXAMPLES: &str = "\
Examples:
  bnfix report model.bnet -o report.html
  bnfix report model.bnet --set p53=0 --title 'p53 knockout' -o knockout.html";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// What the page calls the model [default: the name of its file]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// Show up to N fixed points one by one; with more, show how often each variable is on
    #[arg(long, value_name = "N", default_value_t = ReportRequest::default().max_points)]
    #[arg(value_parser = value_parser!(u16).range(0..=1024).map(usize::from))]
    max_points: usize,
    /// If the frequencies take longer than this, show a sample of the fixed points
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    #[arg(default_value = ReportRequest::default().patience.as_secs().to_string())]
    patience: Duration,
    #[command(flatten, next_help_heading = "Interventions")]
    aim: Aim,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    if session.on_terminal() {
        return Err(usage("a report is a web page; name a file for it, as in -o report.html"));
    }
    let model = session.load_with_sign_notes(&args.model)?;
    session.note_wrong_extension(&["html"]);
    let out = Destination::open(session)?;
    let mut request = ReportRequest::default();
    // The folder stays out of a page that will be passed on.
    let file = args.model.path.file_name().filter(|&name| name != "-");
    let file = file.map(|name| name.to_string_lossy().into_owned());
    request.title = args.title.clone().or(file).unwrap_or(request.title);
    request.max_points = args.max_points;
    request.patience = args.patience;
    request.control = args.aim.request(&model);
    let report = model.report(&request, &session.options)?;
    out.deliver(&report.html)?;
    let points = counted(&report.count.value, "fixed point");
    let by = credit(report.count.algorithm, session);
    session.explain(report.count.shortfall);
    session.summary(&format!("report on {points}; {}{by}", of_counts(report.count.level)));
    Ok(None)
}
