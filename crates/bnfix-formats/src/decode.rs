//! From bytes to text. Plain UTF-8 is borrowed, at the cost of checking it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Cause, Note};

/// Files that people mistake for a model, and what to do about each.
const OTHER_FILES: [(&[u8], &str); 7] = [
    (b"\x1f\x8b", "this is a gzip file; unpack it first"),
    (b"PK\x03\x04", "this is a zip archive or a workbook; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "this is an Office file; save it as CSV or plain text"),
    (b"%PDF-", "this is a PDF document; save its content as plain text"),
    (b"{\\rtf", "this is rich text; save it as plain text"),
    (b"\xff\xfe\0\0", "this is UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "this is UTF-32; save it as UTF-8"),
];

pub(crate) fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<Note>), Cause> {
    if let Some((_, advice)) = OTHER_FILES.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Cause::Unsupported((*advice).to_owned()));
    }
    let (text, note) = match encoding_of(bytes) {
        Some((encoding, mark)) => {
            let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
            let damaged = || format!("the file starts as {} but is damaged", encoding.name());
            (text.ok_or_else(|| Cause::Invalid(damaged()))?, None)
        }
        None => match str::from_utf8(bytes) {
            Ok(text) => (Cow::Borrowed(text), None),
            Err(_) => (
                WINDOWS_1252.decode_without_bom_handling(bytes).0,
                Some(Note::new("the file is not UTF-8, and was read as Windows-1252")),
            ),
        },
    };
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(Cause::Invalid("this is not a text file: it holds zero bytes".to_owned()));
    }
    Ok((text, note))
}

/// The encoding that the start of a file shows, and the length of its byte-order mark.
pub(crate) fn encoding_of(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or_else(|| unmarked_utf16(bytes))
}

/// Every format is mostly ASCII, which in UTF-16 makes every other byte zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    let head = &bytes[..bytes.len().min(256)];
    let mostly_zero = |first: usize| {
        4 * head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() > head.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Some((UTF_16LE, 0)),
        (true, false) => Some((UTF_16BE, 0)),
        _ => None,
    }
}

/// Turns the blanks that word processors and joined files leave behind into plain spaces.
pub(crate) fn plain_spaces(text: &str) -> Cow<'_, str> {
    let odd =
        |c: char| !c.is_ascii() && (c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
    if text.is_ascii() { Cow::Borrowed(text) } else { Cow::Owned(text.replace(odd, " ")) }
}
