//! `bnfix list --project` and `--wildcards`, whose rows each stand for many fixed points.

use std::io::Write;

use bnfix::wording::{counted, of_counts, of_points};
use bnfix::{End, Error, Model, OutputFormat, Writer};

use crate::cli::args::{names, usage};
use crate::cli::{Destination, Exit, Session, WhyArgs, credit, formats};

/// Without `lists` of names to project onto, the rows have wildcards.
pub fn run(
    model: &Model,
    lists: &[String],
    format: Option<OutputFormat>,
    limit: Option<u64>,
    why: &WhyArgs,
    session: &Session,
) -> Result<Exit, Error> {
    let (onto, options) = (names(model, lists), &session.options);
    if onto.is_empty() && !lists.is_empty() {
        return Err(usage("--project needs at least one name"));
    }
    let screenful = if onto.is_empty() { 32 } else { 64 };
    let spared =
        (format.is_none() && limit.is_none() && session.on_terminal()).then_some(screenful);
    let format = formats::choose(format, OutputFormat::POINTS, session);
    let mut out = Destination::open_stream(session)?;
    let (writer, limit) = (Writer::new(&mut out, format), limit.or(spared));
    let (outcome, points, note) = match onto[..] {
        [] => {
            writer.list_with_wildcards(model, limit, options).map(|(all, sum)| (all, sum, None))?
        }
        _ => writer.project_with_note(model, &onto, limit, options)?,
    };
    if let (Some(shown), End::Limit) = (spared, outcome.end) {
        writeln!(out, "{}", formats::only_first(shown))?;
    }
    out.close(outcome.end)?;
    if let Some(note) = note {
        session.note(&note);
    }

    let (level, points) = (outcome.level, counted(points, "fixed point"));
    let [rows, patterns] = ["row", "pattern"].map(|noun| counted(outcome.rows, noun));
    let line = match (onto.is_empty(), outcome.is_complete()) {
        (true, true) => format!("{rows} with {points}; {}", of_points(level)),
        (true, false) => format!("first {rows} with {points}; {}", of_points(level)),
        (false, true) => format!("{patterns} among {points}; {}", of_counts(level)),
        (false, false) => format!("first {patterns}; {}", of_counts(level)),
    };
    let exit = session.conclude_rows(outcome, &(line + &credit(outcome.algorithm, session)));
    if outcome.is_complete() && outcome.rows == 0 {
        why.answer(model, session)?;
    }
    Ok(exit)
}
