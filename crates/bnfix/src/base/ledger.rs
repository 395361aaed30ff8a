//! A file of lines that only grows, under a header that names its job. Journals are made of it.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use super::error::Error;
use super::text::shown;

#[derive(Debug)]
pub(crate) struct Ledger {
    file: File,
    pub(crate) path: PathBuf,
}

impl Ledger {
    /// Opens or starts the file, and returns it with all that follows its `header` line. With
    /// `restart`, whatever it held is dropped.
    ///
    /// Fails with [`Error::Damaged`] if it has another header, or another run is using it.
    pub(crate) fn open(path: &Path, header: &str, restart: bool) -> Result<(Self, Vec<u8>), Error> {
        let (failed, header) = (Error::in_file(path), format!("{header}\n"));
        let refusal = |cause: &str| Error::Damaged(format!("{} {cause}", shown(path)));
        let mut file =
            OpenOptions::new().read(true).append(true).create(true).open(path).map_err(&failed)?;
        // Some cluster file systems have no locks, which is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(refusal("is in use by another run"));
        }
        let mut old = Vec::new();
        if !restart {
            file.read_to_end(&mut old).map_err(&failed)?;
        }
        let lines = match old.strip_prefix(header.as_bytes()) {
            Some(lines) => lines,
            None if header.as_bytes().starts_with(&old) => {
                file.set_len(0)
                    .and_then(|()| file.write_all(header.as_bytes()))
                    .map_err(&failed)?;
                &[]
            }
            None => {
                return Err(refusal(
                    "is left from a run with another model or other options; repeat that run \
                     to resume it, or discard it with --restart",
                ));
            }
        };
        if lines.last().is_some_and(|&byte| byte != b'\n') {
            file.write_all(b"\n").map_err(&failed)?;
        }
        Ok((Self { file, path: path.to_owned() }, lines.to_vec()))
    }

    /// Adds `line` by one write.
    pub(crate) fn append(&mut self, line: &str) -> Result<(), Error> {
        self.file.write_all(format!("{line}\n").as_bytes()).map_err(Error::in_file(&self.path))
    }

    pub(crate) fn remove(self) -> Result<(), Error> {
        fs::remove_file(&self.path).map_err(Error::in_file(&self.path))
    }
}
