//! The lines of a text model, without comments and without what a spreadsheet puts around them.

use super::names::is_name_char;
use crate::error::{Fault, Parsed};
use crate::limits;

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub(super) text: &'a str,
    /// Whether a comment was cut off, and with it perhaps a closing quote.
    commented: bool,
}

/// The rows that hold anything.
pub(super) fn rows(text: &str) -> Parsed<'_, Vec<Row<'_>>> {
    // DOS editors end a file with Ctrl-Z.
    let mut rest = text.trim_end_matches('\u{1a}');
    let mut rows = Vec::new();
    while !rest.is_empty() {
        let bytes = rest.as_bytes();
        let end = memchr::memchr3(b'\n', b'\r', b'#', bytes).unwrap_or(bytes.len());
        let commented = bytes.get(end) == Some(&b'#');
        if commented && is_sheet_error(&rest[end..]) {
            let why = "a spreadsheet's error stands in this cell; restore what it held";
            return Err(Fault::invalid(&rest[end..], why));
        }
        let comment =
            if commented { memchr::memchr2(b'\n', b'\r', &bytes[end..]) } else { Some(0) };
        let row = Row { text: trim_cells(&rest[..end]), commented }.unwrapped();
        let hint = rows.is_empty() && row.text.eq_ignore_ascii_case("sep=");
        if !row.text.is_empty() && !row.text.starts_with("//") && !hint {
            if rows.len() >= limits::OPERATIONS {
                return Err(Fault::limit(row.text, limits::OPERATIONS, "lines"));
            }
            rows.push(row);
        }
        rest = comment.and_then(|len| rest.get(end + len + 1..)).unwrap_or("");
    }
    Ok(rows)
}

/// Whether `text` starts with what a spreadsheet puts in a cell that it cannot compute.
pub(crate) fn is_sheet_error(text: &str) -> bool {
    const ERRORS: [&str; 7] = ["#N/A", "#NAME?", "#REF!", "#VALUE!", "#NUM!", "#NULL!", "#DIV/0!"];
    ERRORS.iter().any(|error| text.starts_with(error))
}

pub(super) fn is_separator(c: char) -> bool {
    matches!(c, ',' | ';' | '\t')
}

/// The first quote that is not doubled.
pub(crate) fn closing_quote(text: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + text[from..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some(at);
        }
        from = at + 2;
    }
}

/// Drops the blanks and the empty cells at both ends.
pub(super) fn trim_cells(mut text: &str) -> &str {
    loop {
        text = text.trim_matches(|c: char| is_separator(c) || c.is_ascii_whitespace());
        let head =
            || text.strip_prefix("\"\"").filter(|t| t.is_empty() || t.starts_with(is_separator));
        let tail = || text.strip_suffix("\"\"").filter(|t| t.ends_with(is_separator));
        match head().or_else(tail) {
            Some(shorter) => text = shorter,
            None => return text,
        }
    }
}

impl<'a> Row<'a> {
    /// A line that sat in a single cell loses its quotes.
    fn unwrapped(self) -> Self {
        match self.text.starts_with('"').then(|| self.quoted(self.text)) {
            Some(Ok((inside, ""))) => Self { text: trim_cells(inside), ..self },
            _ => self,
        }
    }

    /// Splits `text`, which starts with a quote, into that cell's content and what follows.
    pub(super) fn quoted(self, text: &'a str) -> Parsed<'a, (&'a str, &'a str)> {
        match text[1..].split_once('"') {
            Some((inside, rest)) => Ok((inside.trim_ascii(), rest)),
            None if self.commented => Ok((text[1..].trim_ascii(), "")),
            None => Err(Fault::invalid(text, "this quote is not closed on its line")),
        }
    }

    /// Whether the first of several cells is a plain name.
    pub(super) fn starts_with_name(self) -> bool {
        self.split().is_some_and(|(name, ..)| !name.is_empty() && name.chars().all(is_name_char))
    }

    /// The first cell, the separator, and the rest. Tabs beside a comma are mere blanks.
    pub(super) fn split(self) -> Option<(&'a str, char, &'a str)> {
        let (first, after) = match self.text.starts_with('"') {
            true => self.quoted(self.text).ok()?,
            false => self.text.split_at(self.text.bytes().position(|b| is_separator(b.into()))?),
        };
        let rest = after.trim_ascii_start();
        match rest.chars().next()? {
            separator @ (',' | ';') => {
                Some((first.trim_ascii(), separator, rest[1..].trim_ascii_start()))
            }
            _ if after.starts_with('\t') => Some((first.trim_ascii(), '\t', rest)),
            _ => None,
        }
    }
}
