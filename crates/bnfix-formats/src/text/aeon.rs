//! AEON's regulations, `a -> b`, and update functions, `$b: rule`.

use bnfix_network::Sign;

use super::names::is_name_char;
use super::rows::Row;
use super::rules::Rules;
use super::title;
use crate::DeclaredArc;
use crate::error::{Fault, Parsed, shown};
use crate::syntax::tables::OFFER;

struct Regulation<'a> {
    source: &'a str,
    target: &'a str,
    sign: Option<Sign>,
    optional: bool,
}

pub(super) fn is_statement(row: Row<'_>) -> bool {
    function(row).is_some() || regulation(row).is_some()
}

fn function(row: Row<'_>) -> Option<(&str, &str)> {
    let (name, rule) = row.text.strip_prefix('$')?.split_once(':')?;
    Some((name.trim_ascii(), rule))
}

fn regulation(row: Row<'_>) -> Option<Regulation<'_>> {
    let head = row.text.find(|c: char| !is_name_char(c) && !matches!(c, ' ' | '\t'))?;
    let (before, after) = row.text.split_at(head);
    let sign = match after.as_bytes()[0] {
        b'>' => Some(Sign::Positive),
        b'|' => Some(Sign::Negative),
        b'?' => None,
        _ => return None,
    };
    let optional = after[1..].starts_with('?');
    let source = before.strip_suffix('-')?.trim_ascii();
    let target = after[1 + usize::from(optional)..].trim_ascii();
    Some(Regulation { source, target, sign, optional })
}

pub(super) fn read<'a>(rules: &mut Rules<'a>, rows: &[Row<'a>]) -> Parsed<'a, ()> {
    read_with(rules, rows, |rules, _, name, arc| {
        if rules.has_rule(arc.target) {
            return Ok(());
        }
        let line = shown(&format!("${name}: ..."));
        let why = format!(
            "{} is regulated but its function is unknown; add a line {line}, {OFFER}",
            shown(name)
        );
        Err(Fault::unsupported(name, why))
    })
}

/// `notice` gets each regulation, with its line and the name of its target. By the last one, all
/// variables have been added, and no rule has been read.
pub(super) fn read_with<'a>(
    rules: &mut Rules<'a>,
    rows: &[Row<'a>],
    mut notice: impl FnMut(&Rules<'a>, &'a str, &'a str, DeclaredArc) -> Parsed<'a, ()>,
) -> Parsed<'a, ()> {
    let (title, body) = rows.split_at(title::prose_rows(rows, is_statement));
    let functions: Vec<_> = body.iter().filter_map(|&row| function(row)).collect();
    functions.iter().try_for_each(|&(name, _)| rules.declare(name))?;
    for &row in body.iter().filter(|&&row| function(row).is_none()) {
        let why = "expected a regulation such as `a -> b`, or a function such as `$b: a`";
        let Regulation { source, target: name, sign, optional } =
            regulation(row).ok_or_else(|| Fault::invalid(row.text, why))?;
        let arc = DeclaredArc {
            source: rules.mention(source)?,
            target: rules.mention(name)?,
            sign,
            optional,
        };
        notice(rules, row.text, name, arc)?;
        rules.declared.push(arc);
    }
    (0..).zip(functions).try_for_each(|(index, (_, rule))| rules.define(index, rule))?;
    title::skip(rules, title)
}
