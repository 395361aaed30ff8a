//! The line-based formats.

mod aeon;
mod bnet;
mod cnet;
mod edges;
mod equations;
mod header;
mod mnet;
mod names;
mod partial;
mod reactions;
mod records;
mod rows;
mod rules;
mod short;
mod title;
mod transitions;
mod wide;

pub use partial::{PartialNetwork, Regulation};
use rows::Row;
pub(crate) use rows::{closing_quote, is_sheet_error};
use rules::Rules;
pub use rules::from_rules;

use crate::error::{Fault, Parsed};
use crate::{Format, Model};

/// Rows that vote on the format: enough to outweigh a title.
const VOTERS: usize = 16;

pub(crate) fn read(text: &str, format: Option<Format>) -> Parsed<'_, Model> {
    let mut rows = rows::rows(text)?;
    if matches!(format, None | Some(Format::BooleanNet)) {
        equations::strip_gitsbe(&mut rows);
    }
    if matches!(format, None | Some(Format::Bnet))
        && let Some(header) = transitions::find_header(&rows)
    {
        return transitions::read(text, &rows[..header], rows[header]);
    }
    let (is_guessed, format) = (format.is_none(), format.unwrap_or_else(|| detect(&rows)));
    if format == Format::Cnet {
        return cnet::read(text);
    }
    let doubt = if is_guessed { reactions::check(&rows)? } else { None };
    let other_kind = || edges::boolsim(&rows).or_else(|| edges::refusal(&rows));
    let mut model =
        read_rules(text, &rows, format).map_err(|fault| other_kind().unwrap_or(fault))?;
    model.notes.extend(doubt);
    Ok(model)
}

/// Reads an `.aeon` file that may have unknown functions.
pub(crate) fn read_partial(text: &str) -> Parsed<'_, PartialNetwork> {
    let rows = rows::rows(text)?;
    if !rows.is_empty() && detect(&rows) != Format::Aeon {
        return Err(Fault::unsupported(
            None,
            "this is no `.aeon` file, and only those can have unknown functions",
        ));
    }
    partial::read(text, &rows).map_err(|fault| edges::boolsim(&rows).unwrap_or(fault))
}

fn read_rules<'a>(text: &'a str, rows: &[Row<'a>], format: Format) -> Parsed<'a, Model> {
    Rules::build(text, format, |rules| {
        rules.names.reserve(rows.len().min(1 << 16));
        match format {
            Format::Aeon => aeon::read(rules, rows),
            Format::BooleanNet => equations::read(rules, rows, true),
            Format::Equations => equations::read(rules, rows, false),
            Format::Mnet => mnet::read(rules, rows),
            _ => bnet::read(rules, rows),
        }
    })
}

fn detect(rows: &[Row<'_>]) -> Format {
    let voters = &rows[..rows.len().min(VOTERS)];
    if voters.iter().any(|&row| header::is_header(row) || header::is_swapped_header(row)) {
        return Format::Bnet;
    } else if voters.iter().take(title::MOST_ROWS + 1).any(|row| cnet::is_size(row.text)) {
        return Format::Cnet;
    }
    let votes = |is: fn(Row<'_>) -> bool| voters.iter().filter(|&&row| is(row)).count();
    let aeon = votes(aeon::is_statement);
    let equations = votes(|row| equations::split_plain(row).is_some());
    let table = votes(|row| row.starts_with_name() && !aeon::is_statement(row));
    let starred = |&row: &Row<'_>| equations::split(row).is_some_and(|equation| equation.starred);
    let assigns = |row: &Row<'_>| row.text.matches(['=', '"', ',', ';']).next() == Some("=");
    if votes(mnet::is_assignment) >= aeon.max(equations).max(table).max(1) {
        Format::Mnet
    } else if aeon > equations && aeon >= table {
        Format::Aeon
    } else if table > equations || table == 0 && !voters.iter().any(assigns) {
        Format::Bnet
    } else if rows.iter().any(starred) {
        Format::BooleanNet
    } else {
        Format::Equations
    }
}
