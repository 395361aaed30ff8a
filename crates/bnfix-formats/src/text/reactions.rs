//! The reactions of CellNOpt and CellNetAnalyzer, such as `a+!b=c`. Their target is on the right,
//! so as equations they would be read backwards.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::is_name_char;
use super::rows::Row;
use super::title;
use crate::Note;
use crate::error::{Fault, Parsed};
use crate::syntax::constant;

struct Reaction<'a> {
    row: &'a str,
    sources: &'a str,
    target: &'a str,
    /// Whether it has CellNetAnalyzer's coefficient before the target, or its closing `|`.
    marked: bool,
}

/// Refuses `rows` if they are reactions, and gives a note if they could be either.
pub(super) fn check<'a>(rows: &[Row<'a>]) -> Parsed<'a, Option<Note>> {
    let body = &rows[title::prose_rows(rows, |row| row.text.contains('='))..];
    let Some(reactions) = body.iter().map(|&row| split(row)).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let targets: FxHashSet<&str> = reactions.iter().map(|reaction| reaction.target).collect();
    let mut earlier = FxHashMap::default();
    for &Reaction { row, sources, target, marked } in &reactions {
        // A `+` may be part of a name, as in `Ca2+` or a `Ca2+c` that stands on the right too.
        let glued = sources.trim_matches('+').contains('+') && !sources.contains(' ');
        let sum = sources.contains(" + ") || glued && !targets.contains(sources);
        let branches = earlier.insert(sources, target).is_some_and(|other| other != target);
        if marked || sum || branches || sources.is_empty() || sources.contains(['!', '&', '^']) {
            let why = "this seems to be a reaction of CellNOpt or CellNetAnalyzer, with its target on the right; export the model as SBML-qual, or give each target one line `target = rule`. If it is such a line, pass `--from equations`";
            return Err(Fault::unsupported(row, why));
        }
    }
    let why = "each target was taken from the left of `=`; if these are reactions, as in CellNOpt, swap the sides";
    Ok((!reactions.is_empty()).then(|| Note::new(why)))
}

/// None unless at most one name stands on the right.
fn split(row: Row<'_>) -> Option<Reaction<'_>> {
    let (equation, barred) =
        row.text.split_once('|').map_or((row.text, false), |(own, _)| (own, true));
    let (sources, right) = equation.rsplit_once('=')?;
    let (sources, right) = (sources.trim_ascii(), right.trim_ascii());
    // Before the `|` of CellNetAnalyzer come an id and the equation, as in `a=b 1 a = 1 b`.
    let counted = right.split_once([' ', '\t']).filter(|(count, _)| count.parse::<u8>().is_ok());
    let target = counted.map_or(right, |(_, target)| target.trim_ascii());
    let marked = barred && (counted.is_some() || target.is_empty());
    let is_source = |c| is_name_char(c) || " \t!&^".contains(c) || marked && c == '=';
    let fits = barred == marked
        && (marked || counted.is_none())
        && sources.chars().all(is_source)
        && target.chars().all(is_name_char)
        && constant(target).is_none();
    fits.then_some(Reaction { row: row.text, sources, target, marked })
}
