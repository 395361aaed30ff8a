//! `bnfix count` on several models.

use std::collections::BTreeSet;
use std::path::PathBuf;

use bnfix::wording::{counted, of_counts, shown};
use bnfix::{BatchRequest, BatchRow, End, Error, ErrorKind, Level, OutputFormat, Writer};

use crate::cli::args::usage;
use crate::cli::{Destination, Exit, Session, credit, formats};

pub fn run(
    paths: &[PathBuf],
    request: &BatchRequest,
    format: Option<OutputFormat>,
    session: &Session,
) -> Result<Exit, Error> {
    if paths.iter().filter(|&path| path == "-").count() > 1 {
        return Err(usage("standard input can be read only once"));
    }
    for path in paths {
        session.claims.borrow_mut().read_model(path, request.format, &request.cfg);
    }
    let format = format.unwrap_or(formats::usual(session.on_terminal()));
    let mut out = Destination::open_stream(session)?;
    let (mut faults, mut checks, mut algorithms) = (Vec::new(), Vec::new(), BTreeSet::new());
    Writer::new(&mut out, format).count_files(paths, request, &session.options, |row| {
        match &row.count {
            Ok(count) => {
                checks.push((count.level, count.shortfall));
                algorithms.extend(count.algorithm);
            }
            Err(error) => faults.push(error.kind()),
        }
        tell(row, session);
        matches!(row.count, Err(Error::Stopped)).then(|| session.cause(End::Stopped).to_owned())
    })?;
    let stopped = session.options.stop.is_due() && faults.contains(&ErrorKind::Stopped);
    out.close(if stopped { End::Stopped } else { End::Complete })?;

    let (models, done) = (counted(paths.len(), "model"), paths.len() - faults.len());
    let (level, shortfall) = checks.into_iter().min().unwrap_or((Level::None, None));
    let checked = format!("{}{}", of_counts(level), credit(algorithms, session));
    session.explain(shortfall);
    if faults.is_empty() {
        session.summary(&format!("{models} counted; {checked}"));
    } else {
        session.console.say(&format!("incomplete: {done} of {models} counted; {checked}"));
    }
    Ok(faults.into_iter().min())
}

/// Prints the row's notes, and its error in full.
fn tell(row: &BatchRow, session: &Session) {
    let name = shown(&row.path);
    row.notes.iter().for_each(|note| session.note(&format!("{name}: {note}")));
    match &row.count {
        Ok(_) | Err(Error::Stopped) => {}
        // A fault in reading names its file already.
        Err(error @ Error::Read(_)) => session.console.say(&format!("error: {error}")),
        Err(error) => session.console.say(&format!("error: {name}: {error}")),
    }
}
