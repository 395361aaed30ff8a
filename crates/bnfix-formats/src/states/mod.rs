//! Lists of states, as other tools and bnfix itself print them.

mod across;
mod boolnet;
mod cells;
mod down;
mod json;
mod list;
mod observed;
mod order;
mod python;
mod sheet;
mod size;
mod table;
mod title;

use std::borrow::Cow;
use std::io::Read;

use bnfix_network::Network;

use crate::decode::decode;
use crate::read::slurp;
use crate::{Cause, ReadError, limits};
pub use list::StateList;
pub use observed::{Observations, Sample, read_observations};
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
/// missing or repeated; if a value is not a level of its species.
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
    let mut sheet = Sheet::new(network, most, false);
    let mut read = read_text(&mut sheet, &text, source_name);
    // Letter case is ignored only as a last resort, or a title could pass for a header.
    if read.as_ref().is_err_and(|error| !matches!(error.cause(), Cause::Limit(_))) {
        sheet = Sheet::new(network, most, true);
        let again = read_text(&mut sheet, &text, source_name);
        if again.is_ok() || sheet.has_ignored_case() {
            read = again;
        }
    }
    read?;
    let mut list = sheet.finish();
    list.notes.extend(note);
    Ok(list)
}

fn read_text(sheet: &mut Sheet<'_>, text: &str, name: &str) -> Result<(), ReadError> {
    let is_json = |rest: &str| json::starts(rest) || python::starts_wrapped(rest);
    let start = title::skip_lead(sheet, text, is_json);
    if is_json(&text[start..]) {
        let body = python::to_json(&text[start..]);
        let is_converted = matches!(body, Cow::Owned(_));
        sheet.from_python =
            is_converted && body.trim_start().starts_with('[') && body.contains('"');
        // With the lead, so that errors count lines from the top of the file.
        let text = if start == 0 { body } else { [&text[..start], &body].concat().into() };
        return json::read(sheet, &text[start..]).map_err(|fault| fault.locate(name, &text));
    }
    sheet.accept_escaped_names();
    let read = match boolnet::starts(text) {
        true => boolnet::read(sheet, text, start),
        false => table::read(sheet, text, start),
    };
    read.map_err(|fault| fault.locate(name, text))
}
