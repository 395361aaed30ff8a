//! `bnfix count` on several models.

use std::path::PathBuf;

use bnfix::{BatchRequest, BatchRow, End, Error, ErrorKind, Level};
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use crate::args::usage;
use crate::destination::Destination;
use crate::session::{Exit, Session};
use crate::wording::{counted, of_counts, shown};
use crate::write::{Cell, Failure, Format, RecordWriter};

pub fn run(
    paths: &[PathBuf],
    request: &BatchRequest,
    format: Option<Format>,
    session: &Session,
) -> Result<Exit, Error> {
    if paths.iter().filter(|&path| path == "-").count() > 1 {
        return Err(usage("standard input can be read only once"));
    }
    paths.iter().for_each(|path| session.claims.borrow_mut().read(path));
    let format = format.unwrap_or(Format::usual(session));
    let columns = ["model", "count", "verification", "error"];
    let mut writer =
        RecordWriter::new(Destination::open_stream(session)?, format, "models", &columns);
    writer.reserve(0, paths.iter().map(|path| shown(path).width()).max().unwrap_or(0));

    let (mut failure, mut faults, mut level) = (Failure::default(), Vec::new(), Level::Proved);
    bnfix::count_files(paths, request, &session.options, |row| {
        let name = row.path.to_string_lossy();
        let cause = tell(&row, session);
        let rest = match &row.count {
            Ok(count) => {
                level = level.min(count.level);
                [Cell::Count(&count.value), Cell::Level(count.level), Cell::Empty]
            }
            Err(error) => {
                faults.push(error.kind());
                [Cell::Unknown, Cell::Level(Level::None), Cell::Text(&cause)]
            }
        };
        writer.push(&[&[Cell::Text(&name)], &rest[..]].concat());
        // The counts of a table line up only if they are all known.
        failure.watch(if format == Format::Table { Ok(()) } else { writer.flush() })
    });
    failure.check()?;
    let stopped = session.options.stop.is_due() && faults.contains(&ErrorKind::Stopped);
    let out = writer.finish(&[("complete", json!(faults.is_empty()))])?;
    out.close(if stopped { End::Stopped } else { End::Complete })?;

    let (models, done) = (counted(paths.len(), "model"), paths.len() - faults.len());
    let checked = of_counts(if done == 0 { Level::None } else { level });
    if faults.is_empty() {
        session.summary(&format!("{models} counted; {checked}"));
    } else {
        session.console.say(&format!("incomplete: {done} of {models} counted; {checked}"));
    }
    Ok(faults.into_iter().min())
}

/// Prints the row's notes and its error in full, and returns the error in one line.
fn tell(row: &BatchRow, session: &Session) -> String {
    let name = shown(&row.path);
    row.notes.iter().for_each(|note| session.note(&format!("{name}: {note}")));
    let message = match &row.count {
        Ok(_) => return String::new(),
        Err(Error::Stopped) => return session.cause(End::Stopped).to_owned(),
        Err(error) => error.to_string(),
    };
    let place = if matches!(row.count, Err(Error::Read(_))) { "" } else { &format!("{name}: ") };
    session.console.say(&format!("error: {place}{message}"));
    message.lines().next().unwrap_or_default().to_owned()
}
