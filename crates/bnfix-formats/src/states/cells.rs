//! The lines and cells of a table, as slices of its text so that errors can point at them.

use super::sheet::{Heading, Sheet, value};
use crate::text::{closing_quote, is_sheet_error};

/// A space stands for any run of blanks.
pub(super) const SEPARATORS: [u8; 4] = [b',', b'\t', b';', b' '];

/// The names start within this many lines, or columns.
pub(super) const TOP: usize = 8;

/// A place where the names of a table may be, and how many of the model's are there.
#[derive(Clone, Copy)]
pub(super) struct Guess {
    pub(super) separator: u8,
    /// Whether they are in column `at`, and not in that line.
    pub(super) is_down: bool,
    pub(super) at: usize,
    pub(super) names: usize,
}

/// Every such place, with the number that `count` gives it.
pub(super) fn guesses(count: impl Fn(Guess) -> usize) -> Vec<Guess> {
    let ways = SEPARATORS.into_iter().flat_map(|separator| [(separator, false), (separator, true)]);
    let places =
        |(separator, is_down)| (0..TOP).map(move |at| Guess { separator, is_down, at, names: 0 });
    ways.flat_map(places).map(|guess| Guess { names: count(guess), ..guess }).collect()
}

/// Bytes in a name of several words that is neither quoted nor separated.
const LONGEST_UNQUOTED: usize = 512;

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) number: usize,
    pub(super) text: &'a str,
}

/// Whether `line` starts with `#`, but not as in `#,a,b`, in `#1,0,0` or in a spreadsheet's `#N/A`.
fn is_comment(line: &str) -> bool {
    let Some(rest) = line.strip_prefix('#') else { return false };
    !rest.starts_with(|c: char| c.is_ascii_digit() || c == ',' || c == ';') && !is_sheet_error(line)
}

/// The lines that hold anything but a comment.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let mut rest = text.trim_end_matches('\u{1a}');
    let all = std::iter::from_fn(move || {
        let end = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
        let (line, after) = (!rest.is_empty()).then(|| rest.split_at(end))?;
        rest = after.strip_prefix("\r\n").or(after.get(1..)).unwrap_or(after);
        Some(line)
    });
    let blank = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"');
    (1..).zip(all).map(|(number, text)| Line { number, text }).filter(move |line| {
        let hint = line.number == 1 && line.text.len() == 5 && line.text.starts_with("sep=");
        !(hint || is_comment(line.text.trim_start()) || line.text.chars().all(blank))
    })
}

/// Those of the [`lines`] that start at the offset `start` or later.
pub(super) fn lines_from(text: &str, start: usize) -> impl Iterator<Item = Line<'_>> + Clone {
    lines(text).skip_while(move |line| line.text.as_ptr() < text[start..].as_ptr())
}

/// The cells of a line, without blanks and quotes around them, and without empty ones at the end.
#[derive(Clone)]
pub(super) struct Cells<'a> {
    rest: &'a str,
    separator: u8,
}

impl<'a> Cells<'a> {
    pub(super) fn new(line: &'a str, separator: u8) -> Self {
        let rest = line.trim_end_matches(|c: char| c.is_whitespace() || c == char::from(separator));
        Self { rest, separator }
    }

    /// The next cell as a name. Between blanks, that is the longest run of up to `words` words
    /// that names a species, since a table for people does not quote names.
    pub(super) fn heading(&mut self, sheet: &Sheet<'_>, words: usize) -> Option<Heading<'a>> {
        if self.separator == b' ' && words > 1 {
            let rest = self.rest.trim_start();
            let near = &rest[..rest.floor_char_boundary(LONGEST_UNQUOTED)];
            let last = (near.len() == rest.len()).then_some(rest.len());
            let ends = near.match_indices([' ', '\t']).map(|(at, _)| at).chain(last).take(words);
            if let Some(end) = ends.filter(|&end| sheet.find(&rest[..end]).is_some()).last() {
                self.rest = &rest[end..];
                return Some(Heading { at: &rest[..end], name: rest[..end].into() });
            }
        }
        let quoted = self.rest.trim_start().starts_with('"');
        let at = self.next()?;
        Some(Heading { at, name: if quoted { at.replace("\"\"", "\"").into() } else { at.into() } })
    }
}

impl<'a> Iterator for Cells<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let separator = self.separator;
        let ends = |byte: u8| byte == separator || separator == b' ' && byte == b'\t';
        let rest = match separator {
            b'\t' => self.rest.trim_start_matches(' '),
            _ => self.rest.trim_ascii_start(),
        };
        if rest.is_empty() {
            return None;
        }
        let closed = rest.strip_prefix('"').and_then(closing_quote).map(|at| at + 1);
        let from = closed.unwrap_or(0);
        let end = rest.bytes().skip(from).position(ends).map_or(rest.len(), |at| from + at);
        self.rest = &rest[(end + 1).min(rest.len())..];
        let cell = rest[..end].trim();
        Some(closed.filter(|&at| at + 1 == cell.len()).map_or(cell, |at| &cell[1..at]))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) separator: u8,
    /// The most words in a name.
    pub(super) words: usize,
}

impl Layout {
    pub(super) fn headings<'a>(
        self,
        sheet: &Sheet<'_>,
        line: &'a str,
    ) -> impl Iterator<Item = Heading<'a>> {
        let mut cells = Cells::new(line, self.separator);
        std::iter::from_fn(move || cells.heading(sheet, self.words))
    }

    pub(super) fn names_in(self, sheet: &Sheet<'_>, line: &str) -> usize {
        self.headings(sheet, line).filter(|heading| sheet.find(&heading.name).is_some()).count()
    }

    /// Whether the line is a name, then nothing or a value.
    pub(super) fn is_named_row(self, sheet: &Sheet<'_>, line: &str) -> bool {
        let mut cells = Cells::new(line, self.separator);
        cells.heading(sheet, self.words).is_some_and(|heading| sheet.find(&heading.name).is_some())
            && cells.next().is_none_or(|cell| value(cell).is_some())
    }
}
