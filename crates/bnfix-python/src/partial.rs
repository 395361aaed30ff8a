//! A model with unknown functions.

use std::ops::ControlFlow;

use bnfix::{Changes, Error, ListRequest, Pair, Unit};
use pyo3::prelude::*;

use crate::error::{choice, raise};
use crate::options::{Options, natural};
use crate::stream::{Status, Stream, status};
use crate::verdict::{Checked, checked};

/// The value of each variable, and each rule that has something unknown.
type Row = (Vec<u32>, Vec<String>);

#[pyclass(frozen, module = "bnfix._native")]
pub struct PartialModel(bnfix::PartialModel);

#[pymethods]
impl PartialModel {
    #[new]
    fn new(py: Python<'_>, data: &[u8], name: &str) -> PyResult<Self> {
        py.detach(|| bnfix::PartialModel::from_bytes(data, name)).map(Self).map_err(raise)
    }

    fn changed(
        &self,
        py: Python<'_>,
        inputs: &str,
        set: Vec<String>,
        filters: Vec<String>,
    ) -> PyResult<Self> {
        let mut changes = Changes::default();
        (changes.inputs, changes.set, changes.filters) = (choice(inputs)?, set, filters);
        py.detach(|| self.0.with_changes(&changes)).map(Self).map_err(raise)
    }

    fn variables(&self) -> Vec<&str> {
        self.0.variables().collect()
    }

    fn unknown_rules(&self) -> Vec<&str> {
        self.0.unknown_rules()
    }

    fn notes(&self) -> Vec<String> {
        self.0.reading_notes()
    }

    fn count(&self, py: Python<'_>, what: &str, options: &Options) -> PyResult<Checked> {
        let count = |options: &_| match Unit::OF_UNKNOWN.iter().find(|unit| unit.name() == what) {
            Some(&unit) => self.0.count(unit, options),
            None => Err(Error::Request(format!(
                "count the pairs, the states or the instances, not `{what}`"
            ))),
        };
        options.run(py, count).map(checked)
    }

    fn states(&self, py: Python<'_>, limit: Option<i128>, options: &Options) -> PyResult<Stream> {
        let mut request = ListRequest::default();
        request.limit = limit.map(|limit| natural("limit", limit)).transpose()?;
        let states = options.run(py, |options| self.0.states(options))?;
        Stream::start(py, &states, options, move |model, options, sink| {
            Ok(model.list(&request, options, sink)?.outcome)
        })
    }

    fn sample(
        &self,
        py: Python<'_>,
        size: i128,
        seed: i128,
        options: &Options,
    ) -> PyResult<(Vec<Row>, Status)> {
        let (size, seed, mut rows) = (natural("size", size)?, natural("seed", seed)?, Vec::new());
        let sink = |pair: &Pair| {
            rows.push((pair.state.view().iter().map(u32::from).collect(), pair.rules.clone()));
            ControlFlow::Continue(())
        };
        let outcome =
            options.run(py, |options| self.0.sample(size, seed, options, sink)?.uncut())?;
        Ok((rows, status(outcome)))
    }
}
