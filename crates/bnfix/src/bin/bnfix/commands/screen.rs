//! `bnfix screen`.

use std::io::Write;
use std::path::Path;
use std::time::Duration;

use bnfix::{
    End, Error, ErrorKind, Journal, Model, OutputFile, Screen, ScreenRequest, Screened, Shard,
};
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use crate::args::{ModelArgs, names, seconds, usage};
use crate::destination::{Destination, Rows};
use crate::session::{Exit, Session};
use crate::wording::{counted, of_counts, shown};
use crate::write::{Cell, Failure, Format, RecordWriter, json};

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
    #[arg(short, long, value_parser = Format::parser(Format::RECORDS))]
    format: Option<Format>,
}

struct Job<'a> {
    args: &'a Args,
    session: &'a Session,
    model: &'a Model,
    screen: Screen,
    format: Format,
}

pub fn run(args: &Args, session: &Session) -> Result<Exit, Error> {
    let model = &session.load_with_remarks(&args.model)?;
    let mut request = ScreenRequest::default();
    request.only = (!args.only.is_empty()).then(|| names(model, &args.only));
    request.phenotype = args.phenotype.clone();
    (request.pairs, request.shard) = (args.pairs, args.shard);
    request.mutant_timeout = args.mutant_timeout;
    let for_person = args.shard.is_none() && session.on_terminal();
    let format = Format::asked(args.format, Format::RECORDS, session).unwrap_or(if for_person {
        Format::Table
    } else {
        Format::Csv
    });
    let job = Job { args, session, model, screen: model.screen(&request)?, format };

    let mut out = Destination::open(session)?;
    let screened = match session.output_path().filter(|_| out.is_draft()) {
        Some(path) => {
            drop(out);
            let journal = path.with_added_extension("partial");
            session.claims.borrow_mut().write_partial(&journal, path)?;
            job.run_to_file(path)?
        }
        None if args.restart => return Err(usage("--restart needs -o with a plain file")),
        None => job.run(Rows::new(&mut out, format, args.shard.is_some())?, None)?,
    };
    Ok(job.conclude(screened))
}

impl Job<'_> {
    /// Until the end the journal is the only file, so that a kill leaves nothing else behind.
    fn run_to_file(&self, path: &Path) -> Result<Screened, Error> {
        let mut text = Vec::new();
        let rows = Rows::new(&mut text, self.format, self.args.shard.is_some())?;
        let mut journal = Journal::open(path, &self.screen, self.args.restart)?;
        let screened = self.run(rows, Some(&mut journal))?;
        self.session.settle();
        let saved = shown(journal.path());
        if screened.resumed > 0 {
            self.session.note(&format!("{} taken from {saved}", counted(screened.resumed, "row")));
        }
        if !screened.outcome.is_complete() {
            let note = format!("note: the rows so far are in {saved}; the same command resumes");
            self.session.console.say(&note);
            return Ok(screened);
        }
        let save = |mut file: OutputFile| file.write_all(&text).and_then(|()| file.commit());
        OutputFile::create(path).and_then(save).map_err(Error::in_file(path))?;
        match screened.unknown {
            0 => journal.remove()?,
            _ => self.session.note(&format!(
                "{saved} is kept, so a longer --mutant-timeout will redo only the unknown rows"
            )),
        }
        Ok(screened)
    }

    fn run(
        &self,
        rows: Rows<impl Write>,
        journal: Option<&mut Journal>,
    ) -> Result<Screened, Error> {
        let has_phenotype = self.args.phenotype.is_some();
        let columns: &[&str] = match has_phenotype {
            true => &["mutant", "count", "phenotype", "verification"],
            false => &["mutant", "count", "verification"],
        };
        let mut writer = RecordWriter::new(rows, self.format, "mutants", columns);
        if self.format == Format::Table {
            writer.reserve(0, self.widest_mutant());
        }

        let mut failure = Failure::default();
        let screened = self.screen.run(journal, &self.session.options, |row| {
            let mutant = row.mutant.to_string();
            let [count, phenotype] =
                [&row.count, &row.phenotype].map(|n| n.as_ref().map_or(Cell::Unknown, Cell::Count));
            if let (0, Some(wild)) = (row.index, &row.count) {
                // Few mutants have a hundred times the fixed points of the wild type.
                (1..columns.len() - 1)
                    .for_each(|at| writer.reserve(at, wild.to_string().len() + 2));
            }
            let mut cells = vec![Cell::Text(&mutant), count];
            cells.extend(
                has_phenotype.then_some(phenotype).into_iter().chain([Cell::Level(row.level)]),
            );
            writer.push(&cells);
            failure.watch(writer.flush())
        })?;
        failure.check()?;
        let Screened { outcome, unknown, .. } = screened;
        let rows = writer.finish(&[
            ("complete", json!(outcome.is_complete() && unknown == 0)),
            ("unknown", json!(unknown)),
            json::verification(outcome.level),
            json::settings(self.model.settings()),
        ])?;
        rows.seal(self.args.shard.map(|_| self.screen.part()).as_ref(), outcome, unknown)?;
        Ok(screened)
    }

    fn widest_mutant(&self) -> usize {
        let only = names(self.model, &self.args.only);
        let all = self.model.network().species().iter().map(|one| one.name());
        let widest = match only.iter().map(|name| name.width()).max() {
            Some(widest) => widest,
            None => all.map(UnicodeWidthStr::width).max().unwrap_or(0),
        };
        (widest + "=0;".len()) * if self.args.pairs { 2 } else { 1 } - 1
    }

    fn conclude(&self, Screened { outcome, unknown, .. }: Screened) -> Exit {
        let (indices, checked) = (self.screen.indices(), of_counts(outcome.level));
        let shard = self.args.shard.map(|shard| format!("shard {shard}: ")).unwrap_or_default();
        let has_wild_type = indices.contains(&0);
        let mutants = counted(indices.len() - usize::from(has_wild_type), "mutant");
        let all = if has_wild_type { format!("the wild type and {mutants}") } else { mutants };
        let left = indices.len() as u64 - (outcome.rows - unknown);
        if left == 0 {
            return self.session.conclude(End::Complete, &format!("{shard}{all}; {checked}"));
        }
        let cause = self.session.cause(End::Stopped);
        let line =
            format!("incomplete ({cause}): {shard}{all}, of which {left} unknown; {checked}");
        self.session.console.say(&line);
        Some(ErrorKind::Stopped)
    }
}
