//! Tables with the names across the top, and perhaps columns that only label the rows.

use rustc_hash::FxHashSet;

use super::cells::{Cells, Layout, Line};
use super::sheet::{EXTRA, Sheet, Value, value};
use crate::Note;
use crate::error::{Parsed, shown};

/// What people call a column of row labels, in lower case and without punctuation.
const LABEL_HEADINGS: [&str; 7] =
    ["index", "id", "row", "state", "fixedpoint", "steadystate", "attractor"];

pub(super) fn read<'a>(
    sheet: &mut Sheet<'_>,
    layout: Layout,
    header: Line<'a>,
    rows: impl Iterator<Item = Line<'a>> + Clone,
) -> Parsed<'a, ()> {
    let cells = |line: Line<'a>| Cells::new(line.text, layout.separator);
    let (mut headings, mut labels, mut noted) = (Vec::new(), Vec::new(), Vec::new());
    // The table of MaBoSS starts so, whatever its nodes are called.
    let of_maboss = cells(header).take(3).eq(["FP", "Proba", "State"])
        && cells(header).count() >= sheet.width() + 3;
    for (at, heading) in layout.headings(sheet, header.text).enumerate() {
        let word = heading.name.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase();
        let unnamed = word.is_empty() || heading.name.starts_with("Unnamed: ");
        let is_label = of_maboss && at < 3
            || sheet.find(&heading.name).is_none()
                && (unnamed
                    || LABEL_HEADINGS.contains(&word.as_str())
                    || at == 0 && are_labels(rows.clone().filter_map(|line| cells(line).next())));
        noted.extend((is_label && !unnamed).then(|| shown(&heading.name)));
        labels.push(is_label);
        headings.extend((!is_label).then_some(heading));
    }
    let mut columns = sheet.columns(header.text, &headings)?;

    // R and printed data frames put no heading over the labels.
    let last = layout.separator != b' '
        && header.text.trim_end_matches(' ').ends_with(char::from(layout.separator));
    let (at, mut seen) = (if last { labels.len() } else { 0 }, FxHashSet::default());
    let labelled =
        |line| cells(line).count() == labels.len() + 1 && seen.insert(cells(line).nth(at));
    if labels.len() == columns.len() && rows.clone().all(labelled) && !seen.is_empty() {
        labels.insert(at, true);
        noted.push(format!("column {}, which has no heading", at + 1));
    }
    sheet.list.notes.extend(Note::listing("read as row labels", noted));
    if layout.separator != b' ' {
        // Passed over by position, an extra cell may be empty even at the end of its row.
        let headed = labels.iter_mut().filter(|is_label| !**is_label);
        headed.zip(&columns).for_each(|(skipped, &column)| *skipped = column == EXTRA);
        columns.retain(|&column| column != EXTRA);
    }
    read_rows(sheet, layout.separator, &labels, &columns, rows)
}

/// Whether the cells are distinct, and could not be the values of a Boolean variable.
fn are_labels<'a>(mut cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    let mut seen = FxHashSet::default();
    cells.clone().any(|cell| matches!(value(cell), None | Some(Value::Level(2..))))
        && cells.all(|cell| seen.insert(cell))
}

/// Reads a state from each row, passing over the cells for which `labels` is true.
pub(super) fn read_rows<'a>(
    sheet: &mut Sheet<'_>,
    separator: u8,
    labels: &[bool],
    columns: &[usize],
    rows: impl Iterator<Item = Line<'a>>,
) -> Parsed<'a, ()> {
    let mut cells = Vec::new();
    for line in rows {
        let mut labels = labels.iter();
        cells.clear();
        cells.extend(Cells::new(line.text, separator).filter(|_| labels.next() != Some(&true)));
        sheet.push(line.text, line.number, columns, &cells)?;
    }
    Ok(())
}
