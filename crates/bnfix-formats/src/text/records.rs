//! The records of a CSV file whose columns count, as slices of its text so that errors can point
//! at them. Unlike a [`Row`](super::rows::Row), a record keeps its empty cells and any `#`.

use super::rows::closing_quote;
use crate::error::{Fault, Parsed};

/// Takes the next record from `rest`. A quoted cell may span lines, and keeps its doubled quotes.
pub(super) fn take<'a>(rest: &mut &'a str, separator: char) -> Parsed<'a, Vec<&'a str>> {
    let mut cells = Vec::new();
    loop {
        let text = rest.trim_start_matches(' ');
        let mut quoted = 0;
        if let Some(inside) = text.strip_prefix('"') {
            let unclosed = || Fault::invalid(text, "this quote is never closed");
            quoted = closing_quote(inside).ok_or_else(unclosed)? + 2;
        }
        let end = text[quoted..].find([separator, '\n', '\r']).map_or(text.len(), |at| quoted + at);
        let cell = text[..end].trim_ascii();
        if quoted > 0 && quoted == cell.len() {
            cells.push(cell[1..quoted - 1].trim_ascii());
        } else if cell.contains(['\n', '\r']) {
            // A stray quote would swallow the rows up to the next one.
            return Err(Fault::invalid(text, "this quote is not closed in its cell"));
        } else {
            cells.push(cell);
        }
        *rest = text.get(end + 1..).unwrap_or("");
        if !text[end..].starts_with(separator) {
            return Ok(cells);
        }
    }
}
