//! Fixed points as rows of text. Listing spends most of its time here.

use std::io::{self, Write};

use bnfix_network::{Network, Species, StateRef, States};
use serde::Serialize;

use super::json;
use super::layout::{COMMAS, DIGITS, Layout, TABS, layout};
use crate::base::text::quoted;
use crate::base::{Error, OutputFormat};

/// Text is handed on in pieces of about this size, which stay in the processor's cache.
const PIECE: usize = 1 << 16;

/// Writes states with one column for each species. Every write ends with a whole row.
#[derive(Debug)]
pub(super) struct PointWriter<'a, W> {
    out: W,
    species: &'a [Species],
    format: OutputFormat,
    layout: Layout,
    /// The header, until something follows it.
    text: Vec<u8>,
    scratch: Vec<u8>,
    rows: u64,
}

impl<'a, W: Write> PointWriter<'a, W> {
    /// A writer for the states of `network`. A table keeps within `line_width` columns, if given.
    pub(super) fn new(
        out: W,
        network: &'a Network,
        format: OutputFormat,
        line_width: Option<usize>,
    ) -> Result<Self, Error> {
        let species = network.species();
        if format == OutputFormat::Bits {
            require_digits(species)?;
        }
        let packed = network.is_boolean() && !network.is_empty();
        let (header, layout) = layout(species, format, packed, line_width);
        let text = header.into_bytes();
        Ok(Self { out, species, format, layout, text, scratch: Vec::new(), rows: 0 })
    }

    pub(super) fn write(&mut self, points: &States) -> io::Result<()> {
        match self.layout {
            Layout::Bits => self.write_packed(points, |byte| DIGITS[byte as usize]),
            Layout::Separated(b',') => self.write_packed(points, |byte| COMMAS[byte as usize]),
            Layout::Separated(_) => self.write_packed(points, |byte| TABS[byte as usize]),
            _ => {
                for point in points.iter() {
                    self.push_row(point);
                    if self.text.len() >= PIECE {
                        self.hand_on()?;
                    }
                }
                self.hand_on()
            }
        }
    }

    /// Ends the output. JSON gets `members` after its rows; the other formats have no room for them.
    pub(super) fn finish(mut self, members: &impl Serialize) -> io::Result<W> {
        if let Layout::Table(table) = &mut self.layout {
            table.finish(&mut self.text);
        } else if self.format == OutputFormat::Json {
            self.text.extend(json::ending(self.rows, members).bytes());
        }
        self.hand_on()?;
        self.out.flush()?;
        Ok(self.out)
    }

    /// Spells eight variables at a time. A row's last word overshoots, and the next row covers that.
    fn write_packed<const N: usize>(
        &mut self,
        points: &States,
        spell: impl Fn(u8) -> [u8; N],
    ) -> io::Result<()> {
        self.hand_on()?;
        let row_len = if N == 8 { points.width() + 1 } else { 2 * points.width() };
        let (stride, rows) = (points.stride(), PIECE.div_ceil(row_len).min(points.len()).max(1));
        self.scratch.resize(self.scratch.len().max(rows * row_len + 8 * N), 0);
        for piece in points.words().chunks(rows * stride) {
            let mut end = 0;
            for row in piece.chunks_exact(stride) {
                let cells = self.scratch[end..].as_chunks_mut::<N>().0.as_chunks_mut::<8>().0;
                for (word, cells) in row.iter().zip(cells) {
                    *cells = word.to_le_bytes().map(&spell);
                }
                end += row_len;
                self.scratch[end - 1] = b'\n';
            }
            self.out.write_all(&self.scratch[..end])?;
        }
        self.rows += points.len() as u64;
        Ok(())
    }

    fn push_row(&mut self, point: StateRef<'_>) {
        let levels = self.species.iter().map(|species| species.level(point));
        if self.format == OutputFormat::Json {
            self.text.extend_from_slice(if self.rows == 0 { b"\n    " } else { b",\n    " });
        }
        match &mut self.layout {
            Layout::Table(table) => table.push(levels, &mut self.text),
            Layout::Stencil(row, places) => {
                let start = self.text.len();
                self.text.extend_from_slice(row);
                let row = &mut self.text[start..];
                if places.len() == point.width() {
                    places.iter().zip(point.iter()).for_each(|(&at, on)| row[at] += u8::from(on));
                } else {
                    places.iter().zip(levels).for_each(|(&at, level)| row[at] += level as u8);
                }
            }
            Layout::Cells(leads, end) => {
                for (lead, level) in leads.iter().zip(levels) {
                    self.text.extend(lead.bytes().chain(level.to_string().bytes()));
                }
                self.text.extend_from_slice(end.as_bytes());
            }
            Layout::Bits | Layout::Separated(_) => unreachable!("packed rows go block by block"),
        }
        self.rows += 1;
    }

    fn hand_on(&mut self) -> io::Result<()> {
        let written = self.out.write_all(&self.text);
        self.text.clear();
        written
    }
}

/// `bits` has one digit for each species.
pub(super) fn require_digits(species: &[Species]) -> Result<(), Error> {
    let Some(wide) = species.iter().find(|one| one.max_level() > 9) else { return Ok(()) };
    let name = quoted(wide.name());
    Err(Error::Request(format!("{name} has levels above 9; use csv, not bits")))
}
