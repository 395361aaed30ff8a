//! Names that hold a blank, a colon or a semicolon. Rules can use those that the file declares.

use rustc_hash::FxHashSet;

use super::names::{is_name_char, words};
use super::rows::Row;
use crate::error::{Fault, Parsed, shown};
use crate::syntax::{Cursor, constant, is_operator_word};

/// Bytes in such a name. Finding one takes a look-up for each of its words.
const LONGEST: usize = 512;

pub(super) fn is_wide_char(c: char) -> bool {
    is_name_char(c) || matches!(c, ' ' | ':' | ';')
}

/// Whether `name` may be declared, be it plain or not.
pub(super) fn is_declarable(name: &str) -> bool {
    name.starts_with(is_name_char) && name.len() <= LONGEST && name.chars().all(is_wide_char)
}

#[derive(Default)]
pub(super) struct WideNames<'a> {
    names: FxHashSet<&'a str>,
    longest: usize,
}

impl<'a> WideNames<'a> {
    /// Notes `name`, if it is such a name.
    pub(super) fn declare(&mut self, name: &'a str) {
        if name.bytes().any(|byte| matches!(byte, b' ' | b':' | b';')) && is_declarable(name) {
            self.names.insert(name);
            self.longest = self.longest.max(name.len());
        }
    }

    pub(super) fn contains(&self, name: &str) -> bool {
        self.longest > 0 && self.names.contains(name)
    }

    /// Takes the longest declared name that starts here, or else a plain one.
    #[inline]
    pub(super) fn take(&self, cursor: &mut Cursor<'a>) -> Parsed<'a, &'a str> {
        if self.longest == 0 { Ok(cursor.name()) } else { self.take_longest(cursor) }
    }

    fn take_longest(&self, cursor: &mut Cursor<'a>) -> Parsed<'a, &'a str> {
        let (rest, mut found) = (cursor.rest(), None);
        for (end, next) in rest.char_indices().chain([(rest.len(), '\n')]) {
            if !is_name_char(next) && self.contains(&rest[..end]) {
                found = Some(&rest[..end]);
            }
            if end >= self.longest || !is_wide_char(next) {
                break;
            }
        }
        let Some(name) = found else { return Ok(cursor.name()) };
        if self.is_formula(name) {
            let why = format!(
                "the name {} could also be a formula; join its words with `_`",
                shown(name)
            );
            return Err(Fault::invalid(name, why));
        }
        cursor.advance(name.len());
        Ok(name)
    }

    /// Whether `name` is operators between other names, as in `salt and pepper`.
    fn is_formula(&self, name: &str) -> bool {
        if !name.split(' ').any(is_operator_word) {
            return false;
        }
        let words: Vec<_> = name.split(' ').filter(|word| !word.is_empty()).collect();
        let mut operands = words.split(|word| is_operator_word(word)).map(|words| words.join(" "));
        operands.all(|operand| operand.chars().all(is_name_char) || self.contains(&operand))
    }
}

/// Whether the commas of `rows` end the names, so that a semicolon before one is part of a name.
pub(super) fn has_semicolon_names(header: Option<Row<'_>>, rows: &[Row<'_>]) -> bool {
    let mut split = rows.iter().filter_map(|&row| semicolon_name(row));
    match header.and_then(Row::split) {
        Some((_, separator, _)) => separator == ',' && split.next().is_some(),
        // In `a;b;1,0`, the comma is a decimal one.
        None => {
            split.any(|(_, rule)| !rule.starts_with(|c: char| c.is_ascii_digit()))
                && rows.iter().all(|row| row.text.contains(','))
        }
    }
}

/// The name and the rest of `a;b, rule`.
pub(super) fn semicolon_name(row: Row<'_>) -> Option<(&str, &str)> {
    let (name, rest) = row.text.split_once(',')?;
    (name.contains(';') && is_declarable(name)).then(|| (name.trim_ascii(), rest.trim_ascii()))
}

/// Whether `row`, which stands where a title could, is the rule of such a name. It is if another
/// rule uses the name, or if it is made of the words of other rules.
pub(super) fn is_rule(row: Row<'_>, rows: &[Row<'_>]) -> bool {
    let Some((name, _, rule)) = row.split().filter(|(name, ..)| is_declarable(name)) else {
        return false;
    };
    let others = || rows.iter().filter(|other| other.text.as_ptr() != row.text.as_ptr());
    let uses = |text: &str| text.split(|c| !is_wide_char(c)).any(|part| part.trim() == name);
    if uses(rule) || others().filter_map(|other| other.split()).any(|(.., rule)| uses(rule)) {
        return true;
    }
    let known: FxHashSet<&str> = others().flat_map(|other| words(other.text)).collect();
    (!name.contains(' ') || rule.contains(['&', '|', '!']))
        && words(rule).all(|word| known.contains(word) || constant(word).is_some())
}

/// The refusal of a name with a comma, if that seems to be why `rows` could not be read.
pub(super) fn comma_name<'a>(rows: &[Row<'a>]) -> Option<Fault<'a>> {
    const MOST_SUSPECTS: usize = 20;
    let suspect = |row: &Row<'a>| {
        let (end, _) = row.text.match_indices(',').nth(1)?;
        let (name, rule) = (&row.text[..end], &row.text[end + 1..]);
        let is_name = name.split(',').all(is_declarable);
        (is_name && rule.trim().parse::<f64>().is_err()).then_some((name, rule))
    };
    let is_used = |name| {
        rows.iter().any(|row| row.text.split_once(',').is_some_and(|(_, rule)| rule.contains(name)))
    };
    let mut suspects = rows.iter().filter_map(suspect).take(MOST_SUSPECTS);
    let (name, _) = suspects.find(|&(name, rule)| rule.starts_with(' ') || is_used(name))?;
    Some(comma_fault(name))
}

pub(super) fn comma_fault(name: &str) -> Fault<'_> {
    let why = format!("the name {} holds a comma, which ends a cell; rename it", shown(name));
    Fault::invalid(name, why)
}
