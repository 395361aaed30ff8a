//! The ways in: size limit, decoding, and the choice of reader.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::decode::{decode, plain_spaces};
#[cfg(any(feature = "sbml", feature = "ginsim"))]
use crate::xml::read as read_xml;
use crate::{Cause, Format, Model, ReadError, limits, text};

/// Bytes that are read between two looks at the limits.
pub(crate) const CHUNK: usize = 1 << 20;

/// Reads the model at `path`, as `format` or else as its content shows.
///
/// # Errors
/// If the file cannot be read, or as [`read_bytes`].
pub fn read_path(path: &Path, format: Option<Format>) -> Result<Model, ReadError> {
    let name = path.to_string_lossy();
    let file = File::open(path).map_err(|error| ReadError::whole_file(&name, Cause::Io(error)))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    check_size(size, limits::FILE_BYTES, &name)?;
    read_bytes(&slurp(file, size as usize, limits::FILE_BYTES, &name, |_| Ok(()))?, &name, format)
}

/// Reads a model from a stream, which errors call `source_name`.
///
/// # Errors
/// If the stream fails, or as [`read_bytes`].
pub fn read_reader(
    reader: impl Read,
    source_name: &str,
    format: Option<Format>,
) -> Result<Model, ReadError> {
    read_bytes(&slurp(reader, 0, limits::FILE_BYTES, source_name, |_| Ok(()))?, source_name, format)
}

/// Reads a model from memory. `source_name` only serves in errors.
///
/// # Errors
/// If the model is malformed, ambiguous, of a kind that bnfix does not handle, or past a limit.
pub fn read_bytes(
    bytes: &[u8],
    source_name: &str,
    format: Option<Format>,
) -> Result<Model, ReadError> {
    check_size(bytes.len() as u64, limits::FILE_BYTES, source_name)?;
    #[cfg(feature = "ginsim")]
    if bytes.starts_with(b"PK\x03\x04") && format.is_none_or(|format| format == Format::Ginsim) {
        let unpacked = crate::xml::ginsim::archive::unpack(bytes);
        if let Some((entry, content)) =
            unpacked.map_err(|cause| ReadError::whole_file(source_name, cause))?
        {
            return read_unpacked(
                &content,
                &format!("{source_name}/{entry}"),
                Some(Format::Ginsim),
            );
        }
    }
    read_unpacked(bytes, source_name, format)
}

fn read_unpacked(bytes: &[u8], name: &str, format: Option<Format>) -> Result<Model, ReadError> {
    let (text, note) = decode(bytes).map_err(|cause| ReadError::whole_file(name, cause))?;
    let xml = format.map_or_else(|| is_xml(&text), |f| matches!(f, Format::Sbml | Format::Ginsim));
    let text = if xml { text.as_ref().into() } else { plain_spaces(&text) };
    let model = if xml { read_xml(&text, format) } else { text::read(&text, format) };
    let mut model = model.map_err(|fault| fault.locate(name, &text))?;
    model.notes.extend(note);
    Ok(model)
}

/// A text model may start with a title such as `<draft>`, but does not end with `>` too.
fn is_xml(text: &str) -> bool {
    let text = text.trim_start_matches('\u{feff}').trim();
    ["<?xml", "<!", "<sbml", "<gxl"].iter().any(|start| text.starts_with(start))
        || text.starts_with('<') && text.ends_with('>')
}

#[cfg(not(any(feature = "sbml", feature = "ginsim")))]
fn read_xml(_: &str, format: Option<Format>) -> crate::error::Parsed<'_, Model> {
    Err(crate::error::Fault::new(None, crate::error::not_built(format.unwrap_or(Format::Sbml))))
}

/// Stops one byte past the limit, so that an endless stream is refused too. `watch` sees each
/// piece as it comes, and may refuse the stream sooner.
pub(crate) fn slurp(
    reader: impl Read,
    expected: usize,
    limit: usize,
    name: &str,
    mut watch: impl FnMut(&[u8]) -> Result<(), ReadError>,
) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::with_capacity(expected + 1);
    let mut reader = reader.take(limit as u64 + 1);
    loop {
        let start = bytes.len();
        if start == bytes.capacity() {
            // Plain doubling would ask for twice the limit just to see the last byte.
            bytes.reserve_exact(start.max(CHUNK).min(limit + 1 - start));
        }
        let wanted = CHUNK.min(bytes.capacity() - start);
        let read = reader.by_ref().take(wanted as u64).read_to_end(&mut bytes);
        let read = read.map_err(|error| ReadError::whole_file(name, Cause::Io(error)))?;
        check_size(bytes.len() as u64, limit, name)?;
        watch(&bytes[start..])?;
        if read < wanted {
            return Ok(bytes);
        }
    }
}

pub(crate) fn check_size(size: u64, limit: usize, name: &str) -> Result<(), ReadError> {
    if size > limit as u64 {
        let why = format!("past the limit of {} MiB for this kind of file", limit >> 20);
        return Err(ReadError::whole_file(name, Cause::Limit(why)));
    }
    Ok(())
}
