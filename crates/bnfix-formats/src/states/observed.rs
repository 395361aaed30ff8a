//! Tables of observed levels, with samples as rows or as columns.
//!
//! The separator and the direction are those that find most names of the model in one line. A table
//! with names down its side is then turned, so that one routine reads both.

use std::io::Read;

use bnfix_network::Network;
use rustc_hash::FxHashSet;

use super::cells::{Cells, Guess, guesses, lines};
use super::sheet::{Sheet, Value, value};
use crate::decode::decode;
use crate::error::{Fault, Parsed, shown};
use crate::read::slurp;
use crate::{Note, ReadError, limits};

/// What people write for a value that they do not have, in lower case.
const UNOBSERVED: [&str; 9] = ["", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "?"];

/// Headings under which even numbers are labels, in lower case.
const LABELS: [&str; 12] = [
    "",
    "sample",
    "samples",
    "id",
    "label",
    "name",
    "condition",
    "cell",
    "gene",
    "genes",
    "node",
    "variable",
];

/// The levels observed in one sample.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sample {
    /// Its label in the table, or else its number from 1.
    pub label: String,
    /// The position in the network of each observed species, rising, and its level.
    pub levels: Vec<(usize, u32)>,
}

/// The result of [`read_observations`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Observations {
    /// In the table's order.
    pub samples: Vec<Sample>,
    /// What was skipped or forgiven.
    pub notes: Vec<Note>,
}

/// Reads observed levels of some species of `network`. Errors call the stream `source_name`.
///
/// # Errors
/// If the stream fails or is past [`limits::FILE_BYTES`]; if it names no species, or one twice; if a
/// value is not a level of its species.
pub fn read_observations(
    reader: impl Read,
    source_name: &str,
    network: &Network,
) -> Result<Observations, ReadError> {
    let bytes = slurp(reader, 0, limits::FILE_BYTES, source_name, |_| Ok(()))?;
    let (text, note) = decode(&bytes).map_err(|cause| ReadError::whole_file(source_name, cause))?;
    let mut sheet = Sheet::new(network, 0, true);
    sheet.accept_escaped_names();
    let mut found =
        read(&sheet, network, &text).map_err(|fault| fault.locate(source_name, &text))?;
    found.notes.extend(note);
    Ok(found)
}

type Grid<'a> = Vec<Vec<&'a str>>;

fn read<'a>(sheet: &Sheet<'_>, network: &Network, text: &'a str) -> Parsed<'a, Observations> {
    let guesses = guesses(|Guess { separator, is_down, at, .. }| {
        let mut rows = lines(text).map(|line| Cells::new(line.text, separator));
        let is_known = |cell: &&str| sheet.find(cell).is_some();
        match is_down {
            true => rows.filter_map(|mut row| row.nth(at)).filter(is_known).count(),
            false => rows.nth(at).into_iter().flatten().filter(is_known).count(),
        }
    });
    let most = guesses.iter().fold(1, |most, guess| guess.names.max(most));
    // With a single name, only the values tell which way the table runs.
    let mut first_fault = None;
    for Guess { separator, is_down, at, .. } in guesses.into_iter().filter(|one| one.names == most)
    {
        let mut grid: Grid<'a> =
            lines(text).map(|line| Cells::new(line.text, separator).collect()).collect();
        let (title, remarks) = if is_down {
            turn(sheet, &mut grid, at)
        } else {
            (grid.drain(..at).count(), Vec::new())
        };
        match read_grid(sheet, network, &grid) {
            Ok(mut found) => {
                found.notes.extend(
                    (title > 0).then(|| Note::new("the title above the table was skipped")),
                );
                found.notes.extend(Note::listing("not a sample, and so skipped", remarks));
                return Ok(found);
            }
            // A fault in a cell says more than a table with no samples.
            Err(fault)
                if first_fault.as_ref().is_none_or(|first: &Fault<'_>| first.at.is_none()) =>
            {
                first_fault = Some(fault);
            }
            Err(_) => {}
        }
    }
    Err(first_fault
        .unwrap_or_else(|| Fault::invalid(None, "the table has no name in common with the model")))
}

/// Exchanges rows and columns, with the column `names` first. Returns the number of lines of title that
/// it drops, and the headings of the columns: row numbers before the names, and remarks on the genes.
fn turn<'a>(sheet: &Sheet<'_>, grid: &mut Grid<'a>, names: usize) -> (usize, Vec<String>) {
    let is_named = |row: &Vec<&str>| row.get(names).is_some_and(|cell| sheet.find(cell).is_some());
    let is_title = |row: &&Vec<&str>| !is_named(row) && row.len() <= names.max(1);
    let width = grid.iter().map(Vec::len).max().unwrap_or(0);
    // R leaves out the corner, so that its header is one cell short.
    let is_cornerless = |grid: &Grid<'_>, at: usize| {
        !is_named(&grid[at])
            && grid[at].len() + 1 == width
            && grid[at + 1..].iter().all(|row| row.len() == width)
    };
    let title = grid.iter().take_while(is_title).count();
    grid.drain(..title);
    if is_cornerless(grid, 0) {
        grid[0].insert(0, "");
    }
    let column = |at| -> Vec<&'a str> { grid.iter().map(|row| cell(row, at)).collect() };
    let is_sample = |&at: &usize| {
        let cells = grid.iter().filter(|row| is_named(row)).map(|row| cell(row, at));
        let mut given = cells.filter(|cell| !is_unobserved(cell)).peekable();
        let is_remark = given.peek().is_some() && given.all(is_text);
        !(is_remark || at < names && is_label_heading(cell(&grid[0], at)))
    };
    let (samples, others): (Vec<_>, Vec<_>) =
        (0..width).filter(|&at| at != names).partition(is_sample);
    let headings = others.into_iter().map(|at| shown(cell(&grid[0], at))).collect();
    *grid = [names].into_iter().chain(samples).map(column).collect();
    (title, headings)
}

/// Reads a header of names, and under it a row for each sample.
fn read_grid<'a>(
    sheet: &Sheet<'_>,
    network: &Network,
    grid: &Grid<'a>,
) -> Parsed<'a, Observations> {
    let Some((header, rows)) = grid.split_first().filter(|(_, rows)| !rows.is_empty()) else {
        return Err(Fault::invalid(None, "the table has no sample"));
    };
    let is_cornerless = rows.iter().all(|row| row.len() == header.len() + 1);
    let header: Vec<&str> =
        is_cornerless.then_some("").into_iter().chain(header.iter().copied()).collect();
    if let Some(row) = rows.iter().find(|row| row.len() > header.len()) {
        return Err(Fault::invalid(row[header.len()], "this value has no name above it"));
    }
    if let Some(open) = grid
        .iter()
        .flatten()
        .find(|cell| cell.matches('"').count() % 2 == 1 && cell.starts_with('"'))
    {
        return Err(Fault::invalid(*open, "this quote is not closed on its line"));
    }
    let is_unknown = |&at: &usize| sheet.find(header[at]).is_none();
    let is_headed = |&at: &usize| is_label_heading(header[at]);
    let is_label = |at: &usize| is_headed(at) || rows.iter().any(|row| is_text(cell(row, *at)));
    let leading = (0..header.len()).take_while(is_unknown).find(is_label);
    let labels = leading.or_else(|| (0..header.len()).filter(is_unknown).find(is_headed));

    let (mut columns, mut seen, mut skipped, mut recased) =
        (Vec::new(), FxHashSet::default(), Vec::new(), Vec::new());
    for (at, &name) in header.iter().enumerate().filter(|&(at, _)| Some(at) != labels) {
        match sheet.find(name) {
            Some(species) if !seen.insert(species) => {
                return Err(Fault::invalid(name, format!("{} is given twice", shown(name))));
            }
            Some(species) => {
                recased.extend(sheet.find_exact(name).is_none().then(|| shown(name)));
                columns.push((species, at));
            }
            None => skipped.push(shown(name)),
        }
    }
    columns.sort_unstable();

    let mut samples = Vec::new();
    for (number, row) in (1u64..).zip(rows) {
        let mut levels = Vec::new();
        for &(species, at) in &columns {
            let highest = network.species()[species].max_level();
            levels.extend(level(cell(row, at), header[at], highest)?.map(|level| (species, level)));
        }
        let label =
            labels.map(|at| cell(row, at).replace("\"\"", "\"")).filter(|label| !label.is_empty());
        samples.push(Sample { label: label.unwrap_or_else(|| number.to_string()), levels });
    }
    let blank = samples.iter().filter(|one| one.levels.is_empty()).map(|one| shown(&one.label));
    let notes = [
        ("matched in another letter case", recased),
        ("not in the model, and so skipped", skipped),
        ("no variable of the model is observed in", blank.collect()),
    ];
    let notes = notes.into_iter().filter_map(|(what, names)| Note::listing(what, names)).collect();
    Ok(Observations { samples, notes })
}

/// A row has no empty cells at its end.
fn cell<'a>(row: &[&'a str], at: usize) -> &'a str {
    row.get(at).copied().unwrap_or_default()
}

fn is_label_heading(cell: &str) -> bool {
    LABELS.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

fn is_number(cell: &str) -> bool {
    cell.replace(',', ".").parse::<f64>().is_ok()
}

fn is_text(cell: &str) -> bool {
    !is_unobserved(cell) && !is_number(cell) && value(cell).is_none()
}

fn is_unobserved(cell: &str) -> bool {
    UNOBSERVED.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

fn level<'a>(cell: &'a str, name: &str, highest: u32) -> Parsed<'a, Option<u32>> {
    match value(cell) {
        _ if is_unobserved(cell) => Ok(None),
        Some(Value::Any) => Ok(None),
        Some(Value::Level(level)) if level <= highest => Ok(Some(level)),
        Some(Value::Truth(on)) if !on || highest == 1 => Ok(Some(on.into())),
        _ => {
            let advice = if is_number(cell) {
                "discretise expression values first"
            } else {
                "write NA if it was not observed"
            };
            let cause = format!(
                "{} is not a level of {}, which has 0 to {highest}; {advice}",
                shown(cell),
                shown(name)
            );
            Err(Fault::invalid(cell, cause))
        }
    }
}
