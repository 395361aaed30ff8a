//! An estimated count, whose draws are made here or elsewhere.

use std::borrow::Cow;
use std::sync::{Mutex, MutexGuard, PoisonError};

use bnfix::{CountEstimate, End, EstimateRequest, Model, spreading};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::options::{Options, natural};

/// The precision, the number of draws, and the seed.
pub type Question = (f64, Option<i128>, i128);

/// The keyword arguments of `CountEstimate`.
pub type Fields<'py> = Bound<'py, PyDict>;

fn request((precision, draws, seed): Question) -> PyResult<EstimateRequest> {
    let mut request = EstimateRequest::default();
    request.draws = draws.map(|draws| natural("draws", draws)).transpose()?;
    (request.precision, request.seed) = (precision, natural("seed", seed)?);
    Ok(request)
}

fn fields(py: Python<'_>, found: CountEstimate) -> PyResult<Fields<'_>> {
    let fields = PyDict::new(py);
    fields.set_item("exact", found.is_exact())?;
    fields.set_item("estimate", found.estimate)?;
    fields.set_item("interval", found.interval)?;
    fields.set_item("confidence", found.confidence)?;
    fields.set_item("draws", found.draws)?;
    fields.set_item("recounted", found.recounted)?;
    fields.set_item("seed", found.seed)?;
    fields.set_item("complete", found.end == End::Complete)?;
    fields.set_item("verification", found.level.name())?;
    fields.set_item("shortfall", found.shortfall)?;
    fields.set_item("algorithm", found.algorithm.map(|one| one.name()))?;
    Ok(fields)
}

pub fn count<'py>(
    py: Python<'py>,
    model: &Model,
    question: Question,
    options: &Options,
) -> PyResult<Fields<'py>> {
    let request = request(question)?;
    fields(py, options.run(py, |options| model.estimate_count(&request, options))?)
}

/// The exact count as an answer, if that is quick.
pub fn exact<'py>(
    py: Python<'py>,
    model: &Model,
    question: Question,
    options: &Options,
) -> PyResult<Option<Fields<'py>>> {
    let request = request(question)?;
    let found = options.run(py, |options| model.count_in_place_of(&request, options))?;
    found.map(|found| fields(py, found)).transpose()
}

/// Planned draws. The caller's weighs and checks them, and a worker's makes them.
#[pyclass(frozen, module = "bnfix._native")]
pub struct Estimating(Mutex<spreading::Estimating<'static>>);

impl Estimating {
    pub fn new(
        py: Python<'_>,
        model: &Model,
        question: Question,
        options: &Options,
    ) -> PyResult<Self> {
        let (network, request) = (Cow::Owned(model.network().clone()), request(question)?);
        let plan = |options: &_| spreading::Estimating::new(network, &request, options);
        Ok(Self(Mutex::new(options.run(py, plan)?)))
    }

    fn lock(&self) -> MutexGuard<'_, spreading::Estimating<'static>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Estimating {
    fn tasks(&self) -> Vec<String> {
        self.lock().tasks()
    }

    fn work(&self, py: Python<'_>, task: &str, options: &Options) -> PyResult<String> {
        options.run(py, |options| self.lock().work(task, options))
    }

    fn absorb(&self, py: Python<'_>, answers: Vec<String>, options: &Options) -> PyResult<()> {
        options.run(py, |options| self.lock().absorb(&answers, options))
    }

    fn result<'py>(
        &self,
        py: Python<'py>,
        is_complete: bool,
        options: &Options,
    ) -> PyResult<Option<Fields<'py>>> {
        let end = if is_complete { End::Complete } else { End::Stopped };
        self.lock().result(end, &options.inner).map(|found| fields(py, found)).transpose()
    }
}
