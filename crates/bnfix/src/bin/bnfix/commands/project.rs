//! `bnfix list --project`.

use std::io::Write;

use bnfix::{BigUint, End, Error, Model};
use serde_json::json;

use crate::args::{names, usage};
use crate::destination::Destination;
use crate::session::{Exit, Session};
use crate::wording::{counted, of_counts, only_first};
use crate::write::{Cell, Failure, Format, RecordWriter, json};

const SCREENFUL: u64 = 64;

pub fn run(
    model: &Model,
    lists: &[String],
    format: Option<Format>,
    limit: Option<u64>,
    session: &Session,
) -> Result<Exit, Error> {
    let onto = names(model, lists);
    let mut columns: Vec<&str> = model.select(&onto)?.iter().map(|one| one.name()).collect();
    let is_default = format.is_none() && limit.is_none() && session.on_terminal();
    let format = Format::choose(format, Format::POINTS, session);
    if columns.is_empty() {
        return Err(usage("--project needs at least one name"));
    } else if format == Format::Bits {
        return Err(usage("bits has no room for the count of a pattern; use csv"));
    }
    let mut count_column = "count".to_owned();
    while columns.contains(&count_column.as_str()) {
        count_column.push('_');
    }
    columns.push(&count_column);

    let mut writer =
        RecordWriter::new(Destination::open_stream(session)?, format, "patterns", &columns);
    let (mut failure, mut sum) = (Failure::default(), BigUint::ZERO);
    let limit = limit.or(is_default.then_some(SCREENFUL));
    let outcome = model.project(&onto, limit, &session.options, |levels, count| {
        sum += count;
        let levels = levels.iter().map(|&level| Cell::Number(level.into()));
        failure.watch(writer.stream(&levels.chain([Cell::Count(count)]).collect::<Vec<_>>()))
    })?;
    failure.check()?;
    let mut out = writer.finish(&[
        ("complete", json!(outcome.is_complete())),
        ("count", json!(outcome.is_complete().then(|| sum.to_string()))),
        json::verification(outcome.level),
        json::settings(model.settings()),
    ])?;
    if is_default && outcome.end == End::Limit {
        writeln!(out, "{}", only_first(SCREENFUL))?;
    }
    out.close(outcome.end)?;

    let (patterns, checked) = (counted(outcome.rows, "pattern"), of_counts(outcome.level));
    let line = match outcome.is_complete() {
        true => format!("{patterns} among {}; {checked}", counted(sum, "fixed point")),
        false => format!("first {patterns}; {checked}"),
    };
    Ok(session.conclude(outcome.end, &line))
}
