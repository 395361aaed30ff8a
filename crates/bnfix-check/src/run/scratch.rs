//! Temporary files whose errors say where they are. They have no name, and their disk is seldom
//! that of the output, so a bare "no space left" would send the user to the wrong place.

use std::io::{self, Read, Seek, SeekFrom, Write};

/// A temporary file, or a reference to one.
pub(crate) struct Scratch<F>(pub(crate) F);

pub(crate) fn located(error: io::Error) -> io::Error {
    let folder = tempfile::env::temp_dir();
    let message =
        format!("a temporary file in {folder:?} failed: {error}; TMPDIR names the folder");
    io::Error::new(error.kind(), message)
}

impl<F: Read> Read for Scratch<F> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.0.read(bytes).map_err(located)
    }
}

impl<F: Write> Write for Scratch<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).map_err(located)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush().map_err(located)
    }
}

impl<F: Seek> Seek for Scratch<F> {
    fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        self.0.seek(place).map_err(located)
    }
}
