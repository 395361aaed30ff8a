//! `bnfix screen`.

use std::path::Path;
use std::time::Duration;

use bnfix::wording::{counted, of_counts, shown};
use bnfix::{
    End, Error, ErrorKind, Journal, OutputFormat, Screen, ScreenRequest, Screened, Shard, Writer,
};

use crate::cli::args::{ModelArgs, names, seconds, usage};
use crate::cli::{Destination, Exit, Session, credit, formats};

pub const EXAMPLES: &str = "\
With -o FILE, each row is saved in FILE.partial as it finishes. If the run is killed, the same
command goes on from there.

Examples:
  bnfix screen model.bnet --phenotype 'Apoptosis & !Growth'
  bnfix screen model.bnet --pairs --only p53,MDM2,ATM
  bnfix screen model.bnet --pairs --mutant-timeout 60 --shard 3/8 -o part3.csv";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,
    /// Also count each mutant's fixed points that meet EXPR
    #[arg(long, value_name = "EXPR")]
    phenotype: Option<String>,
    /// Mutate only these variables, as in A,B,C (repeatable)
    #[arg(long, value_name = "NAMES")]
    only: Vec<String>,
    /// Add the double mutants
    #[arg(long)]
    pairs: bool,
    /// Give up on a mutant after this long, mark it as unknown, and go on with the others
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    mutant_timeout: Option<Duration>,
    /// Screen only part I of N, for `bnfix merge` to join
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Discard the rows that an earlier run left in FILE.partial
    #[arg(long)]
    restart: bool,
    /// The shape of the output [default: by the extension of -o; table on a terminal; else csv]
    #[arg(short, long, value_parser = formats::parser(OutputFormat::RECORDS))]
    format: Option<OutputFormat>,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    let model = &session.load_with_sign_notes(&args.model)?;
    let request = ScreenRequest {
        only: (!args.only.is_empty()).then(|| names(model, &args.only)),
        phenotype: args.phenotype.clone(),
        pairs: args.pairs,
        shard: args.shard,
        mutant_timeout: args.mutant_timeout,
    };
    let usual = formats::usual(args.shard.is_none() && session.on_terminal());
    let format = formats::asked(args.format, OutputFormat::RECORDS, session).unwrap_or(usual);
    let screen = model.screen(&request)?;

    let out = Destination::open(session)?;
    let screened = match session.output_path().filter(|_| out.is_draft()) {
        Some(path) => {
            drop(out);
            save(&screen, path, format, args.restart, session)?
        }
        None if args.restart => return Err(usage("--restart needs -o with a plain file")),
        None => Writer::new(out, format).screen(&screen, &session.options)?,
    };
    Ok(conclude(&screen, args.shard, screened, session))
}

fn save(
    screen: &Screen,
    path: &Path,
    format: OutputFormat,
    restart: bool,
    session: &Session,
) -> Result<Screened, Error> {
    let journal = Journal::path_for(path);
    session.claims.borrow_mut().write_partial(&journal, path)?;
    let end = screen.indices().end;
    let saved = screen.run_to_file(path, format, restart, &session.options, |row| {
        if row.index + 1 == end {
            session.enter_last_step();
        }
    })?;
    session.enter_last_step();

    let (screened, journal) = (saved.screened, shown(&journal));
    if screened.resumed > 0 {
        session.note(&format!("{} taken from {journal}", counted(screened.resumed, "row")));
    }
    if let Some(advice) = session.options.progress.advice() {
        session.console.say(&format!("note: {advice}"));
    } else if !screened.outcome.is_complete() {
        let note = format!("note: the rows so far are in {journal}; the same command resumes");
        session.console.say(&note);
    } else if saved.journal.is_some() {
        session.note(&format!(
            "{journal} is kept, so a longer --mutant-timeout will redo only the unknown rows"
        ));
    }
    Ok(screened)
}

fn conclude(screen: &Screen, shard: Option<Shard>, screened: Screened, session: &Session) -> Exit {
    let Screened { outcome, unknown, .. } = screened;
    let by = credit(screened.algorithms(), session);
    let (indices, checked) = (screen.indices(), format!("{}{by}", of_counts(outcome.level)));
    let shard = shard.map(|shard| format!("shard {shard}: ")).unwrap_or_default();
    let has_wild_type = indices.contains(&0);
    let mutants = counted(indices.len() - usize::from(has_wild_type), "mutant");
    let all = if has_wild_type { format!("the wild type and {mutants}") } else { mutants };
    let left = indices.len() as u64 - (outcome.rows - unknown);
    session.explain(outcome.shortfall);
    if left == 0 {
        return session.conclude(End::Complete, &format!("{shard}{all}; {checked}"));
    }
    let cause = session.cause(End::Stopped);
    let line = format!("incomplete ({cause}): {shard}{all}, of which {left} unknown; {checked}");
    session.console.say(&line);
    Some(ErrorKind::Stopped)
}
