//! BoolNet's `name, rule`, and the same table as spreadsheets save it.

use bnfix_network::{Cones, Expr, Node};

use super::header::{Table, is_header, is_plural, is_swapped_header};
use super::names::is_name_char;
use super::rows::{Row, is_separator, trim_cells};
use super::rules::Rules;
use super::{edges, title, wide};
use crate::Note;
use crate::error::{Fault, Parsed, shown};

/// The cells of one rule.
#[derive(Default)]
struct Line<'a> {
    name: &'a str,
    /// The text from the rule on.
    rule: &'a str,
    /// Whatever is already known to follow the rule.
    rest: &'a str,
    /// A last cell between 0 and 1, which is a probability if the target has other rules.
    score: Option<&'a str>,
}

pub(super) fn read<'a>(rules: &mut Rules<'a>, rows: &[Row<'a>]) -> Parsed<'a, ()> {
    let table = Table::new(rows);
    let comma_name = || (!table.is_annotated()).then(|| wide::comma_name(rows)).flatten();
    read_table(rules, &table, rows).map_err(|fault| comma_name().unwrap_or(fault))?;
    if !rows.iter().take(title::MOST_ROWS + 1).any(|&row| is_header(row) && is_plural(row)) {
        rules.notes.extend(edges::doubt(rules.builder.network(), rules.ruled()));
    }
    Ok(())
}

fn read_table<'a>(
    rules: &mut Rules<'a>,
    table: &Table<'_, 'a>,
    rows: &[Row<'a>],
) -> Parsed<'a, ()> {
    let &Table { title, header, inferred, body } = table;
    if let (None, Some(&first)) = (header, body.first())
        && first.split().is_some_and(|(name, ..)| name.contains(' ') && wide::is_declarable(name))
        && !wide::is_rule(first, rows)
    {
        let why = "this may be a title, or the rule of a name with a blank; put `#` before it, or `targets, factors` above it";
        return Err(Fault::invalid(first.text, why));
    }
    let semicolons = rules.text.contains(';') && wide::has_semicolon_names(header, body);
    let (swapped, annotated) = (header.is_some_and(is_swapped_header), table.is_annotated());
    let mut lines: Vec<Line<'a>> = Vec::with_capacity(body.len());
    // Files that were joined repeat their header.
    let repeated = |row: &&Row<'_>| {
        let is_own = header.is_some_and(|own| own.text == row.text);
        inferred && is_own || is_header(**row) && (is_plural(**row) || is_own)
    };
    for &row in body.iter().filter(|row| !repeated(row)) {
        if inferred && annotated && !semicolons && !table.is_aligned(row) {
            let why = "expected a name and then its rule, separated as in the header";
            return Err(Fault::invalid(row.text, why));
        }
        let line =
            if swapped { split_swapped(row)? } else { split_rule(row, annotated, semicolons)? };
        if let Err(fault) = rules.declare(line.name) {
            let earlier = lines.iter().find(|earlier| earlier.name == line.name);
            let score = earlier.and_then(|earlier| earlier.score.or(line.score));
            return Err(score.map_or(fault, |score| probabilistic(line.name, score)));
        }
        lines.push(line);
    }
    let mut skipped = None;
    for (index, line) in lines.iter().enumerate() {
        let rest = [rules.define_cell(index, line.rule)?, line.rest].map(trim_cells);
        let cell = rest.into_iter().find(|cell| !cell.is_empty());
        if let Some(cell) = cell.filter(|_| !annotated) {
            let why =
                "unexpected cell after the rule; join it with `&` or `|`, or put `#` before it";
            return Err(Fault::invalid(cell, why));
        }
        skipped = skipped.or(cell.filter(|_| inferred)).or(line.score);
    }
    if let Some(cell) = skipped.filter(|_| inferred || header.is_none())
        && let Some(lack) = what_rules_lack(rules)
    {
        let why = format!(
            "{lack}, so the first two columns may not hold the rules; if they do, head them `targets, factors`"
        );
        return Err(Fault::invalid(cell, why));
    }
    let scored = lines.iter().filter(|line| line.score.is_some()).map(|line| shown(line.name));
    let what = "the number after the only rule of a target is no probability, and was skipped";
    rules.notes.extend(table.note().into_iter().chain(Note::listing(what, scored)));
    title::skip(rules, title)
}

/// Other columns can be read as rules too: edges and descriptions have no operator, and nothing
/// refers to a column of ids or scores.
fn what_rules_lack(rules: &Rules<'_>) -> Option<&'static str> {
    let network = rules.builder.network();
    let roots = || network.variables().take(rules.ruled()).map(|var| network.rule(var));
    let (mut operator, mut target) =
        (roots().any(|rule| rule.is_negated() && rule != Expr::FALSE), false);
    for &id in Cones::new(network).nodes(roots()) {
        match network.node(id) {
            Node::True => {}
            Node::Var(var) => target |= rules.has_rule(var),
            Node::And(_) => operator = true,
        }
    }
    match (operator, target) {
        (false, _) => Some("no rule has an operator"),
        (_, false) => Some("no rule uses a name of the first column"),
        _ => None,
    }
}

fn probabilistic<'a>(name: &str, at: &'a str) -> Fault<'a> {
    let why = format!(
        "{} has a probabilistic rule, so fixed points are not defined; keep one rule for each target",
        shown(name)
    );
    Fault::unsupported(at, why)
}

/// With `semicolons`, those are part of names.
fn split_rule(row: Row<'_>, annotated: bool, semicolons: bool) -> Parsed<'_, Line<'_>> {
    let whole = semicolons.then(|| wide::semicolon_name(row)).flatten();
    let Some((name, separator, rest)) =
        whole.map(|(name, rest)| (name, ',', rest)).or_else(|| row.split())
    else {
        let why = "expected `name, rule`; a free input is written `name, name`, and a rule stays on one line";
        return Err(Fault::invalid(row.text, why));
    };
    let (rest, score) =
        if annotated { (rest, None) } else { split_score(rest, separator, semicolons)? };
    let (rule, after) = match separator {
        _ if rest.starts_with('"') => row.quoted(rest)?,
        '\t' if annotated => rest.split_once('\t').unwrap_or((rest, "")),
        _ => (rest, ""),
    };
    Ok(Line { name, rule, rest: after, score })
}

fn split_swapped(row: Row<'_>) -> Parsed<'_, Line<'_>> {
    let malformed = || Fault::invalid(row.text, "expected `rule, name`, as in the header");
    let (rule, name) = row.text.rsplit_once(is_separator).ok_or_else(malformed)?;
    let [name, rule] = [name, rule].map(|cell| cell.trim_matches([' ', '"']));
    Ok(Line { name, rule, ..Line::default() })
}

/// Drops a last cell that is a number from 0 to 1, and returns that too unless it is 1.
fn split_score(cells: &str, separator: char, semicolons: bool) -> Parsed<'_, (&str, Option<&str>)> {
    let mut before = cells.trim_end_matches(|c: char| c.is_ascii_digit() || " \".eE-".contains(c));
    // Beside another separator, the comma of `0,5` is a decimal one.
    if separator != ','
        && let Some(start) = before.strip_suffix("0,").or_else(|| before.strip_suffix("1,"))
        && start.trim_end_matches([' ', '"']).ends_with(separator)
    {
        before = start.trim_end_matches([' ', '"']);
    }
    let number = cells[before.len()..].trim_matches([' ', '"']);
    let Some(rule) = before.strip_suffix(|c| is_separator(c) && !(semicolons && c == ';')) else {
        return Ok((cells, None));
    };
    match number.replace(',', ".").parse::<f64>() {
        Ok(1.0) => Ok((rule, None)),
        Ok(value) if rule.matches('(').count() == rule.matches(')').count() => {
            // `IL1,2` is a name.
            let word = &cells[rule.trim_end_matches(is_name_char).len()..];
            let glued = word
                .split_once(',')
                .filter(|(_, digits)| digits.parse::<u32>().is_ok_and(|n| n > 1));
            if value > 1.0 && glued.is_some_and(|(stem, _)| stem.contains(char::is_alphabetic)) {
                return Err(wide::comma_fault(word));
            }
            Ok(if (0.0..1.0).contains(&value) { (rule, Some(number)) } else { (cells, None) })
        }
        _ => Ok((cells, None)),
    }
}
