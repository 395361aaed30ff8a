//! Decoding a text that is too large to hold.

use std::io::{self, Read};

use encoding_rs::UTF_8;
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::decode::encoding_of;

/// The text of `whole`, which starts with the bytes `opening`, as UTF-8 with LF line ends.
/// What is not UTF-16 keeps its bytes, valid or not.
pub fn plain_text<R: Read>(opening: &[u8], whole: R) -> impl Read + use<R> {
    let wide = encoding_of(opening).map(|(encoding, _)| encoding).filter(|&own| own != UTF_8);
    let decoded = DecodeReaderBytesBuilder::new().encoding(wide).utf8_passthru(true).build(whole);
    LineFeeds { reader: decoded, after_cr: false }
}

/// Turns each run of CRs, along with an LF that follows it, into one LF.
struct LineFeeds<R> {
    reader: R,
    after_cr: bool,
}

impl<R: Read> Read for LineFeeds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let len = self.reader.read(buffer)?;
            if len == 0 || !self.after_cr && memchr::memchr(b'\r', &buffer[..len]).is_none() {
                return Ok(len);
            }
            let mut kept = 0;
            for at in 0..len {
                let byte = buffer[at];
                if !(self.after_cr && matches!(byte, b'\r' | b'\n')) {
                    buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                    kept += 1;
                }
                self.after_cr = byte == b'\r';
            }
            // Returning 0 would mean the end of the stream.
            if kept > 0 {
                return Ok(kept);
            }
        }
    }
}
