//! Tables with the names down the side.

use super::cells::{Cells, Layout, Line};
use super::sheet::{Sheet, value};
use super::title::skip_title;
use crate::error::Parsed;

/// Each state is a column. Once every name has come, another page of states may start.
pub(super) fn read<'a>(
    sheet: &mut Sheet<'_>,
    layout: Layout,
    lines: impl Iterator<Item = Line<'a>> + Clone,
) -> Parsed<'a, ()> {
    let above = lines.clone().take_while(|line| !layout.is_named_row(sheet, line.text));
    let mut above: Vec<_> = above.collect();
    let mut lines = lines.skip(above.len()).peekable();
    // The line over the names labels the states, unless it looks like a variable of its own.
    let stranger = above.pop().filter(|line| {
        let mut cells = Cells::new(line.text, layout.separator);
        let named = cells.next().is_some_and(|cell| !cell.is_empty() && value(cell).is_none());
        let counts = |from: u32| cells.clone().zip(from..).all(|(cell, n)| cell.parse() == Ok(n));
        named && !counts(0) && !counts(1) && cells.all(|cell| value(cell).is_some())
    });
    skip_title(sheet, &above)?;
    let (mut page, mut pages) = (Vec::from_iter(stranger), 0);
    while let Some(&first) = lines.peek() {
        let mut names = 0;
        while let Some(line) =
            lines.next_if(|line| names < sheet.width() || !layout.is_named_row(sheet, line.text))
        {
            names += usize::from(layout.is_named_row(sheet, line.text));
            page.push(line);
        }
        let mut rows: Vec<_> =
            page.iter().map(|line| Cells::new(line.text, layout.separator)).collect();
        let headings = rows.iter_mut().filter_map(|cells| cells.heading(sheet, layout.words));
        let columns = sheet.columns(first.text, &headings.collect::<Vec<_>>())?;
        rows.first().map_or(Ok(()), |cells| sheet.expect(cells.clone()))?;
        while rows.iter().any(|cells| cells.clone().next().is_some()) {
            let cell = |(cells, line): (&mut Cells<'a>, &Line<'a>)| {
                cells.next().unwrap_or(&line.text[line.text.len()..])
            };
            let cells: Vec<_> = rows.iter_mut().zip(&page).map(cell).collect();
            sheet.push(first.text, sheet.list.places.len() + 1, &columns, &cells)?;
        }
        page.clear();
        pages += 1;
    }
    sheet.list.unit = if pages == 1 { "column" } else { "state" };
    sheet.list.places.iter_mut().for_each(|place| *place += u32::from(pages == 1));
    Ok(())
}
