//! A screen of mutants, whole or one mutant at a time.

use std::ops::ControlFlow;
use std::path::PathBuf;

use bnfix::{BigUint, Level, MutantRow, OutputFormat, ScreenRequest};
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;

use crate::error::raise;
use crate::model::Model;
use crate::options::{Options, seconds};

/// A mutant's name and levels, its two counts, and their verification level.
type Row = (String, Vec<(String, u32)>, Option<BigUint>, Option<BigUint>, &'static str);

/// A mutant's number, its row, and its line for a journal.
type Attempt = (usize, Row, String);

fn row(row: MutantRow) -> Row {
    (row.mutant.to_string(), row.mutant.levels, row.count, row.phenotype, row.level.name())
}

#[pyclass(frozen, module = "bnfix._native")]
pub struct Screen(bnfix::Screen);

#[pymethods]
impl Screen {
    #[new]
    fn new(
        model: &Model,
        only: Option<Vec<String>>,
        pairs: bool,
        phenotype: Option<String>,
        mutant_timeout: Option<f64>,
    ) -> PyResult<Self> {
        let mut request = ScreenRequest::default();
        (request.only, request.pairs, request.phenotype) = (only, pairs, phenotype);
        request.mutant_timeout = seconds(mutant_timeout)?;
        model.0.screen(&request).map(Self).map_err(raise)
    }

    fn __len__(&self) -> usize {
        self.0.indices().len()
    }

    /// Why a count that is not proved is not.
    #[staticmethod]
    fn shortfall(options: &Options) -> Option<&'static str> {
        bnfix::wording::shortfall_of_count(Level::None, &options.inner)
    }

    /// All rows, on the threads of this process.
    fn run(&self, py: Python<'_>, options: &Options) -> PyResult<Vec<Row>> {
        let mut rows = Vec::new();
        let sink = |found: &MutantRow| {
            rows.push(row(found.clone()));
            ControlFlow::Continue(())
        };
        options.run(py, |options| self.0.run(None, options, sink)?.outcome.uncut())?;
        Ok(rows)
    }

    /// [`Self::run`], resuming from the journal of `path` and saving the rows there.
    fn save(
        &self,
        py: Python<'_>,
        path: PathBuf,
        restart: bool,
        options: &Options,
    ) -> PyResult<Vec<Row>> {
        let screen = self.0.clone();
        let format =
            OutputFormat::by_extension(&path, OutputFormat::RECORDS).unwrap_or(OutputFormat::Csv);
        options.run_on_file(py, move |options| {
            let mut rows = Vec::new();
            let keep = |found: &MutantRow| rows.push(row(found.clone()));
            screen.run_to_file(&path, format, restart, options, keep)?.screened.outcome.uncut()?;
            Ok(rows)
        })
    }

    /// The mutants with these numbers, one after another.
    fn solve(
        &self,
        py: Python<'_>,
        indices: Vec<usize>,
        options: &Options,
    ) -> PyResult<Vec<Attempt>> {
        if indices.iter().any(|&index| index >= self.__len__()) {
            return Err(PyIndexError::new_err("the screen has no such mutant"));
        }
        let solved = options.run(py, |options| self.0.solve_all(&indices, options))?;
        Ok(solved.into_iter().map(|(found, line)| (found.index, row(found), line)).collect())
    }
}

/// The journal of a screen whose mutants are counted elsewhere.
#[pyclass(module = "bnfix._native")]
pub struct Journal {
    screen: bnfix::Screen,
    /// Gone once closed, which releases its lock.
    journal: Option<bnfix::Journal>,
}

#[pymethods]
impl Journal {
    #[new]
    fn new(screen: &Screen, path: PathBuf, restart: bool) -> PyResult<Self> {
        let journal = bnfix::Journal::open(&path, &screen.0, restart).map_err(raise)?;
        Ok(Self { screen: screen.0.clone(), journal: Some(journal) })
    }

    /// The numbers of the mutants that are still to be counted.
    fn missing(&self, options: &Options) -> PyResult<Vec<usize>> {
        let known = self.journal.as_ref().ok_or_else(closed)?.rows(&self.screen, &options.inner);
        Ok(self.screen.indices().filter(|index| !known.contains_key(index)).collect())
    }

    fn record(&mut self, line: &str) -> PyResult<()> {
        self.journal.as_mut().ok_or_else(closed)?.append(line).map_err(raise)
    }

    fn close(&mut self) {
        self.journal = None;
    }
}

fn closed() -> PyErr {
    PyValueError::new_err("the journal is closed")
}
