//! States as lines of text: names across the top, names down the side, or no names.
//!
//! The layout and the separator are those under which the top of the file shows most of the
//! model's names.

use super::cells::{Cells, Layout, Line, SEPARATORS, lines_from};
use super::sheet::{Sheet, value};
use super::title::skip_title;
use super::{across, down};
use crate::error::Parsed;

/// The names start within this many lines.
pub(super) const TOP: usize = 8;
/// Words in a name that is neither quoted nor separated.
const MOST_WORDS: usize = 32;

/// Reads `text` from the offset `start` on.
pub(super) fn read<'a>(sheet: &mut Sheet<'_>, text: &'a str, start: usize) -> Parsed<'a, ()> {
    let words = sheet.network.species().iter().map(|species| species.name().split(' ').count());
    let words = words.max().unwrap_or(1).min(MOST_WORDS);
    let layouts = SEPARATORS.map(|separator| Layout { separator, words });
    let lines = lines_from(text, start);
    let top: Vec<Line<'a>> = lines.clone().take(TOP).collect();
    if matches!(top[..], [] | [Line { text: "NO RESULTS", .. }]) {
        return Ok(());
    }
    let (mut across, mut down) = ((0, 0, layouts[0]), (0, layouts[0]));
    for layout in layouts {
        for (at, line) in top.iter().enumerate() {
            let names = layout.names_in(sheet, line.text);
            if names > across.0 || names == across.0 && at < across.1 {
                across = (names, at, layout);
            }
        }
        if top.iter().any(|line| layout.is_named_row(sheet, line.text)) {
            let side = lines.clone().take(TOP + sheet.width());
            let names = side.filter(|line| layout.is_named_row(sheet, line.text)).count();
            down = if names > down.0 { (names, layout) } else { down };
        }
    }
    let (names, at, layout) = across;
    let beside = |line: &str| down.1.headings(sheet, line).nth(1).is_some();
    if down.0 > names || (down.0, names) == (1, 1) && beside(top[at].text) {
        down::read(sheet, down.1, lines)
    } else if names > 0 {
        skip_title(sheet, &top[..at])?;
        sheet.expect(lines.clone().skip(at + 1).map(|line| line.text))?;
        across::read(sheet, layout, top[at], lines.skip(at + 1))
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
