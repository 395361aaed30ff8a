//! Lists of states, as other tools and bnfix itself print them.

mod across;
mod cells;
mod down;
mod json;
mod list;
mod sheet;
mod size;
mod table;
mod title;

use std::io::Read;

use bnfix_network::Network;

use crate::decode::decode;
use crate::read::slurp;
use crate::{ReadError, limits};
pub use list::StateList;
use sheet::Sheet;
use size::RowMeter;
pub use size::check_states_size;

/// Reads states of `network` from a table, JSON or bit strings. Errors call it `source_name`.
///
/// ```
/// let network = bnfix_formats::from_rules([("a", "a"), ("b", "b")])?.network;
/// let list = bnfix_formats::read_states(&b",b,a\n0,True,*\n"[..], "points.csv", &network)?;
/// assert_eq!(list.values.get(0).unwrap().to_string(), "01");
/// assert_eq!(list.known.get(0).unwrap().to_string(), "01");
/// assert_eq!(list.place(0), "line 2");
/// # Ok::<(), bnfix_formats::ReadError>(())
/// ```
///
/// # Errors
/// If the stream fails or is past [`limits::STATE_FILE_BYTES`] or [`limits::STATES`]; if a name is
/// unknown, missing or repeated; if a value is not a level of its species.
pub fn read_states(
    reader: impl Read,
    source_name: &str,
    network: &Network,
) -> Result<StateList, ReadError> {
    read_up_to(limits::STATES, reader, source_name, network)
}

fn read_up_to(
    most: usize,
    reader: impl Read,
    source_name: &str,
    network: &Network,
) -> Result<StateList, ReadError> {
    let mut meter = RowMeter::new(network, source_name, most);
    let bytes = slurp(reader, 0, limits::STATE_FILE_BYTES, source_name, |piece| meter.feed(piece))?;
    let (text, note) = decode(&bytes).map_err(|cause| ReadError::whole_file(source_name, cause))?;
    let is_json = json::starts(&text);
    let text = if is_json { json::from_python(&text) } else { text.as_ref().into() };
    let mut sheet = Sheet::new(network, !is_json, most);
    let read = if is_json { json::read(&mut sheet, &text) } else { table::read(&mut sheet, &text) };
    read.map_err(|fault| fault.locate(source_name, &text))?;
    sheet.list.notes.extend(note);
    Ok(sheet.list)
}
