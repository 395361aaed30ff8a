//! BoolNet's `name, rule`, and the same table as spreadsheets save it.

use super::names::is_name_char;
use super::rows::{Row, is_separator, trim_cells};
use super::rules::Rules;
use super::{edges, title, wide};
use crate::Note;
use crate::error::{Fault, Parsed, shown};

/// What people call the two columns. The first one, or two, are BoolNet's own.
const TARGET_HEADINGS: [&str; 8] =
    ["target", "node", "gene", "name", "variable", "species", "component", "protein"];
const RULE_HEADINGS: [&str; 8] =
    ["factor", "function", "rule", "expression", "formula", "logic", "equation", "update"];

pub(super) fn is_rule(row: Row<'_>) -> bool {
    row.split().is_some_and(|(name, ..)| !name.is_empty() && name.chars().all(is_name_char))
}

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

fn has_headings(row: Row<'_>, targets: usize, rules: usize) -> bool {
    let Some((first, _, rest)) = row.split() else { return false };
    let is = |cell: &str, headings: &[&str]| {
        let singular = cell.strip_suffix(['s', 'S']).unwrap_or(cell);
        headings.iter().any(|h| h.eq_ignore_ascii_case(singular) || h.eq_ignore_ascii_case(cell))
    };
    is(first, &TARGET_HEADINGS[..targets])
        && cells(rest).next().is_some_and(|second| is(second, &RULE_HEADINGS[..rules]))
}

fn cells(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_separator)
        .map(|cell| cell.trim_matches([' ', '"']))
        .filter(|cell| !cell.is_empty())
}

pub(super) fn read<'a>(rules: &mut Rules<'a>, rows: &[Row<'a>]) -> Parsed<'a, ()> {
    read_table(rules, rows).map_err(|fault| wide::comma_name(rows).unwrap_or(fault))?;
    if !rows.iter().take(title::MOST_ROWS + 1).any(|&row| is_header(row) && is_plural(row)) {
        rules.notes.extend(edges::doubt(rules.builder.network(), rules.ruled()));
    }
    Ok(())
}

fn read_table<'a>(rules: &mut Rules<'a>, rows: &[Row<'a>]) -> Parsed<'a, ()> {
    let (title, header, body) = split_top(rows);
    if let (None, Some(&first)) = (header, body.first())
        && first.split().is_some_and(|(name, ..)| name.contains(' ') && wide::is_declarable(name))
        && !wide::is_rule(first, rows)
    {
        let why = "this may be a title, or the rule of a name with a blank; put `#` before it, or `targets, factors` above it";
        return Err(Fault::invalid(first.text, why));
    }
    let semicolons = rules.text.contains(';') && wide::has_semicolon_names(header, body);
    let swapped = header.is_some_and(is_swapped_header);
    let extra = header.and_then(|header| cells(header.text).nth(2));
    let annotated = extra.is_some_and(|heading| !heading.to_lowercase().starts_with("prob"));
    let mut cells = Vec::with_capacity(body.len());
    // Files that were joined repeat their header.
    let repeated = |row: &&Row<'_>| {
        is_header(**row) && (is_plural(**row) || header.is_some_and(|own| own.text == row.text))
    };
    for &row in body.iter().filter(|row| !repeated(row)) {
        let (name, rule, rest) =
            if swapped { split_swapped(row)? } else { split_rule(row, annotated, semicolons)? };
        rules.declare(name)?;
        cells.push((rule, rest));
    }
    for (index, (rule, rest)) in cells.into_iter().enumerate() {
        let rest = [rules.define_cell(index, rule)?, rest].map(trim_cells);
        if let Some(cell) = rest.into_iter().find(|cell| !annotated && !cell.is_empty()) {
            let why =
                "unexpected cell after the rule; join it with `&` or `|`, or put `#` before it";
            return Err(Fault::invalid(cell, why));
        }
    }
    if let Some(header) =
        header.filter(|h| !matches!(h.text, "targets, factors" | "targets,factors"))
    {
        let also = if annotated {
            "; only its first two columns are used"
        } else {
            ", though some tools take it for a rule"
        };
        rules.notes.push(Note::new(format!("{} was read as the header{also}", shown(header.text))));
    }
    title::skip(rules, title)
}

/// The title, the header and the rules.
fn split_top<'r, 'a>(rows: &'r [Row<'a>]) -> (&'r [Row<'a>], Option<Row<'a>>, &'r [Row<'a>]) {
    if let Some(at) = rows.iter().position(|&row| is_header(row))
        && (is_plural(rows[at]) || !names_come_back(rows[at], rows))
    {
        return (&rows[..at], Some(rows[at]), &rows[at + 1..]);
    }
    if let Some(at) = rows.iter().take(title::MOST_ROWS + 1).position(|&row| is_swapped_header(row))
    {
        return (&rows[..at], Some(rows[at]), &rows[at + 1..]);
    }
    let (title, body) =
        rows.split_at(title::prose_rows(rows, |row| is_rule(row) || wide::is_rule(row, rows)));
    match body {
        [first, rest @ ..]
            if has_headings(*first, TARGET_HEADINGS.len(), RULE_HEADINGS.len())
                && !rest.is_empty()
                && !names_come_back(*first, rest) =>
        {
            (title, Some(*first), rest)
        }
        _ => (title, None, body),
    }
}

fn is_plural(header: Row<'_>) -> bool {
    cells(header.text).take(2).all(|heading| heading.ends_with(['s', 'S']))
}

/// `Gene, Rule` and `target, factor` are headers, unless another row has one of the words as a name.
fn names_come_back(row: Row<'_>, rows: &[Row<'_>]) -> bool {
    let others = rows.iter().filter(|other| other.text != row.text);
    let words = others.flat_map(|other| other.text.split(|c| !is_name_char(c)));
    cells(row.text).take(2).any(|heading| words.clone().any(|word| word == heading))
}

/// The name, the text from the rule on, and whatever is already known to follow the rule. With
/// `semicolons`, those are part of names.
fn split_rule(row: Row<'_>, annotated: bool, semicolons: bool) -> Parsed<'_, (&str, &str, &str)> {
    let whole = semicolons.then(|| wide::semicolon_name(row)).flatten();
    let Some((name, separator, rest)) =
        whole.map(|(name, rest)| (name, ',', rest)).or_else(|| row.split())
    else {
        let why = "expected `name, rule`; a free input is written `name, name`, and a rule stays on one line";
        return Err(Fault::invalid(row.text, why));
    };
    let rest = if annotated { rest } else { without_probability(name, rest, semicolons)? };
    let (rule, after) = match separator {
        _ if rest.starts_with('"') => row.quoted(rest)?,
        '\t' if annotated => rest.split_once('\t').unwrap_or((rest, "")),
        _ => (rest, ""),
    };
    Ok((name, rule, after))
}

fn split_swapped(row: Row<'_>) -> Parsed<'_, (&str, &str, &str)> {
    let malformed = || Fault::invalid(row.text, "expected `rule, name`, as in the header");
    let (rule, name) = row.text.rsplit_once(is_separator).ok_or_else(malformed)?;
    Ok((name.trim_matches([' ', '"']), rule.trim_matches([' ', '"']), ""))
}

/// Drops a last cell that gives the rule probability 1.
fn without_probability<'a>(name: &str, cells: &'a str, semicolons: bool) -> Parsed<'a, &'a str> {
    let before = cells.trim_end_matches(|c: char| c.is_ascii_digit() || " \".eE-".contains(c));
    let number = cells[before.len()..].trim_matches([' ', '"']);
    let Some(rule) = before.strip_suffix(|c| is_separator(c) && !(semicolons && c == ';')) else {
        return Ok(cells);
    };
    match number.parse::<f64>() {
        Ok(1.0) => Ok(rule),
        Ok(_) if rule.matches('(').count() == rule.matches(')').count() => {
            // `IL1,2` is a name, but the `0,5` of some spreadsheets is a probability.
            let word = &cells[rule.trim_end_matches(is_name_char).len()..];
            let glued = word
                .split_once(',')
                .filter(|(_, digits)| digits.parse::<u32>().is_ok_and(|n| n > 1));
            if glued.is_some_and(|(stem, _)| stem.contains(char::is_alphabetic)) {
                return Err(wide::comma_fault(word));
            }
            let why = format!(
                "{} has a probabilistic rule, so fixed points are not defined; keep one rule for each target",
                shown(name)
            );
            Err(Fault::unsupported(number, why))
        }
        _ => Ok(cells),
    }
}
