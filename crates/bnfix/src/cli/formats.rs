//! Which format the user asked for, or would want.

use bnfix::OutputFormat;
use clap::builder::TypedValueParser;

use crate::cli::args::choice;
use crate::cli::session::Session;

pub fn parser(allowed: &'static [OutputFormat]) -> impl TypedValueParser<Value = OutputFormat> {
    choice(allowed, OutputFormat::name)
}

/// The format that the user asked for, by `--format` or by the extension of `-o`.
pub fn asked(
    given: Option<OutputFormat>,
    allowed: &[OutputFormat],
    session: &Session,
) -> Option<OutputFormat> {
    given.or_else(|| {
        session.note_wrong_extension(&allowed.iter().map(|one| one.name()).collect::<Vec<_>>());
        OutputFormat::by_extension(session.output_path()?, allowed)
    })
}

/// A table for a person, and CSV for a program.
pub fn usual(for_person: bool) -> OutputFormat {
    if for_person { OutputFormat::Table } else { OutputFormat::Csv }
}

/// [`asked`], or else what is [`usual`] where the result goes.
pub fn choose(
    given: Option<OutputFormat>,
    allowed: &[OutputFormat],
    session: &Session,
) -> OutputFormat {
    asked(given, allowed, session).unwrap_or(usual(session.on_terminal()))
}

/// The last line of a table that was cut to a screenful.
pub fn only_first(shown: u64) -> String {
    format!("... only the first {shown} are shown; see all with --format table or -o FILE")
}
