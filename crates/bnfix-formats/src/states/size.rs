//! Refusing a list of states that is past a limit, before it is in memory.

use std::fs::File;
use std::io::{BufRead, BufReader, Seek, SeekFrom};

use bnfix_network::Network;

use super::cells::TOP;
use crate::read::{CHUNK, check_size};
use crate::{Cause, ReadError, limits};

/// Refuses the rest of a plain `file` if its size or its lines show it to be past a limit of
/// [`read_states`](super::read_states). This takes little memory, and a file that passes is left
/// at the position that it had.
///
/// # Errors
/// If the file fails, or is past [`limits::STATE_FILE_BYTES`] or [`limits::STATES`].
pub fn check_states_size(
    mut file: &File,
    source_name: &str,
    network: &Network,
) -> Result<(), ReadError> {
    let failed = |error| ReadError::whole_file(source_name, Cause::Io(error));
    let start = file.stream_position().map_err(failed)?;
    let size = file.metadata().map_err(failed)?.len().saturating_sub(start);
    check_size(size, limits::STATE_FILE_BYTES, source_name)?;
    // A row takes two bytes at least.
    if size < 2 * limits::STATES as u64 {
        return Ok(());
    }
    let mut meter = RowMeter::new(network, source_name, limits::STATES);
    let mut reader = BufReader::with_capacity(CHUNK, file);
    while let piece @ [_, ..] = reader.fill_buf().map_err(failed)? {
        let len = piece.len();
        meter.feed(piece)?;
        reader.consume(len);
    }
    file.seek(SeekFrom::Start(start)).map(drop).map_err(failed)
}

/// Counts the lines of a stream that can only be states, or else errors.
///
/// Those start with a letter, a digit or a wildcard, and so are neither blank nor
/// comments; and with one that starts no name, so that the names do not run down the side. The count
/// is never too high. What it leaves out, such as JSON, is counted once the text is in memory.
pub(super) struct RowMeter<'a> {
    name: &'a str,
    most: usize,
    starts_state: [bool; 256],
    /// Whether the text is a table with one byte for a line end; none while it is all blanks.
    is_table: Option<bool>,
    at_line_start: bool,
    lines: usize,
}

impl<'a> RowMeter<'a> {
    pub(super) fn new(network: &Network, name: &'a str, most: usize) -> Self {
        let is_value = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'*' | b'-');
        let mut starts_state = std::array::from_fn(|byte| is_value(byte as u8));
        let names = network.species().iter().flat_map(|one| [Some(one.name()), one.id()]).flatten();
        for first in names.filter_map(|name| name.bytes().next()) {
            starts_state[usize::from(first.to_ascii_lowercase())] = false;
            starts_state[usize::from(first.to_ascii_uppercase())] = false;
        }
        Self { name, most, starts_state, is_table: None, at_line_start: true, lines: 0 }
    }

    pub(super) fn feed(&mut self, piece: &[u8]) -> Result<(), ReadError> {
        let first = || piece.trim_ascii_start().first();
        let opens_table = |byte: &u8| byte.is_ascii_graphic() && !matches!(byte, b'{' | b'[');
        self.is_table = self.is_table.or_else(|| first().map(opens_table));
        if self.is_table != Some(true) {
            return Ok(());
        }
        for &byte in piece {
            self.lines += usize::from(self.at_line_start & self.starts_state[usize::from(byte)]);
            self.at_line_start = matches!(byte, b'\n' | b'\r');
        }
        // A title and a header are no states.
        if self.lines > self.most + TOP {
            let why = format!("past the limit of {} states", self.most);
            return Err(ReadError::whole_file(self.name, Cause::Limit(why)));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::io::{self, Read};

    use super::*;
    use crate::states::read_up_to;

    const MOST: usize = 20;

    fn read(reader: impl Read) -> Result<usize, ReadError> {
        let network = crate::from_rules([("a", "a"), ("b", "b")]).unwrap().network;
        read_up_to(MOST, reader, "s", &network).map(|list| list.values.len())
    }

    /// The first state is spoilt where `value` is, so only a count made beforehand finds the limit.
    fn layouts(rows: usize, value: &str) -> [String; 8] {
        let more = |text: &str| text.repeat(rows - 1);
        [
            format!("A title\na,b\n{value},1\n{}", more("0,1\n# comment\n\n")),
            format!("\u{feff}a,b\n{value},1\n{}", more("0,1\r\n")),
            format!("{value}1\n{}", more("01\n")),
            format!("a,{value}{}\nb,1{}\n", more(",0"), more(",1")),
            format!("[[{value},1]{}]", more(",\n[\n0,\n1\n]")),
            format!("{{'a':{value},'b':1}}\n{}", more("{'a':0,'b':True}\n")),
            format!(r#"{{"a":[{value}{}],"b":[1{}]}}"#, more(",0"), more(",1")),
            format!(r#"{{"fixed_points":["{value}1"{}]}}"#, more(r#","01""#)),
        ]
    }

    #[test]
    fn every_layout_is_counted_before_it_is_read() {
        for text in layouts(MOST, "0") {
            assert_eq!(read(text.as_bytes()).unwrap(), MOST, "{text}");
        }
        for text in layouts(MOST + 1, "7") {
            let error = read(text.as_bytes()).unwrap_err();
            assert!(error.to_string().contains("limit of 20 states"), "{text}\n{error}");
        }
    }

    #[test]
    fn pages_may_have_more_lines_than_the_limit() {
        assert_eq!(read("a 0\nb 1\n".repeat(MOST).as_bytes()).unwrap(), MOST);
    }

    #[test]
    fn a_stream_is_left_once_it_has_too_many_rows() {
        let (rows, mut rest) = ("01\n".repeat(2 * MOST), io::repeat(b'\n').take(9 * CHUNK as u64));
        let error = read(rows.as_bytes().chain(&mut rest)).unwrap_err();
        assert_eq!(error.to_string(), "s: past the limit of 20 states");
        assert!(rest.limit() > 7 * CHUNK as u64);
    }
}
