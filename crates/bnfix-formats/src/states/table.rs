//! States as lines of text: names across the top, names down the side, or no names.
//!
//! The layout and the separator are those under which the top of the file shows most of the
//! model's names.

use std::cmp::Reverse;

use super::cells::{Cells, Guess, Layout, Line, SEPARATORS, TOP, guesses, lines_from};
use super::sheet::{Sheet, value};
use super::title::skip_title;
use super::{across, down};
use crate::error::Parsed;

/// Words in a name that is neither quoted nor separated.
const MOST_WORDS: usize = 32;

/// Reads `text` from the offset `start` on.
pub(super) fn read<'a>(sheet: &mut Sheet<'_>, text: &'a str, start: usize) -> Parsed<'a, ()> {
    let words = sheet.network.species().iter().map(|species| species.name().split(' ').count());
    let words = words.max().unwrap_or(1).min(MOST_WORDS);
    let layout = |guess: Guess| Layout { separator: guess.separator, words };
    let lines = lines_from(text, start);
    let top: Vec<Line<'a>> = lines.clone().take(TOP).collect();
    if matches!(top[..], [] | [Line { text: "NO RESULTS", .. }]) {
        return Ok(());
    }
    let guesses = guesses(|guess| {
        let is_named = |line: &Line<'_>| layout(guess).is_named_row(sheet, line.text);
        match guess.is_down {
            false => top.get(guess.at).map_or(0, |line| layout(guess).names_in(sheet, line.text)),
            true if guess.at > 0 || !top.iter().any(is_named) => 0,
            true => lines.clone().take(TOP + sheet.width()).filter(is_named).count(),
        }
    });
    let [best @ Guess { names, at, .. }, side] = [false, true].map(|is_down| {
        let own = guesses.iter().filter(|guess| guess.is_down == is_down);
        *own.min_by_key(|guess| (Reverse(guess.names), guess.at)).expect("each way has guesses")
    });
    let beside = |line: &str| layout(side).headings(sheet, line).nth(1).is_some();
    if side.names > names || (side.names, names) == (1, 1) && beside(top[at].text) {
        down::read(sheet, layout(side), lines)
    } else if names > 0 {
        skip_title(sheet, &top[..at])?;
        sheet.expect(lines.clone().skip(at + 1).map(|line| line.text))?;
        across::read(sheet, layout(best), top[at], lines.skip(at + 1))
    } else {
        read_nameless(sheet, &top, lines)
    }
}

fn read_nameless<'a>(
    sheet: &mut Sheet<'_>,
    top: &[Line<'a>],
    lines: impl Iterator<Item = Line<'a>> + Clone,
) -> Parsed<'a, ()> {
    let separator_of = |line: &str| {
        let splits = |&separator: &u8| Cells::new(line, separator).nth(1).is_some();
        SEPARATORS.into_iter().find(splits).unwrap_or(b',')
    };
    let is_state = |line: &Line<'_>| {
        let packed =
            |cell: &str| cell.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'*' | b'-'));
        let mut cells = Cells::new(line.text, separator_of(line.text));
        cells.all(|cell| !cell.is_empty() && (packed(cell) || value(cell).is_some()))
    };
    let first = top.iter().position(is_state);
    // What stands over separate values, or has a word for each, is a header of unknown names.
    let header = top[first.unwrap_or(1).saturating_sub(1)].text;
    let layout = Layout { separator: separator_of(header), words: 1 };
    let headings: Vec<_> = layout.headings(sheet, header).filter(|h| !h.name.is_empty()).collect();
    let is_title = |at: usize| {
        let packed = Cells::new(top[at].text, separator_of(top[at].text)).nth(1).is_none();
        at == 0
            || packed
                && (headings.len() != sheet.width() || header.trim_end().ends_with([':', '.']))
    };
    let Some(first) = first.filter(|&at| is_title(at)) else {
        return sheet.columns(header, &headings).map(drop);
    };
    skip_title(sheet, &top[..first])?;
    sheet.expect(lines.clone().skip(first).map(|line| line.text))?;
    let columns = sheet.model_order();
    across::read_rows(sheet, separator_of(top[first].text), &[], &columns, lines.skip(first))
}
