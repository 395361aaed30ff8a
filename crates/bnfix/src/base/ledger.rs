//! A file of lines that only grows, under a header that names its job. Journals are made of it.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use super::error::{Error, Refusal};
use super::text::shown;

/// How the header of each kind of journal starts, in every version.
const OPENINGS: [&str; 2] = ["{\"bnfix_count\":", "{\"bnfix_screen\":"];

/// Invariant: the position of `file` is its end. It is not opened for appending, since Windows does
/// not let such a file be emptied.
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
        debug_assert!(OPENINGS.iter().any(|opening| header.starts_with(opening)));
        let (failed, header) = (Error::in_file(path), format!("{header}\n"));
        let refusal = |cause: String| Error::Damaged(format!("{} {cause}", shown(path)));
        let file =
            OpenOptions::new().read(true).write(true).create(true).truncate(false).open(path);
        let mut file = file.map_err(&failed)?;
        // Some cluster file systems have no locks, which is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(refusal(Refusal::JournalInUse.to_string()));
        }
        let mut old = Vec::new();
        if !restart {
            file.read_to_end(&mut old).map_err(&failed)?;
        }
        let lines = match old.strip_prefix(header.as_bytes()) {
            Some(lines) => lines,
            None if header.as_bytes().starts_with(&old) => {
                start_anew(&mut file, &header).map_err(&failed)?;
                &[]
            }
            None => {
                let advice = "repeat that run to resume it, or discard it with --restart";
                return Err(refusal(format!("{}; {advice}", Refusal::ForeignJournal)));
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

impl Drop for Ledger {
    /// Closing is not enough: a child process that is starting just now shares the lock.
    fn drop(&mut self) {
        let _ = self.file.unlock();
    }
}

fn start_anew(file: &mut File, header: &str) -> io::Result<()> {
    file.set_len(0)?;
    file.rewind()?;
    file.write_all(header.as_bytes())
}

/// Whether `path` is a journal, which only its own job or a restart may replace.
pub(crate) fn is_journal(path: &Path) -> bool {
    // Opening anything but a plain file could block.
    let Some(Ok(file)) = path.is_file().then(|| File::open(path)) else { return false };
    let mut start = Vec::new();
    // On Windows, the lock of a journal that is in use denies reading.
    file.take(32).read_to_end(&mut start).is_err()
        || OPENINGS.iter().any(|opening| start.starts_with(opening.as_bytes()))
}

#[cfg(test)]
#[cfg(unix)]
mod tests {
    use rustix::fs::{OFlags, fcntl_getfl};

    use super::*;

    #[test]
    fn a_ledger_grows_at_its_end_without_being_opened_for_appending() {
        let (folder, header) = (tempfile::tempdir().unwrap(), "{\"bnfix_count\":1}");
        let path = folder.path().join("journal");
        fs::write(&path, &header[..5]).unwrap();
        for (line, restart, lines) in
            [("a", false, "a\n"), ("b", false, "a\nb\n"), ("c", true, "c\n")]
        {
            let (mut ledger, _) = Ledger::open(&path, header, restart).unwrap();
            assert!(!fcntl_getfl(&ledger.file).unwrap().contains(OFlags::APPEND));
            ledger.append(line).unwrap();
            assert_eq!(fs::read_to_string(&path).unwrap(), format!("{header}\n{lines}"));
        }
    }
}
