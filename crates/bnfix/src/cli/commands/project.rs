//! `bnfix list --project`.

use std::io::Write;

use bnfix::wording::{counted, of_counts};
use bnfix::{End, Error, Model, OutputFormat, Writer};

use crate::cli::args::{names, usage};
use crate::cli::credit::credit;
use crate::cli::destination::Destination;
use crate::cli::formats;
use crate::cli::session::{Exit, Session};
use crate::cli::why::WhyArgs;

const SCREENFUL: u64 = 64;

pub fn run(
    model: &Model,
    lists: &[String],
    format: Option<OutputFormat>,
    limit: Option<u64>,
    why: &WhyArgs,
    session: &Session,
) -> Result<Exit, Error> {
    let onto = names(model, lists);
    if onto.is_empty() {
        return Err(usage("--project needs at least one name"));
    }
    let is_default = format.is_none() && limit.is_none() && session.on_terminal();
    let format = formats::choose(format, OutputFormat::POINTS, session);
    let limit = limit.or(is_default.then_some(SCREENFUL));
    let mut out = Destination::open_stream(session)?;
    let (outcome, sum, note) =
        Writer::new(&mut out, format).project_with_note(model, &onto, limit, &session.options)?;
    if is_default && outcome.end == End::Limit {
        writeln!(out, "{}", formats::only_first(SCREENFUL))?;
    }
    out.close(outcome.end)?;
    if let Some(note) = note {
        session.note(&note);
    }

    let (patterns, checked) = (counted(outcome.rows, "pattern"), of_counts(outcome.level));
    let line = match outcome.is_complete() {
        true => format!("{patterns} among {}; {checked}", counted(sum, "fixed point")),
        false => format!("first {patterns}; {checked}"),
    };
    let exit = session.conclude_rows(outcome, &(line + &credit(outcome.algorithm, session)));
    if outcome.is_complete() && outcome.rows == 0 {
        why.answer(model, session)?;
    }
    Ok(exit)
}
