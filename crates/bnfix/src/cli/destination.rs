//! Where a result goes: standard output, or a file that is whole or absent.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use bnfix::wording::shown;
use bnfix::{End, Error, OutputFile};
use same_file::Handle;

use crate::cli::args::usage;
use crate::cli::session::Session;

#[derive(Debug)]
pub struct Destination<'a> {
    session: &'a Session,
    file: Option<(OutputFile, PathBuf)>,
    /// A reader may leave a result unread, but a proof that is cut short is a failure.
    is_proof: bool,
}

impl<'a> Destination<'a> {
    /// The file named by `-o`, or else standard output.
    pub fn open(session: &'a Session) -> Result<Self, Error> {
        let Some(path) = session.output_path() else {
            session.claims.borrow().write_stream(Handle::stdout())?;
            return Ok(Self { session, file: None, is_proof: false });
        };
        Self::at(session, path, false)
    }

    /// [`Self::open`] for rows that will end with [`Self::close`].
    pub fn open_stream(session: &'a Session) -> Result<Self, Error> {
        let out = Self::open(session)?;
        if let Some((file, path)) = &out.file
            && let Some(partial) = file.partial()
        {
            session.claims.borrow_mut().write_partial(&partial, path)?;
        }
        Ok(out)
    }

    /// The file at `path`, for a certificate or a refutation. The checker buffers those.
    pub fn for_proof(session: &'a Session, path: &Path) -> Result<Self, Error> {
        if !session.options.verify {
            return Err(usage("a proof is made by the cross-check, so --no-verify rules it out"));
        } else if path == "-" {
            return Err(usage("standard output is for the result; name a file for the proof"));
        }
        Self::at(session, path, true)
    }

    fn at(session: &'a Session, path: &Path, is_proof: bool) -> Result<Self, Error> {
        let file = OutputFile::create(path).map_err(Error::in_file(path))?;
        if let Some(draft) = file.draft() {
            session.console.drafts().push(draft.to_owned());
            session.claims.borrow_mut().write(path)?;
        } else if path.is_file() {
            session.claims.borrow().write_stream(Handle::from_path(path))?;
        }
        Ok(Self { session, file: Some((file, path.to_owned())), is_proof })
    }

    /// Whether this is a plain file, and not a stream, a device or a pipe.
    pub fn is_draft(&self) -> bool {
        self.file.as_ref().is_some_and(|(file, _)| file.draft().is_some())
    }

    /// Writes a result that is already whole, and puts it in place.
    pub fn deliver(mut self, text: &str) -> Result<(), Error> {
        self.write_all(text.as_bytes())?;
        self.commit()
    }

    pub fn commit(self) -> Result<(), Error> {
        // After a proof, the result may still have to be written to a reader that stalls.
        if !self.is_proof {
            self.session.enter_last_step();
        }
        self.file.map_or(Ok(()), |(file, path)| file.commit().map_err(Error::in_file(&path)))
    }

    /// Ends a stream of rows. Those of a run that was stopped do not get the name of a whole file.
    pub fn close(self, end: End) -> Result<(), Error> {
        if !matches!(end, End::Stopped | End::Memory) {
            return self.commit();
        }
        self.session.enter_last_step();
        if let Some((file, path)) = self.file
            && let Some(partial) = file.keep_partial().map_err(Error::in_file(&path))?
        {
            self.session.console.say(&format!("note: the rows so far are in {}", shown(&partial)));
        }
        Ok(())
    }
}

/// A failure names this file, since a run can write to several disks.
impl Write for Destination<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (written, path) = match &mut self.file {
            Some((file, path)) => (file.write(bytes), path.as_path()),
            None => {
                let printed = self.session.console.print(bytes);
                (printed.map(|()| bytes.len()), Path::new("standard output"))
            }
        };
        written.map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe if !self.is_proof => error,
            kind => io::Error::new(kind, Error::in_file(path)(error)),
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
