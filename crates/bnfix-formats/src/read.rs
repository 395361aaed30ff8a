//! The ways in: size limit, decoding, and the choice of reader.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

#[cfg(feature = "bma")]
use crate::bma::json::read as read_json;
use crate::decode::{decode, plain_spaces};
use crate::text::PartialNetwork;
#[cfg(any(feature = "sbml", feature = "ginsim", feature = "bma"))]
use crate::xml::read as read_xml;
use crate::{Cause, Format, Model, Note, ReadError, limits, maboss, text};

const STDIN: &str = "<stdin>";

/// Bytes that are read between two looks at the limits.
pub(crate) const CHUNK: usize = 1 << 20;

/// Reads the model at `path`, as `format` or else as its content shows. A MaBoSS model takes its
/// parameters from [`cfg_beside`].
///
/// # Errors
/// If a file cannot be read, or as [`read_bytes`].
pub fn read_path(path: &Path, format: Option<Format>) -> Result<Model, ReadError> {
    let cfg = cfg_beside(path, format);
    let mut model =
        read_with_cfg_files(&load(path)?, &path.to_string_lossy(), format, cfg.as_slice())?;
    if let (Some(used), Some(other)) = (cfg, cfg_among(path, Path::with_added_extension))
        && used != other
    {
        let (used, other) = (used.display(), other.display());
        model.notes.push(Note::new(format!("the parameters are from {used}, and not {other}")));
    }
    Ok(model)
}

/// [`read_path`] with the `cfg` files of a MaBoSS model, if there are any, in place of the one
/// beside it. A later one overrides an earlier one. The model `-` is standard input.
///
/// # Errors
/// If a file cannot be read, or as [`read_bytes_with_cfg`].
pub fn read_path_with_cfg(
    path: &Path,
    format: Option<Format>,
    cfg: &[PathBuf],
) -> Result<Model, ReadError> {
    if path == "-" {
        read_with_cfg_files(&load_stdin()?, STDIN, format, cfg)
    } else if cfg.is_empty() {
        read_path(path, format)
    } else {
        read_with_cfg_files(&load(path)?, &path.to_string_lossy(), format, cfg)
    }
}

/// The `.cfg` that is read with the model at `path` unless others are given: for `X.bnd`, it is
/// `X.cfg` or else `X.bnd.cfg`, unless `format` names another tool.
pub fn cfg_beside(path: &Path, format: Option<Format>) -> Option<PathBuf> {
    if !is_bnd(path) || format.is_some_and(|format| format != Format::Maboss) {
        return None;
    }
    // GINsim and bioLQM add the extension to the whole name.
    cfg_among(path, Path::with_extension).or_else(|| cfg_among(path, Path::with_added_extension))
}

fn cfg_among(path: &Path, named: fn(&Path, &'static str) -> PathBuf) -> Option<PathBuf> {
    ["cfg", "CFG"].into_iter().map(|end| named(path, end)).find(|cfg| cfg.is_file())
}

/// Reads the `.aeon` file at `path`, which may have unknown functions. `-` is standard input. Also
/// returns the name that messages give it.
///
/// # Errors
/// If it cannot be read, or as [`read_partial_bytes`].
pub fn read_partial_path(path: &Path) -> Result<(PartialNetwork, String), ReadError> {
    let (bytes, name) = match path == "-" {
        true => (load_stdin()?, STDIN.to_owned()),
        false => (load(path)?, path.to_string_lossy().into_owned()),
    };
    Ok((read_partial_bytes(&bytes, &name)?, name))
}

/// [`read_partial_path`] from memory. Errors call the file `name`.
///
/// # Errors
/// If it is of another format, malformed, or past a limit.
pub fn read_partial_bytes(bytes: &[u8], name: &str) -> Result<PartialNetwork, ReadError> {
    check_size(bytes.len() as u64, limits::FILE_BYTES, name)?;
    let (text, note) = decode(bytes).map_err(|cause| ReadError::whole_file(name, cause))?;
    let text = plain_spaces(&text);
    let mut partial = text::read_partial(&text).map_err(|fault| fault.locate(name, &text))?;
    partial.notes.extend(note);
    Ok(partial)
}

fn load_stdin() -> Result<Vec<u8>, ReadError> {
    slurp(io::stdin().lock(), 0, limits::FILE_BYTES, STDIN, |_| Ok(()))
}

fn is_bnd(path: impl AsRef<Path>) -> bool {
    path.as_ref().extension().is_some_and(|end| end.eq_ignore_ascii_case("bnd"))
}

fn load(path: &Path) -> Result<Vec<u8>, ReadError> {
    let name = path.to_string_lossy();
    let file = File::open(path).map_err(|error| ReadError::whole_file(&name, Cause::Io(error)))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    check_size(size, limits::FILE_BYTES, &name)?;
    slurp(file, size as usize, limits::FILE_BYTES, &name, |_| Ok(()))
}

fn read_with_cfg_files(
    bytes: &[u8],
    name: &str,
    format: Option<Format>,
    paths: &[PathBuf],
) -> Result<Model, ReadError> {
    let files = paths.iter().map(|path| Ok((path.to_string_lossy(), load(path)?)));
    let files = files.collect::<Result<Vec<_>, ReadError>>()?;
    let cfg: Vec<_> = files.iter().map(|(name, bytes)| (&**name, &bytes[..])).collect();
    read_bytes_with_cfg(bytes, name, format, &cfg)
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

/// Reads a model from memory. Errors call it `source_name`.
///
/// # Errors
/// If the model is malformed, ambiguous, of a kind that bnfix does not handle, or past a limit.
pub fn read_bytes(
    bytes: &[u8],
    source_name: &str,
    format: Option<Format>,
) -> Result<Model, ReadError> {
    read_bytes_with_cfg(bytes, source_name, format, &[])
}

/// [`read_bytes`] with the name and content of each `cfg` file of a MaBoSS model. A later one
/// overrides an earlier one.
///
/// # Errors
/// As [`read_bytes`]; if a `cfg` is malformed, or the model is not one of MaBoSS.
pub fn read_bytes_with_cfg(
    bytes: &[u8],
    source_name: &str,
    format: Option<Format>,
    cfg: &[(&str, &[u8])],
) -> Result<Model, ReadError> {
    for &(name, bytes) in [(source_name, bytes)].iter().chain(cfg) {
        check_size(bytes.len() as u64, limits::FILE_BYTES, name)?;
    }
    let model = read_packed(bytes, source_name, format, cfg)?;
    // A `.bnd` of plain `name, logic` lines is read as BoolNet's, and has no parameter to set.
    let takes_cfg = model.format == Format::Maboss || format.is_none() && is_bnd(source_name);
    if !takes_cfg && !cfg.is_empty() {
        let why = format!("only a MaBoSS model takes a `.cfg`, and this is {}", model.format);
        return Err(ReadError::whole_file(source_name, Cause::Invalid(why)));
    }
    Ok(model)
}

fn read_packed(
    bytes: &[u8],
    source_name: &str,
    format: Option<Format>,
    cfg: &[(&str, &[u8])],
) -> Result<Model, ReadError> {
    #[cfg(feature = "ginsim")]
    if bytes.starts_with(b"PK\x03\x04") && format.is_none_or(|format| format == Format::Ginsim) {
        let unpacked = crate::xml::ginsim::archive::unpack(bytes);
        if let Some((entry, content)) =
            unpacked.map_err(|cause| ReadError::whole_file(source_name, cause))?
        {
            let name = format!("{source_name}/{entry}");
            return read_unpacked(&content, &name, Some(Format::Ginsim), cfg);
        }
    }
    read_unpacked(bytes, source_name, format, cfg)
}

fn read_unpacked(
    bytes: &[u8],
    name: &str,
    format: Option<Format>,
    cfg: &[(&str, &[u8])],
) -> Result<Model, ReadError> {
    let (text, note) = decode(bytes).map_err(|cause| ReadError::whole_file(name, cause))?;
    let xml = match format {
        None | Some(Format::Bma) => is_xml(&text),
        Some(format) => matches!(format, Format::Sbml | Format::Ginsim),
    };
    let mut model = match xml {
        true => read_xml(&text, format).map_err(|fault| fault.locate(name, &text))?,
        false => read_text(&plain_spaces(&text), name, format, cfg)?,
    };
    model.notes.extend(note);
    Ok(model)
}

fn read_text(
    text: &str,
    name: &str,
    format: Option<Format>,
    cfg: &[(&str, &[u8])],
) -> Result<Model, ReadError> {
    let is_maboss = || maboss::starts_with_node(text) || maboss::is_config(text);
    let model = match format {
        Some(Format::Maboss) => return maboss::read(text, name, cfg),
        Some(Format::Bma) => read_json(text),
        Some(_) => text::read(text, format),
        None if is_json(text) => read_json(text),
        None if is_maboss() => return maboss::read(text, name, cfg),
        None => match text::read(text, None) {
            // MaBoSS's short lines look much like those of other formats, which come first.
            Err(_) if is_bnd(name) || maboss::resembles(text) => {
                return maboss::read(text, name, cfg);
            }
            read => read,
        },
    };
    model.map_err(|fault| fault.locate(name, text))
}

fn is_json(text: &str) -> bool {
    text.trim_start()
        .strip_prefix('{')
        .is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
}

#[cfg(not(feature = "bma"))]
fn read_json(_: &str) -> crate::error::Parsed<'_, Model> {
    Err(crate::error::Fault::new(None, crate::error::not_built(Format::Bma)))
}

/// A text model may start with a title such as `<draft>`, but does not end with `>` too.
fn is_xml(text: &str) -> bool {
    let text = text.trim_start_matches('\u{feff}').trim();
    ["<?xml", "<!", "<sbml", "<gxl"].iter().any(|start| text.starts_with(start))
        || text.starts_with('<') && text.ends_with('>')
}

#[cfg(not(any(feature = "sbml", feature = "ginsim", feature = "bma")))]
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
