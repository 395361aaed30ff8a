//! A file that appears only when it is whole.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::error::Error;
use super::ledger::is_journal;

/// A file being written beside its final place. Until [`Self::commit`], whatever has that name is
/// untouched, and dropping the value leaves nothing behind.
///
/// A symbolic link is followed and stays a link. A device or a pipe, which cannot be replaced, is
/// written directly.
#[derive(Debug)]
pub struct OutputFile {
    file: File,
    /// The draft, and the path that it will replace.
    swap: Option<(TempPath, PathBuf)>,
}

impl OutputFile {
    /// Starts a file that is to be called `path`.
    ///
    /// # Errors
    /// If `path` is a folder, is read-only, is a journal, or lies in a folder that cannot be written.
    pub fn create(path: &Path) -> io::Result<Self> {
        let old = match fs::metadata(path) {
            Ok(old) => Some(old),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let target = follow_links(path);
        if let Some(old) = &old {
            // Opening changes nothing, and refuses what may not be overwritten.
            let file = OpenOptions::new().append(true).open(path)?;
            if !old.is_file() || is_descriptor(&target) {
                return Ok(Self { file, swap: None });
            } else if is_journal(path) {
                return Err(io::Error::other(
                    "this is the journal of an unfinished run; finish that run, or delete the file",
                ));
            }
        }
        let folder = target.parent().ok_or(io::ErrorKind::InvalidFilename)?;
        // An ordinary `open` gives the draft the permissions that the user's umask asks for.
        let mut code = None;
        let open = |draft: &Path| {
            let opened = OpenOptions::new().write(true).create_new(true).open(draft);
            opened.inspect_err(|error| code = error.raw_os_error())
        };
        let draft = tempfile::Builder::new().prefix(".bnfix-").suffix(".tmp").make_in(folder, open);
        // The library's own error names the draft, of which the user knows nothing.
        let plain = |error| code.map_or(error, io::Error::from_raw_os_error);
        let (file, draft) = draft.map_err(plain)?.into_parts();
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        Ok(Self { file, swap: Some((draft, target)) })
    }

    /// Puts a file with this `content` at `path`.
    pub(crate) fn save(path: &Path, content: &[u8]) -> Result<(), Error> {
        let save = |mut file: Self| file.write_all(content).and_then(|()| file.commit());
        Self::create(path).and_then(save).map_err(Error::in_file(path))
    }

    /// The hidden file being written, for a caller that must remove it without unwinding. There is
    /// none for a device or a pipe.
    pub fn draft(&self) -> Option<&Path> {
        self.swap.as_ref().map(|(draft, _)| &**draft)
    }

    /// The only path that [`Self::keep_partial`] may replace. There is none for a device or a pipe.
    pub fn partial(&self) -> Option<PathBuf> {
        self.swap.as_ref().map(|(_, target)| partial_path(target))
    }

    /// Puts the file in its place.
    ///
    /// # Errors
    /// If the disk refuses; the old file is then still there.
    pub fn commit(self) -> io::Result<()> {
        let Some((draft, target)) = self.swap else { return Ok(()) };
        self.file.sync_all()?;
        Ok(draft.persist(target)?)
    }

    /// Keeps what was written under the final name plus `.partial`, and returns that path. If a
    /// journal has that name, it takes the first free one of `.partial.1`, `.partial.2` and so on.
    ///
    /// # Errors
    /// If the disk refuses.
    pub fn keep_partial(self) -> io::Result<Option<PathBuf>> {
        let Some((mut draft, target)) = self.swap else { return Ok(None) };
        let partial = partial_path(&target);
        if !is_journal(&partial) {
            draft.persist(&partial)?;
            return Ok(Some(partial));
        }
        let mut number = 1;
        loop {
            let spare = partial.with_added_extension(number.to_string());
            match draft.persist_noclobber(&spare) {
                Ok(()) => return Ok(Some(spare)),
                Err(taken) if taken.error.kind() == io::ErrorKind::AlreadyExists => {
                    draft = taken.path
                }
                Err(failed) => return Err(failed.error),
            }
            number += 1;
        }
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

pub(crate) fn partial_path(path: &Path) -> PathBuf {
    path.with_added_extension("partial")
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let next = |path: &PathBuf| {
        let link = fs::read_link(path).ok().filter(|_| !is_descriptor(path))?;
        Some(path.parent()?.join(link))
    };
    let chain = std::iter::successors(Some(path.to_owned()), next);
    chain.take(MOST_LINKS).last().unwrap_or_default()
}

/// `/dev/stdout` may lead to a plain file, but that is the shell's to keep, not ours to replace.
fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd") || path.starts_with("/proc")
}
