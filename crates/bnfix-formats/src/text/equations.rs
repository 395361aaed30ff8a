//! BooleanNet's `[rank:] name* = rule`, and plain `name = rule`.

use rustc_hash::FxHashMap;

use super::rows::Row;
use super::rules::Rules;
use super::{title, wide};
use crate::error::{Fault, Parsed, shown};
use crate::syntax::{Cursor, constant, is_operator_word};

pub(super) struct Equation<'a> {
    name: &'a str,
    pub(super) starred: bool,
    right: &'a str,
}

/// The rows of a Gitsbe model, which has BooleanNet's rules behind `equation:`, without that
/// prefix and without the lines on other things.
pub(super) fn strip_gitsbe(rows: &mut Vec<Row<'_>>) {
    const OTHERS: [&str; 5] = ["modelname:", "fitness:", "stablestate:", "trapspace:", "mapping:"];
    let is_other = |row: &Row<'_>| OTHERS.iter().any(|prefix| row.text.starts_with(prefix));
    let first = rows.iter().filter(|row| !is_other(row)).take(title::MOST_ROWS + 1);
    if first.clone().any(|row| row.text.starts_with("equation:") && row.text.contains("*=")) {
        rows.retain(|row| !is_other(row));
        for row in rows {
            row.text = row.text.strip_prefix("equation:").unwrap_or(row.text).trim_ascii_start();
        }
    }
}

pub(super) fn split(row: Row<'_>) -> Option<Equation<'_>> {
    split_plain(row).or_else(|| split_wide(row))
}

/// An equation whose name holds a blank or the like. `label: name` is not taken for one.
fn split_wide(row: Row<'_>) -> Option<Equation<'_>> {
    let (left, right) = row.text.split_once('=').filter(|(_, right)| !right.starts_with('>'))?;
    let unstarred = left.trim_ascii_end().strip_suffix('*');
    let name = unstarred.unwrap_or(left);
    let ranked = name.split_once(':').filter(|(rank, _)| rank.trim().parse::<u32>().is_ok());
    let name = ranked.map_or(name, |(_, name)| name).trim_ascii();
    let is_name =
        wide::is_declarable(name) && !name.contains(": ") && !name.split(' ').any(is_operator_word);
    is_name.then_some(Equation { name, starred: unstarred.is_some(), right })
}

pub(super) fn split_plain(row: Row<'_>) -> Option<Equation<'_>> {
    let mut cursor = Cursor::new(row.text);
    let mut name = cursor.name();
    if name.bytes().all(|byte| byte.is_ascii_digit()) && cursor.eat(":") {
        name = cursor.word();
    }
    let starred = cursor.eat("*");
    (!name.is_empty() && cursor.eat("=")).then(|| Equation { name, starred, right: cursor.rest() })
}

/// If `starred`, the lines without a star are initial values.
pub(super) fn read<'a>(rules: &mut Rules<'a>, rows: &[Row<'a>], starred: bool) -> Parsed<'a, ()> {
    let (title, body) = rows.split_at(title::prose_rows(rows, |row| split(row).is_some()));
    let equations = body.iter().map(|&row| split(row).ok_or_else(|| malformed(row, starred)));
    let equations = equations.collect::<Parsed<'a, Vec<_>>>()?;
    let is_rule = |equation: &&Equation<'_>| equation.starred || !starred;
    equations.iter().filter(is_rule).try_for_each(|equation| rules.declare(equation.name))?;
    equations.iter().filter(|own| !is_rule(own)).for_each(|own| rules.wide.declare(own.name));
    let (mut index, mut initial) = (0, FxHashMap::default());
    for equation in &equations {
        if is_rule(&equation) {
            rules.define(index, equation.right)?;
            index += 1;
        } else {
            initialise(rules, equation, &mut initial)?;
        }
    }
    // As in BooleanNet, the last value given holds. Variables are independent, so order is moot.
    for (var, value) in initial {
        if let Some(on) = value {
            let set = rules.builder.set_initial(var, u32::from(on));
            set.map_err(|error| Fault::invalid(None, error.to_string()))?;
        }
    }
    title::skip(rules, title)
}

fn malformed(row: Row<'_>, starred: bool) -> Fault<'_> {
    let why = match starred {
        true => {
            "expected `name* = rule` or `name = True`, on one line and with no space in the name"
        }
        false => {
            "expected `name = rule`, on one line and with no space in the name; only logical formulas are read, not truth tables or weights"
        }
    };
    Fault::invalid(row.text, why)
}

/// Whether a gene starts on, given `(concentration, decay, threshold)` for the piecewise-linear mode.
fn piecewise(triple: &str) -> Option<bool> {
    let numbers = triple.strip_prefix('(')?.strip_suffix(')')?.split(',');
    let numbers = numbers.map(|number| number.trim().parse().ok()).collect::<Option<Vec<f64>>>()?;
    let [concentration, decay, threshold] = numbers[..] else { return None };
    Some(concentration > threshold / decay)
}

/// Reads `a = b = True`.
fn initialise<'a>(
    rules: &mut Rules<'a>,
    equation: &Equation<'a>,
    initial: &mut FxHashMap<bnfix_network::VarId, Option<bool>>,
) -> Parsed<'a, ()> {
    let mut parts = equation.right.rsplit('=').map(str::trim_ascii);
    let word = parts.next().unwrap_or(equation.right);
    let value = constant(word).or_else(|| piecewise(word));
    if value.is_none() && !word.eq_ignore_ascii_case("random") {
        let why = format!(
            "an initial value is `True`, `False` or `Random`; if this is the rule of {}, put `*` before the `=`",
            shown(equation.name)
        );
        return Err(Fault::invalid(word, why));
    }
    for name in [equation.name].into_iter().chain(parts.rev()) {
        initial.insert(rules.mention(name)?, value);
    }
    Ok(())
}
