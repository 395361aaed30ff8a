//! The lines above a table of states.

use super::cells::Line;
use super::sheet::{Sheet, value};
use crate::Note;
use crate::error::{Fault, Parsed, shown};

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
