//! `--unknown`: what `count`, `list` and `sample` do with a model that has unknown functions.

use bnfix::wording::{of_points, of_unit};
use bnfix::{
    Algorithm, Error, Evidence, ListRequest, ModelFormat, OutputFormat, PartialModel, Unit, Writer,
};

use crate::cli::args::{ModelArgs, usage};
use crate::cli::{Destination, Exit, Session, credit, formats};

/// Reads and changes the model, and passes on the reader's notes.
pub fn load(args: &ModelArgs, session: &Session) -> Result<PartialModel, Error> {
    if args.changes.from.is_some_and(|format| format != ModelFormat::Aeon)
        || !args.changes.cfg.is_empty()
    {
        return Err(usage("--unknown takes an .aeon file"));
    }
    session.claims.borrow_mut().read(&args.path);
    let model = PartialModel::load(&args.path)?.with_changes(&args.changes.to_changes())?;
    model.reading_notes().iter().for_each(|note| session.note(note));
    Ok(model)
}

/// `bnfix list --unknown states`.
pub fn list(
    args: &ModelArgs,
    format: Option<OutputFormat>,
    limit: Option<u64>,
    session: &Session,
) -> Result<Exit, Error> {
    let model = load(args, session)?;
    let format = formats::choose(format, OutputFormat::POINTS, session);
    let mut out = Destination::open_stream(session)?;
    let (states, mut request) = (model.states(&session.options)?, ListRequest::default());
    request.limit = limit;
    let writer = Writer::new(&mut out, format).on_terminal(session.line_width(), None);
    let outcome = writer.list(&states, &request, Evidence::default(), &session.options)?.outcome;
    out.close(outcome.end)?;
    let by = credit([Algorithm::BucketElimination].into_iter().chain(outcome.algorithm), session);
    let (rows, checked) = (of_unit(outcome.rows, Unit::States), of_points(outcome.level));
    Ok(session.conclude_rows(outcome, &format!("{rows}; {checked}{by}")))
}
