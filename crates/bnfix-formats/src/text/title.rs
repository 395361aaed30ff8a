//! Titles above the rules. Skipping a line must never lose a rule with a typing error in it.

use rustc_hash::FxHashSet;

use super::names::is_name_char;
use super::rows::{Row, is_separator};
use super::rules::Rules;
use crate::Note;
use crate::error::{Fault, Parsed, shown};
use crate::syntax::constant;

/// Without a header to end it, a title is at most this many rows.
pub(super) const MOST_ROWS: usize = 5;

/// How many of the first rows are prose: of no format's shape, and not like a formula.
pub(super) fn prose_rows(rows: &[Row<'_>], is_rule: impl Fn(Row<'_>) -> bool) -> usize {
    let prose = |row: &&Row<'_>| {
        let operator = |word: &str| matches!(word, "AND" | "OR" | "NOT");
        // No slip in a rule leaves three bare words and no separator, as in `Rules for A & B`.
        let head = row.text.split(['&', '!']).next().unwrap_or_default();
        let sentence = head.split_whitespace().count() >= 3 && !row.text.contains(is_separator);
        !is_rule(**row)
            && (sentence || !row.text.contains(['&', '!']))
            && !row.text.contains(['|', '~', '=', '$', '*', '^', '>'])
            && !row.text.split([' ', '(']).any(operator)
    };
    let count = rows.iter().take(MOST_ROWS + 1).take_while(prose).count();
    if count > MOST_ROWS || count == rows.len() { 0 } else { count }
}

/// Once the model is read, notes that `title` was skipped, unless it seems to belong to the model.
pub(super) fn skip<'a>(rules: &mut Rules<'a>, title: &[Row<'a>]) -> Parsed<'a, ()> {
    let heads: FxHashSet<&str> = title.iter().filter_map(|row| Some(row.split()?.0)).collect();
    let in_model = |word: &str| {
        rules.builder.find(word).is_some()
            || heads.contains(word)
            || ["and", "or", "not"].iter().any(|operator| word.eq_ignore_ascii_case(operator))
    };
    for row in title {
        let cells = row.text.split_once(is_separator);
        let (head, body) = cells.or_else(|| row.text.split_once(' ')).unwrap_or((row.text, ""));
        let mut words = body.split(|c| !is_name_char(c)).filter(|word| !word.is_empty()).peekable();
        let truth = |word| constant(word).is_some() && (cells.is_some() || in_model(head));
        let suspect = match words.peek() {
            Some(_) => words.all(|word| in_model(word) || truth(word)),
            None => rules.builder.find(head).is_some_and(|var| !rules.has_rule(var)),
        };
        let formula = cells.is_some()
            && head.trim().chars().all(is_name_char)
            && body.contains(['&', '|', '!', '~']);
        if suspect || formula {
            let why = "this is neither clearly a title nor a rule in its place; mend it, or put `#` before it";
            return Err(Fault::invalid(row.text, why));
        }
    }
    rules
        .notes
        .extend(Note::listing("skipped as a title", title.iter().map(|row| shown(row.text))));
    Ok(())
}
