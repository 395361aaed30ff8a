//! How many perturbations leave a phenotype possible.

use bnfix::{BigUint, Model, RobustnessRequest};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::options::{Options, natural};
use crate::verdict::{Checked, checked};

/// The phenotype, and the species to perturb.
pub type Question = (String, Option<Vec<String>>);

fn request((phenotype, only): Question) -> RobustnessRequest {
    let mut request = RobustnessRequest::new(phenotype);
    request.only = only;
    request
}

/// The count, the number of all perturbations, and the share.
pub fn count(
    py: Python<'_>,
    model: &Model,
    question: Question,
    options: &Options,
) -> PyResult<(Checked, BigUint, f64)> {
    let found = options.run(py, |options| model.robustness(&request(question), options))?;
    Ok((checked(found.count), found.total, found.share))
}

/// The keyword arguments of `Estimate`.
pub fn estimate<'py>(
    py: Python<'py>,
    model: &Model,
    question: Question,
    (draws, seed): (i128, i128),
    options: &Options,
) -> PyResult<Bound<'py, PyDict>> {
    let (request, draws, seed) =
        (request(question), natural("draws", draws)?, natural("seed", seed)?);
    let found =
        options.run(py, |options| model.estimate_robustness(&request, draws, seed, options))?;
    let fields = PyDict::new(py);
    fields.set_item("share", found.share)?;
    fields.set_item("interval", found.interval)?;
    fields.set_item("confidence", found.confidence)?;
    fields.set_item("hits", found.hits)?;
    fields.set_item("draws", found.draws)?;
    fields.set_item("seed", found.seed)?;
    fields.set_item("total", found.total)?;
    fields.set_item("verification", found.level.name())?;
    fields.set_item("shortfall", found.shortfall)?;
    fields.set_item("algorithm", found.algorithm.name())?;
    Ok(fields)
}
