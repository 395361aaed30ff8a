//! The search for interventions.

use std::ops::ControlFlow;
use std::path::PathBuf;

use bnfix::{ControlRequest, Model, Mutant};
use pyo3::prelude::*;

use crate::files::save;
use crate::options::{Options, natural};
use crate::stream::{Status, status};

/// The fields of a [`ControlRequest`], in its order.
pub type Aim = (String, i128, bool, Option<Vec<String>>, Option<Vec<String>>, bool, Option<i128>);

/// The name of a solution, and its levels.
pub type Row = (String, Vec<(String, u32)>);

pub fn request(
    (phenotype, max_size, some, only, exclude, knockouts, limit): Aim,
) -> PyResult<ControlRequest> {
    let mut request = ControlRequest::new(phenotype);
    (request.some, request.only, request.exclude, request.knockouts) =
        (some, only, exclude, knockouts);
    request.max_size = natural("max_size", max_size)?;
    request.limit = limit.map(|limit| natural("limit", limit)).transpose()?;
    Ok(request)
}

pub fn run(
    py: Python<'_>,
    model: Model,
    aim: Aim,
    certificate: Option<PathBuf>,
    options: &Options,
) -> PyResult<(Vec<Row>, Status)> {
    let request = request(aim)?;
    options.run_on_file(py, move |options| {
        let mut rows = Vec::new();
        let sink = |mutant: &Mutant| {
            rows.push((mutant.to_string(), mutant.levels.clone()));
            ControlFlow::Continue(())
        };
        let outcome = match &certificate {
            Some(path) => {
                save(path, |out| model.control(&request, Some(out), options, sink)?.outcome.uncut())
            }
            None => model.control(&request, None, options, sink)?.outcome.uncut(),
        }?;
        Ok((rows, status(outcome)))
    })
}
