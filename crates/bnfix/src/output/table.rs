//! States as a table for people: a row for each state or, where the names would not fit across
//! the screen, pages with a column for each.

use bnfix_formats::escape;
use bnfix_network::Species;
use unicode_width::UnicodeWidthStr;

const ROWS_ON_A_SCREEN: usize = 32;

#[derive(Debug)]
pub(super) struct Table {
    names: Vec<String>,
    /// The digits of the highest level.
    digits: usize,
    /// The number of states on a page, if states are columns.
    page_len: Option<usize>,
    page: Vec<Vec<u32>>,
    shown: usize,
}

impl Table {
    pub(super) fn new(species: &[Species], line_width: Option<usize>) -> Self {
        let names: Vec<String> =
            species.iter().map(|s| escape::terminal(s.name()).into()).collect();
        let digits = species.iter().map(Species::max_level).max().unwrap_or(1).to_string().len();
        let across: usize = names.iter().map(|name| name.width().max(digits) + 1).sum();
        let widest = names.iter().map(|name| name.width()).max().unwrap_or(0);
        let page_len = line_width
            .filter(|&width| across > width + 1)
            .map(|width| (width.saturating_sub(widest + 1) / (digits.max(2) + 1)).clamp(4, 99));
        Self { names, digits, page_len, page: Vec::new(), shown: 0 }
    }

    pub(super) fn push(&mut self, levels: impl Iterator<Item = u32>, text: &mut Vec<u8>) {
        if self.page_len.is_some() {
            self.page.push(levels.collect());
            if Some(self.page.len()) == self.page_len {
                self.finish(text);
            }
            return;
        }
        if self.shown == 0 {
            self.push_across(self.names.iter(), text);
        }
        self.push_across(levels.map(|level| level.to_string()), text);
        self.shown += 1;
    }

    /// Writes the page in hand.
    pub(super) fn finish(&mut self, text: &mut Vec<u8>) {
        if self.page.is_empty() {
            return;
        }
        if self.shown > 0 {
            text.push(b'\n');
        }
        let numbers = self.shown + 1..=self.shown + self.page.len();
        let cell = self.digits.max(2).max(numbers.end().to_string().len()) + 1;
        let margin = self.names.iter().map(|name| name.width()).max().unwrap_or(0);
        let mut line = |name: &str, cells: &mut dyn Iterator<Item = usize>| {
            text.extend(name.bytes().chain(blanks(margin.saturating_sub(name.width()))));
            cells.for_each(|value| text.extend(format!("{value:cell$}").bytes()));
            text.push(b'\n');
        };
        line("#", &mut numbers.clone());
        for (index, name) in self.names.iter().enumerate() {
            line(name, &mut self.page.iter().map(|levels| levels[index] as usize));
        }
        self.shown = *numbers.end();
        self.page.clear();
    }

    fn push_across(&self, cells: impl Iterator<Item = impl AsRef<str>>, text: &mut Vec<u8>) {
        for (index, (name, cell)) in self.names.iter().zip(cells).enumerate() {
            let width = name.width().max(self.digits) + usize::from(index > 0);
            text.extend(blanks(width - cell.as_ref().width()).chain(cell.as_ref().bytes()));
        }
        text.push(b'\n');
    }
}

pub(super) fn blanks(count: usize) -> impl Iterator<Item = u8> {
    std::iter::repeat_n(b' ', count)
}

/// The number of states of `species` that make one screenful of a table.
pub fn screenful(species: &[Species], line_width: Option<usize>) -> u64 {
    Table::new(species, line_width).page_len.unwrap_or(ROWS_ON_A_SCREEN) as u64
}
