//! A count that is saved as it goes, or whose pieces are counted elsewhere.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use bnfix::spreading::{self, CountJournal};
use bnfix::{BigUint, Count, Error, SaveRequest};
use pyo3::prelude::*;

use crate::error::{choice, raise};
use crate::options::Options;
use crate::verdict::{Checked, checked};

/// Gives the exception of a count that was stopped its `bounds`.
pub fn with_bounds(py: Python<'_>, options: &Options, count: PyResult<Count>) -> PyResult<Checked> {
    if let (Err(error), Some(coverage)) = (&count, options.inner.progress.coverage()) {
        error.value(py).setattr("bounds", (coverage.lower, coverage.upper))?;
    }
    count.map(checked)
}

/// The count, and why it kept no journal if that is so.
pub fn save(
    py: Python<'_>,
    model: bnfix::Model,
    (path, restart, engine): (PathBuf, bool, String),
    options: &Options,
) -> PyResult<(Checked, Option<String>)> {
    let mut request = SaveRequest::default();
    (request.restart, request.engine) = (restart, choice(&engine)?);
    let saved = options.run_on_file(py, move |options| {
        let mut warning = None;
        let saved = model
            .count_to_file(&path, &request, options, |text| warning = Some(text.to_owned()))?;
        Ok((saved.count, warning))
    });
    let warning = saved.as_ref().ok().and_then(|(_, warning)| warning.clone());
    Ok((with_bounds(py, options, saved.map(|(count, _)| count))?, warning))
}

/// A planned count. The caller's has the journal, and a worker's counts pieces.
#[pyclass(frozen, module = "bnfix._native")]
pub struct Counting(Mutex<(spreading::Counting<'static>, Option<CountJournal>)>);

impl Counting {
    pub fn new(py: Python<'_>, model: &bnfix::Model, options: &Options) -> PyResult<Self> {
        let network = Cow::Owned(model.network().clone());
        let counting =
            options.run(py, |options| spreading::Counting::new(network, None, options))?;
        Ok(Self(Mutex::new((counting, None))))
    }

    fn lock(&self) -> MutexGuard<'_, (spreading::Counting<'static>, Option<CountJournal>)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Counting {
    fn is_easy(&self) -> bool {
        self.lock().0.is_easy()
    }

    /// Opens the journal of `output`. Gives the reason if it belongs to another run.
    fn open_journal(
        &self,
        py: Python<'_>,
        output: PathBuf,
        restart: bool,
        options: &Options,
    ) -> PyResult<Option<String>> {
        options.run(py, |options| {
            let ((counting, journal), mut warning) = (&mut *self.lock(), None);
            let warn = |text: &str| warning = Some(text.to_owned());
            *journal = CountJournal::open_if_needed(&output, counting, restart, options, warn)?;
            Ok(warning)
        })
    }

    /// Releases the journal, and deletes it if the count `is_saved`.
    fn close_journal(&self, is_saved: bool) -> PyResult<()> {
        let journal = self.lock().1.take().filter(|_| is_saved);
        journal.map_or(Ok(()), CountJournal::remove).map_err(raise)
    }

    fn pending(&self) -> Vec<String> {
        self.lock().0.pending()
    }

    fn bounds(&self) -> (BigUint, BigUint) {
        self.lock().0.bounds()
    }

    fn count_piece(&self, py: Python<'_>, path: &str, options: &Options) -> PyResult<Vec<String>> {
        options.run(py, |options| self.lock().0.count_piece(path, options))
    }

    /// Takes the result of [`Self::count_piece`] from a worker.
    fn absorb(&self, py: Python<'_>, lines: Vec<String>, options: &Options) -> PyResult<()> {
        options.run(py, |options| {
            let (counting, journal) = &mut *self.lock();
            if counting.absorb(lines.iter().map(String::as_str), true, options)? != lines.len() {
                return Err(Error::Request(
                    "a worker divided the count in another way; all need the same release of bnfix"
                        .to_owned(),
                ));
            }
            journal.as_mut().map_or(Ok(()), |journal| journal.record(&lines))
        })
    }

    /// Counts here whatever is left.
    fn finish(&self, py: Python<'_>, options: &Options) -> PyResult<Checked> {
        let finish = |options: &_| {
            let counting = &mut self.lock().0;
            counting.run(None, options).and_then(|()| counting.finish(options))
        };
        options.run(py, finish).map(checked)
    }
}
