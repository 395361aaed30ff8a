//! The lines above a table of states.

use super::cells::{Line, lines};
use super::sheet::{Sheet, value};
use crate::Note;
use crate::error::{Fault, Parsed, offset_in, shown};

/// Lines of prose that may stand above JSON.
const MOST_LINES: usize = 5;

/// Skips a first line such as `There are 6 attractors.`, or any prose above what `is_json`, and
/// returns the offset of what follows.
pub(super) fn skip_lead(
    sheet: &mut Sheet<'_>,
    text: &str,
    is_json: impl Fn(&str) -> bool,
) -> usize {
    let start = |line: &Line<'_>| offset_in(text, line.text).unwrap_or(0);
    let top: Vec<_> = lines(text).take(MOST_LINES + 1).collect();
    let is_prose = |line: &Line<'_>| {
        let mut words = line.text.split([' ', '\t', ',', ';', '"']);
        line.text.trim_start().starts_with(char::is_alphabetic)
            && !line.text.contains(['{', '['])
            && words.all(|word| sheet.find_exact(word).is_none())
    };
    let prose = top.iter().take_while(|line| is_prose(line)).count();
    let (skipped, end) = match (top.get(prose), top.first()) {
        (Some(next), _) if is_json(&text[start(next)..]) => (prose, start(next)),
        (_, Some(first)) if prose > 0 && is_tally(first.text) => {
            (1, start(first) + first.text.len())
        }
        _ => (0, 0),
    };
    let skipped = top[..skipped].iter().map(|line| shown(line.text));
    sheet.list.notes.extend(Note::listing("skipped as a title", skipped));
    end
}

/// Whether the line says how many results there are.
fn is_tally(line: &str) -> bool {
    const RESULTS: [&str; 6] =
        ["attractor", "fixed point", "fixpoint", "fixed-point", "steady state", "stable state"];
    let line = line.trim_end_matches([',', ';', '\t']).to_lowercase();
    let is_number = |word: &str| word == "no" || word.parse::<u64>().is_ok();
    RESULTS.iter().any(|result| line.contains(result))
        && line.split(|c: char| !c.is_alphanumeric()).filter(|word| is_number(word)).count() == 1
        && !line.contains([',', ';', '\t'])
}

/// Notes that `title` was skipped, unless it may be a state with a slip in it.
pub(super) fn skip_title<'a>(sheet: &mut Sheet<'_>, title: &[Line<'a>]) -> Parsed<'a, ()> {
    let is_word = |word: &str| word.chars().nth(2).is_some() && value(word).is_none();
    let wordless = |line: &&Line<'_>| !line.text.split(|c: char| !c.is_alphabetic()).any(is_word);
    if let Some(line) = title.iter().find(wordless) {
        let why = "this is neither a title nor a state in its place; mend it, or put `#` before it";
        return Err(Fault::invalid(line.text, why));
    }
    let skipped = title.iter().map(|line| shown(line.text));
    sheet.list.notes.extend(Note::listing("skipped as a title", skipped));
    Ok(())
}
