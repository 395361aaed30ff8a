//! What is worked out once, so that each row of states is quick to write.
//!
//! This is the one place where JSON is spelled by hand: a row is a copy of a stencil with its digits
//! filled in, where a serializer would escape every name again for each of millions of rows.

use bnfix_formats::escape;
use bnfix_network::Species;

use super::json;
use super::table::Table;
use crate::base::OutputFormat;

#[derive(Debug)]
pub(super) enum Layout {
    /// Boolean values side by side.
    Bits,
    /// Boolean values, each followed by this byte.
    Separated(u8),
    /// A row of zeros, and where each species has its one digit.
    Stencil(Vec<u8>, Vec<usize>),
    /// Levels of any length, each after its own text, and then the end of the row.
    Cells(Vec<String>, &'static str),
    Table(Table),
}

/// The header and the layout of rows.
pub(super) fn layout(
    species: &[Species],
    format: OutputFormat,
    packed: bool,
    line_width: Option<usize>,
) -> (String, Layout) {
    let names = || species.iter().map(Species::name);
    let separated = |header: Vec<_>, separator: &str| {
        let lead = |index| if index == 0 { String::new() } else { separator.to_owned() };
        let layout = match (packed, separator.bytes().next()) {
            (true, None) => Layout::Bits,
            (true, Some(byte)) => Layout::Separated(byte),
            (false, _) => cells(species, (0..species.len()).map(lead).collect(), "\n"),
        };
        (if separator.is_empty() { String::new() } else { header.join(separator) + "\n" }, layout)
    };
    let keys = || {
        let key =
            |(index, name)| format!("{}{}:", if index == 0 { '{' } else { ',' }, json::line(name));
        names().enumerate().map(key).collect()
    };
    // The brace that opens an object comes with its first key, if there is one.
    let (line_end, object_end) = if species.is_empty() { ("{}\n", "{}") } else { ("}\n", "}") };
    match format {
        OutputFormat::Csv => separated(names().map(escape::csv).collect(), ","),
        OutputFormat::Tsv => separated(names().map(escape::tsv).collect(), "\t"),
        OutputFormat::Bits => separated(Vec::new(), ""),
        OutputFormat::Jsonl => (String::new(), cells(species, keys(), line_end)),
        OutputFormat::Json => {
            let variables = json::line(&names().collect::<Vec<_>>());
            let header = format!("{{\n  \"variables\": {variables},\n  \"fixed_points\": [");
            (header, cells(species, keys(), object_end))
        }
        _ => (String::new(), Layout::Table(Table::new(species, line_width))),
    }
}

fn cells(species: &[Species], leads: Vec<String>, end: &'static str) -> Layout {
    if species.iter().any(|one| one.max_level() > 9) {
        return Layout::Cells(leads, end);
    }
    let (mut row, mut places) = (Vec::new(), Vec::new());
    for lead in leads {
        row.extend(lead.bytes());
        places.push(row.len());
        row.push(b'0');
    }
    row.extend(end.bytes());
    Layout::Stencil(row, places)
}

pub(super) static DIGITS: [[u8; 8]; 256] = spellings(0);
pub(super) static COMMAS: [[u8; 16]; 256] = spellings(b',');
pub(super) static TABS: [[u8; 16]; 256] = spellings(b'\t');

/// Each byte as eight evenly spaced digits, lowest bit first, with `filler` between.
const fn spellings<const N: usize>(filler: u8) -> [[u8; N]; 256] {
    let mut table = [[filler; N]; 256];
    let mut index = 0;
    while index < 256 * 8 {
        let (byte, bit) = (index / 8, index % 8);
        table[byte][bit * N / 8] = b'0' + (byte >> bit & 1) as u8;
        index += 1;
    }
    table
}
