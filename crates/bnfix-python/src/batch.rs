//! Counting many files.

use std::ops::ControlFlow;
use std::path::PathBuf;

use bnfix::{BatchRequest, BatchRow, Error};
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;

use crate::error::{choice, raise};
use crate::options::{Options, seconds};
use crate::verdict::{Checked, checked};

/// What to do with each file: `format`, `inputs`, `set`, `where`, `model_timeout` and `cfg`.
type Request = (Option<String>, String, Vec<String>, Vec<String>, Option<f64>, Vec<PathBuf>);
/// A count or else an exception, and the notes on the file.
type Row = (Option<Checked>, Option<Py<PyBaseException>>, Vec<String>);

fn to_request((format, inputs, set, filters, timeout, cfg): Request) -> PyResult<BatchRequest> {
    let mut request = BatchRequest::default();
    request.format = format.as_deref().map(choice).transpose()?;
    request.cfg = cfg;
    request.changes.inputs = choice(&inputs)?;
    (request.changes.set, request.changes.filters) = (set, filters);
    request.model_timeout = seconds(timeout)?;
    Ok(request)
}

/// A file's own fault stays in its row. That the whole query was stopped is an exception.
fn to_row(py: Python<'_>, row: BatchRow, options: &Options) -> PyResult<Row> {
    match row.count {
        Ok(count) => Ok((Some(checked(count)), None, row.notes)),
        Err(error @ Error::Stopped) if options.inner.stop.is_due() => Err(raise(error)),
        Err(error) => Ok((None, Some(raise(error).into_value(py)), row.notes)),
    }
}

#[pyfunction]
pub fn count_file(
    py: Python<'_>,
    path: PathBuf,
    request: Request,
    options: &Options,
) -> PyResult<Row> {
    let request = to_request(request)?;
    let row =
        options.run_on_file(py, move |options| Ok(bnfix::count_file(&path, &request, options)))?;
    to_row(py, row, options)
}

#[pyfunction]
pub fn count_files(
    py: Python<'_>,
    paths: Vec<PathBuf>,
    request: Request,
    options: &Options,
) -> PyResult<Vec<Row>> {
    let request = to_request(request)?;
    let rows = options.run_on_file(py, move |options| {
        let mut rows = Vec::new();
        bnfix::count_files(&paths, &request, options, |row| {
            rows.push(row);
            ControlFlow::Continue(())
        });
        Ok(rows)
    })?;
    rows.into_iter().map(|row| to_row(py, row, options)).collect()
}
