//! A heat map as SVG. Its rows flow into panels, and the panels onto sheets that each fit a page.
//!
//! Shades differ in lightness, and every cell holds its value as text, so nothing rests on colour.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Formatter};

use bnfix_formats::escape::{terminal, xml};
use unicode_width::UnicodeWidthStr;

const SHEET_WIDTH: usize = 900;
const SHEET_ROWS: usize = 60;
/// Up to this many rows are not worth a second panel.
const SHORT_PANEL: usize = 24;
const ROW_HEIGHT: usize = 17;
/// The room for the legend and the heads of the columns.
const TOP: usize = 56;
const MARGIN: usize = 10;
const PANEL_GAP: usize = 20;
/// Names are cut to the first of these lengths that keeps them apart.
const LABELS: [usize; 4] = [40, 52, 80, 200];
const CHAR_WIDTH: usize = 7;

#[derive(Clone)]
pub(super) struct Cell {
    pub(super) text: String,
    /// From 0, the lightest, to 1.
    pub(super) shade: f64,
}

pub(super) struct Row {
    pub(super) name: String,
    /// What pointing at the row shows.
    pub(super) tip: String,
    pub(super) bold: bool,
    pub(super) cells: Vec<Cell>,
}

/// It displays as one `<svg>` element for each sheet.
pub(super) struct Grid {
    pub(super) description: &'static str,
    /// A shade and its meaning.
    pub(super) legend: Vec<Cell>,
    pub(super) heads: Vec<String>,
    pub(super) cell_width: usize,
    pub(super) rows: Vec<Row>,
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let labels = |limit| self.rows.iter().map(move |row| label(&row.name, limit));
        let distinct = |&limit: &usize| BTreeSet::from_iter(labels(limit)).len() == self.rows.len();
        let limit = LABELS.into_iter().find(distinct).unwrap_or(LABELS[0]);
        let widest = labels(limit).map(|label| label.width()).max().unwrap_or(0);
        let label_width = widest * CHAR_WIDTH + 8;
        let panel_width = label_width + self.heads.len() * self.cell_width + PANEL_GAP;
        let across = (SHEET_WIDTH / panel_width).min(self.rows.len().div_ceil(SHORT_PANEL)).max(1);
        let legend_width = self.legend.iter().map(key_width).sum::<usize>() + 90;
        let width = (across * panel_width - PANEL_GAP).max(legend_width) + 2 * MARGIN;
        let sheets = self.rows.len().div_ceil(across * SHEET_ROWS).max(1);
        let per_panel = self.rows.len().div_ceil(sheets * across).max(1);
        for sheet in self.rows.chunks(across * per_panel) {
            let height = TOP + per_panel.min(sheet.len()) * ROW_HEIGHT + MARGIN;
            // A small map has room to be larger.
            let zoom =
                if self.rows.len() <= SHORT_PANEL && width <= SHEET_WIDTH * 2 / 3 { 3 } else { 2 };
            let [shown_width, shown_height] = [width, height].map(|length| length * zoom / 2);
            writeln!(
                f,
                r##"<svg xmlns="http://www.w3.org/2000/svg" width="{shown_width}" height="{shown_height}" viewBox="0 0 {width} {height}" role="img" aria-label="{}" font-family="sans-serif" font-size="11">
<rect width="{width}" height="{height}" fill="#fff"/>"##,
                self.description
            )?;
            self.keys(f)?;
            for (index, rows) in sheet.chunks(per_panel).enumerate() {
                self.panel(f, MARGIN + index * panel_width + label_width, rows, limit)?;
            }
            writeln!(f, "</svg>")?;
        }
        Ok(())
    }
}

impl Grid {
    fn keys(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut x = MARGIN;
        for key in &self.legend {
            let fill = colour(key.shade);
            write!(f, r##"<rect x="{x}" y="10" width="16" height="14" fill="{fill}"/>"##)?;
            writeln!(f, r#"<text x="{}" y="21">{}</text>"#, x + 21, xml(&key.text))?;
            x += key_width(key);
        }
        writeln!(f, r#"<text x="{x}" y="21" font-weight="bold">bold: in P</text>"#)
    }

    fn panel(&self, f: &mut Formatter<'_>, left: usize, rows: &[Row], limit: usize) -> fmt::Result {
        writeln!(
            f,
            r#"<g data-cell="{}" transform="translate({left} {TOP})" text-anchor="middle">"#,
            self.cell_width
        )?;
        for (column, head) in self.heads.iter().enumerate().filter(|(_, head)| !head.is_empty()) {
            write!(f, r#"<text x="{}" y="-6">{}</text>"#, self.middle(column), xml(head))?;
        }
        for (index, row) in rows.iter().enumerate() {
            let (y, weight) = (index * ROW_HEIGHT, if row.bold { "bold" } else { "normal" });
            write!(f, r#"<g class="row" transform="translate(0 {y})">"#)?;
            write!(
                f,
                r#"<title>{}</title><text class="name" x="-6" y="12" text-anchor="end" font-family="Menlo, Consolas, monospace" font-weight="{weight}">{}</text>"#,
                xml(&row.tip),
                xml(&label(&row.name, limit))
            )?;
            self.cells(f, &row.cells)?;
            writeln!(f, "</g>")?;
        }
        writeln!(f, "</g>")
    }

    /// Equal cells share their elements, which keeps a map of 64,000 cells quick to open.
    fn cells(&self, f: &mut Formatter<'_>, cells: &[Cell]) -> fmt::Result {
        let mut alike: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for (column, cell) in cells.iter().enumerate() {
            alike.entry(&cell.text).or_default().push(column);
        }
        let (width, height) = (self.cell_width - 1, ROW_HEIGHT - 1);
        for (text, columns) in alike {
            let shade = cells[columns[0]].shade;
            write!(f, r#"<path fill="{}" d=""#, colour(shade))?;
            for column in &columns {
                write!(f, "M{} 0h{width}v{height}h-{width}z", column * self.cell_width)?;
            }
            write!(f, r#""/>"#)?;
            let ink = if shade > 0.63 { "#fff" } else { "#000" };
            // A list of positions places single characters only.
            for group in columns.chunks(if text.len() == 1 { columns.len() } else { 1 }) {
                let places: Vec<_> = group.iter().map(|&at| self.middle(at).to_string()).collect();
                let (x, text) = (places.join(" "), xml(text).repeat(group.len()));
                write!(f, r#"<text class="value" x="{x}" y="12" fill="{ink}">{text}</text>"#)?;
            }
        }
        Ok(())
    }

    fn middle(&self, column: usize) -> usize {
        column * self.cell_width + (self.cell_width - 1) / 2
    }
}

fn key_width(key: &Cell) -> usize {
    36 + 6 * key.text.len()
}

fn colour(shade: f64) -> String {
    let mix = |(light, dark): (f64, f64)| (light + (dark - light) * shade).round() as u8;
    let [red, green, blue] = [(228.0, 8.0), (236.0, 48.0), (244.0, 107.0)].map(mix);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// A long name loses its middle, since related names tend to differ at their ends.
fn label(name: &str, limit: usize) -> String {
    let mut chars: Vec<char> = terminal(name).chars().collect();
    if chars.len() > limit {
        chars.splice(limit / 2..=chars.len() - limit / 2, ['…']);
    }
    String::from_iter(chars)
}
