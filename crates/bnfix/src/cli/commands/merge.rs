//! `bnfix merge`.

use std::path::PathBuf;

use bnfix::wording::{counted, of_counts};
use bnfix::{Error, ErrorKind, Level, OutputFormat, ShardFormat};
use clap::ValueHint;

use crate::cli::args::usage;
use crate::cli::{Destination, Exit, Session, formats};

pub const EXAMPLES: &str = "\
Examples:
  for i in 1 2 3; do bnfix list model.bnet --shard $i/3 -o part$i.csv; done
  bnfix merge part*.csv -o points.csv";

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Every shard of one list, screen or count, in any order
    #[arg(value_name = "SHARD", required = true, value_hint = ValueHint::FilePath)]
    paths: Vec<PathBuf>,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    args.paths.iter().for_each(|path| session.claims.borrow_mut().read(path));
    let refusal = |_| usage("the rows keep the format of the shards, which -o names otherwise");
    let named = formats::asked(None, OutputFormat::POINTS, session);
    let format = named.map(|format| ShardFormat::try_from(format).map_err(refusal)).transpose()?;
    let mut out = Destination::open(session)?;
    let merged = bnfix::merge(&args.paths, format, &session.options, &mut out)?;
    out.commit()?;
    session.explain(merged.shortfall);

    let (rows, shards) = (counted(merged.rows, "row"), counted(args.paths.len(), "shard"));
    let checked = match merged.level {
        Level::Points => "points checked, but not that none is missing",
        level => of_counts(level),
    };
    let what = if merged.is_count { "the total of".to_owned() } else { format!("{rows} from") };
    let line = format!("{what} {shards}; {checked}");
    if merged.unknown > 0 {
        let unknown = counted(merged.unknown, "mutant");
        session.console.say(&format!("incomplete ({unknown} timed out): {line}"));
        return Ok(Some(ErrorKind::Stopped));
    }
    session.summary(&line);
    Ok(None)
}
