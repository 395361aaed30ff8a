//! Attractors as BoolNet prints them: each drawn as a loop of states, or by its active genes.

use super::cells::{Layout, Line, lines, lines_from};
use super::sheet::{Heading, Sheet};
use super::title::skip_title;
use crate::error::{Fault, Parsed};

/// The first attractor starts within this many lines.
const TOP: usize = 20;
const ORDER: &str = "Genes are encoded in the following order:";

pub(super) fn starts(text: &str) -> bool {
    lines(text).take(TOP).any(|line| size(line.text).is_some())
}

/// The number of states, if `line` opens an attractor.
fn size(line: &str) -> Option<u64> {
    let (before, _) = line.trim_start().strip_prefix("Attractor ")?.split_once(" state(s)")?;
    before.rsplit(' ').next()?.parse().ok()
}

pub(super) fn read<'a>(sheet: &mut Sheet<'_>, text: &'a str, start: usize) -> Parsed<'a, ()> {
    let mut lines = lines_from(text, start).peekable();
    let within = |line: &Line<'_>| size(line.text).is_none();
    let title: Vec<_> = std::iter::from_fn(|| lines.next_if(within)).collect();
    skip_title(sheet, &title)?;
    while let Some(head) = lines.next() {
        let body = std::iter::from_fn(|| lines.next_if(within));
        if size(head.text) == Some(1) {
            fixed_point(sheet, head, body)?;
        } else {
            body.for_each(drop);
            sheet.list.cycles.push(format!("line {}", head.number));
        }
    }
    Ok(())
}

fn fixed_point<'a>(
    sheet: &mut Sheet<'_>,
    head: Line<'a>,
    body: impl Iterator<Item = Line<'a>>,
) -> Parsed<'a, ()> {
    let (mut columns, mut states) = (None, Vec::new());
    for line in body {
        let text = line.text.trim();
        if let Some(names) = text.strip_prefix(ORDER) {
            let layout = Layout { separator: b' ', words: 1 };
            let headings: Vec<_> = layout.headings(sheet, names).collect();
            columns = Some(sheet.columns(text, &headings)?);
        } else if !text.starts_with("Active genes") && text.contains(|c| !"|<>-V ".contains(c)) {
            states.push(Line { text, ..line });
        }
    }
    let [Line { text, number }] = states[..] else {
        let at = states.get(1).unwrap_or(&head).text;
        return Err(Fault::invalid(at, "expected one state in this attractor"));
    };
    if let Some(active) = text.strip_prefix("State 1:") {
        let names = active.split(',').map(str::trim).filter(|&name| name != "--");
        let headings: Vec<_> = names.map(|at| Heading { at, name: at.into() }).collect();
        return sheet.push_active(text, number, &headings);
    }
    let missing = || Fault::invalid(head.text, format!("this attractor lacks the line `{ORDER}`"));
    sheet.push(text, number, &columns.ok_or_else(missing)?, &[text.trim_end_matches([' ', '|'])])
}
