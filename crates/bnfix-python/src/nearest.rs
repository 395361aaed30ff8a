//! The fixed points that are nearest to observed levels.

use std::ops::ControlFlow;
use std::path::PathBuf;

use bnfix::{BigUint, Model};
use pyo3::prelude::*;

use crate::options::Options;
use crate::stream::{Status, levels, status};

/// The label, the distance and the count; then the levels of a point, or the shares, or neither.
type Row = (String, Option<u64>, BigUint, Vec<u8>, Vec<Option<f64>>);

/// The columns, the rows, and the notes on the data.
pub type Found = (Vec<String>, Vec<Row>, Vec<String>, Status);

/// The data are the file at `path`, or else `text`.
pub fn run(
    py: Python<'_>,
    model: Model,
    (path, text): (Option<PathBuf>, String),
    frequencies: bool,
    options: &Options,
) -> PyResult<Found> {
    options.run_on_file(py, move |options| {
        let data = match &path {
            Some(path) => model.load_observations(path),
            None => model.read_observations(text.as_bytes(), "<data>"),
        }?;
        let mut rows = Vec::new();
        let outcome = model.nearest(&data.samples, frequencies, options, |sample, found| {
            let point = found.point.iter().filter(|_| !frequencies);
            let point = point.flat_map(|point| levels(model.network(), point.view())).collect();
            let shares =
                found.frequencies.iter().flat_map(|all| &all.rows).map(|row| row.share).collect();
            let (label, count) = (sample.label.clone(), found.count.value.clone());
            rows.push((label, found.distance, count, point, shares));
            ControlFlow::Continue(())
        });
        let notes = data.notes.iter().map(ToString::to_string).collect();
        Ok((model.nearest_columns(frequencies), rows, notes, status(outcome?.uncut()?)))
    })
}
