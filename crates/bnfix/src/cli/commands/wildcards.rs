//! `bnfix list --wildcards`.

use std::io::Write;

use bnfix::wording::{counted, of_points};
use bnfix::{End, Error, Model, OutputFormat, Writer};

use crate::cli::credit::credit;
use crate::cli::destination::Destination;
use crate::cli::formats;
use crate::cli::session::{Exit, Session};
use crate::cli::why::WhyArgs;

const SCREENFUL: u64 = 32;

pub fn run(
    model: &Model,
    format: Option<OutputFormat>,
    limit: Option<u64>,
    why: &WhyArgs,
    session: &Session,
) -> Result<Exit, Error> {
    let spared =
        (format.is_none() && limit.is_none() && session.on_terminal()).then_some(SCREENFUL);
    let mut out = Destination::open_stream(session)?;
    let writer = Writer::new(&mut out, formats::choose(format, OutputFormat::POINTS, session));
    let (outcome, points) =
        writer.list_with_wildcards(model, limit.or(spared), &session.options)?;
    if let (Some(shown), End::Limit) = (spared, outcome.end) {
        writeln!(out, "{}", formats::only_first(shown))?;
    }
    out.close(outcome.end)?;

    let (rows, points) = (counted(outcome.rows, "row"), counted(points, "fixed point"));
    let (first, by) =
        (if outcome.is_complete() { "" } else { "first " }, credit(outcome.algorithm, session));
    let exit = session.conclude_rows(
        outcome,
        &format!("{first}{rows} with {points}; {}{by}", of_points(outcome.level)),
    );
    if outcome.is_complete() && outcome.rows == 0 {
        why.answer(model, session)?;
    }
    Ok(exit)
}
