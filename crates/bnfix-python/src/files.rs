//! Files that appear whole or not at all.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use bnfix::{Error, Evidence, ListRequest, Model, Options, Outcome, OutputFile};

/// A file whose failures name it.
struct Named<'a>(OutputFile, &'a Path);

impl Write for Named<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let named = |error: io::Error| io::Error::new(error.kind(), Error::in_file(self.1)(error));
        self.0.write(bytes).map_err(named)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Puts what `write` writes at `path`, unless it fails.
pub fn save<T>(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<T, Error>,
) -> Result<T, Error> {
    let mut file = Named(OutputFile::create(path).map_err(Error::in_file(path))?, path);
    let result = write(&mut file)?;
    file.0.commit().map_err(Error::in_file(path))?;
    Ok(result)
}

/// Lists all points for the sake of `evidence`, which is whole if this succeeds.
pub fn prove_list(
    model: &Model,
    evidence: Evidence<'_>,
    options: &Options,
) -> Result<Outcome, Error> {
    let discard = |_: &_| ControlFlow::Continue(());
    model.list_with_evidence(&ListRequest::default(), evidence, options, discard)?.outcome.uncut()
}

#[pyo3::pyfunction]
pub fn write_text(py: pyo3::Python<'_>, path: PathBuf, text: String) -> pyo3::PyResult<()> {
    let options = crate::options::Options::from(Options::default());
    options.run_on_file(py, move |_| save(&path, |out| Ok(out.write_all(text.as_bytes())?)))
}

/// Python refuses to spell a number of over 4,300 digits.
#[pyo3::pyfunction]
pub fn write_count(
    py: pyo3::Python<'_>,
    path: PathBuf,
    count: bnfix::BigUint,
) -> pyo3::PyResult<()> {
    write_text(py, path, format!("{count}\n"))
}
