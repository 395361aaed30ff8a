//! Telling the title and the header of a table from its rules.

use rustc_hash::FxHashSet;

use super::names::{is_name_char, words};
use super::rows::{Row, is_separator};
use super::rules::Rules;
use super::{title, wide};
use crate::error::shown;
use crate::syntax::{constant, is_operator_word, polynomial};
use crate::{Format, Note};

/// Headings that are taken for such even where they would make a rule. The first one, or two, are
/// BoolNet's own.
const TARGET_HEADINGS: [&str; 8] =
    ["target", "node", "gene", "name", "variable", "species", "component", "protein"];
const RULE_HEADINGS: [&str; 8] =
    ["factor", "function", "rule", "expression", "formula", "logic", "equation", "update"];

/// Whether this is BoolNet's header, in any case and with any further columns.
pub(super) fn is_header(row: Row<'_>) -> bool {
    row.text.trim_start_matches(['"', ' ']).starts_with(['t', 'T']) && has_headings(row, 1, 2)
}

/// Whether this is BoolNet's header with its columns the other way round.
pub(super) fn is_swapped_header(row: Row<'_>) -> bool {
    let mut headings = cells(row.text);
    let mut next_is = |words: &[&str]| {
        headings.next().is_some_and(|cell| words.iter().any(|word| word.eq_ignore_ascii_case(cell)))
    };
    row.text.len() < 64
        && next_is(&["factors", "functions"])
        && next_is(&["targets"])
        && headings.next().is_none()
}

/// Whether the first two cells are what people usually call the targets and their rules.
pub(super) fn has_usual_headings(row: Row<'_>) -> bool {
    has_headings(row, TARGET_HEADINGS.len(), RULE_HEADINGS.len())
}

fn has_headings(row: Row<'_>, targets: usize, rules: usize) -> bool {
    let Some((first, _, rest)) = row.split() else { return false };
    let is = |cell: &str, headings: &[&str]| {
        let singular = cell.strip_suffix(['s', 'S']).unwrap_or(cell);
        headings.iter().any(|h| h.eq_ignore_ascii_case(singular) || h.eq_ignore_ascii_case(cell))
    };
    is(first, &TARGET_HEADINGS[..targets])
        && cells(rest).next().is_some_and(|second| is(second, &RULE_HEADINGS[..rules]))
}

pub(super) fn cells(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_separator)
        .map(|cell| cell.trim_matches([' ', '"']))
        .filter(|cell| !cell.is_empty())
}

pub(super) struct Table<'r, 'a> {
    pub(super) title: &'r [Row<'a>],
    pub(super) header: Option<Row<'a>>,
    /// Whether the header is known only by not being a rule, and so says nothing of the columns.
    pub(super) inferred: bool,
    pub(super) body: &'r [Row<'a>],
}

impl<'r, 'a> Table<'r, 'a> {
    pub(super) fn new(rows: &'r [Row<'a>]) -> Self {
        let headed = |at: usize, inferred| Self {
            title: &rows[..at],
            header: Some(rows[at]),
            inferred,
            body: &rows[at + 1..],
        };
        if let Some(at) = rows.iter().position(|&row| is_header(row))
            && (is_plural(rows[at]) || !names_come_back(rows[at], rows))
        {
            return headed(at, false);
        }
        if let Some(at) =
            rows.iter().take(title::MOST_ROWS + 1).position(|&row| is_swapped_header(row))
        {
            return headed(at, false);
        }
        let at = title::prose_rows(rows, |row| row.starts_with_name() || wide::is_rule(row, rows));
        let (title, body) = rows.split_at(at);
        if let [first, rest @ ..] = body
            && !rest.is_empty()
        {
            if has_usual_headings(*first) && !names_come_back(*first, rest) {
                return headed(at, false);
            } else if is_no_rule(*first)
                && stands_apart(*first, rest)
                && !wide::has_semicolon_names(None, body)
            {
                return headed(at, true);
            }
        }
        // A header whose first cell is no name passes for a title, and its columns would be lost.
        if let Some(last) = title.last()
            && cells(last.text).count() > 2
            && separator(*last) == separator(body[0])
            && is_no_rule(*last)
            && stands_apart(*last, body)
        {
            return headed(at - 1, true);
        }
        Self { title, header: None, inferred: false, body }
    }

    /// Whether the header names further columns, which hold anything but probabilities.
    pub(super) fn is_annotated(&self) -> bool {
        let extra = self.header.and_then(|header| cells(header.text).nth(2));
        extra.is_some_and(|heading| !heading.to_lowercase().starts_with("prob"))
    }

    /// Whether the second cell of `row` stands in the second column. Two tabs leave that empty.
    pub(super) fn is_aligned(&self, row: Row<'_>) -> bool {
        let after_name = row.text.trim_start_matches(|c| !is_separator(c));
        self.header.and_then(separator) == separator(row) && !after_name.starts_with("\t\t")
    }

    /// What the user should know about the top row.
    pub(super) fn note(&self) -> Option<Note> {
        let Some(header) = self.header else {
            let (&first, rest) = self.body.split_first()?;
            let (name, _, rule) = first.split()?;
            let is_odd = !rest.is_empty()
                && name != rule
                && is_heading(rule)
                && is_word(rule)
                && stands_apart(first, rest);
            let why = "was read as a rule, though no other rule has its names; if it is a header, put `#` before it";
            return is_odd.then(|| Note::new(format!("{} {why}", shown(first.text))));
        };
        let also = match header.text {
            "targets, factors" | "targets,factors" => return None,
            _ if self.is_annotated() => "; only its first two columns are used",
            _ if self.inferred => ", since it is no rule",
            _ => ", though some tools take it for a rule",
        };
        Some(Note::new(format!("{} was read as the header{also}", shown(header.text))))
    }
}

pub(super) fn is_plural(header: Row<'_>) -> bool {
    cells(header.text).take(2).all(|heading| heading.ends_with(['s', 'S']))
}

/// `Gene, Rule` and `target, factor` are headers, unless another row has one of the words as a name.
fn names_come_back(row: Row<'_>, rows: &[Row<'_>]) -> bool {
    let others = rows.iter().filter(|other| other.text != row.text);
    let words = others.flat_map(|other| other.text.split(|c| !is_name_char(c)));
    cells(row.text).take(2).any(|heading| words.clone().any(|word| word == heading))
}

/// Whether `row` can be no rule, and has no operator that would show it to be a mistyped one.
fn is_no_rule(row: Row<'_>) -> bool {
    let Some((name, _, rest)) = row.split() else { return false };
    let mut others = cells(rest);
    let Some(second) = others.next().filter(|&cell| cell != name && is_heading(cell)) else {
        return false;
    };
    if is_word(second) {
        return others.next().is_some_and(|third| third.starts_with(char::is_alphabetic));
    }
    let mut trial = Rules::new(row.text, Format::Bnet);
    let rule = rest.strip_prefix('"').and_then(|rest| rest.split('"').next()).unwrap_or(rest);
    trial.mention("target").and_then(|_| trial.define_cell(0, rule)).is_err()
}

/// Whether `cell` is mere words, and no constant, call or other formula.
fn is_heading(cell: &str) -> bool {
    cell.starts_with(char::is_alphabetic)
        && cell.chars().all(|c| is_name_char(c) || " ()[]:'".contains(c))
        && !cell.trim_start_matches(is_name_char).starts_with(['(', '['])
        && !words(cell).any(is_operator_word)
        && !polynomial::is_likely(cell)
        && constant(cell).is_none()
}

fn separator(row: Row<'_>) -> Option<char> {
    row.split().map(|(_, separator, _)| separator)
}

fn is_word(cell: &str) -> bool {
    cell.chars().all(is_name_char)
}

/// Whether no word in the first two cells of `row` is a name in those of `rules`.
fn stands_apart(row: Row<'_>, rules: &[Row<'_>]) -> bool {
    let is_name = |word: &&str| !is_operator_word(word) && constant(word).is_none();
    let own: FxHashSet<&str> = cells(row.text).take(2).flat_map(words).filter(is_name).collect();
    !rules.iter().filter(|rule| rule.text != row.text).any(|rule| {
        // The commas of a call do not end its cell.
        let is_cut = |cell: &str| cell.matches('(').count() > cell.matches(')').count();
        let count = if cells(rule.text).nth(1).is_some_and(is_cut) { usize::MAX } else { 2 };
        cells(rule.text).take(count).flat_map(words).any(|word| own.contains(word))
    })
}
