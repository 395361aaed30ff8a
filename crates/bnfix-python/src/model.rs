//! A model and its queries.

use std::ops::ControlFlow;
use std::path::PathBuf;

use bnfix::wording::SeenSettings;
use bnfix::{BigUint, Error, Evidence, ListRequest, Plan, ReportRequest, Setting, Sign, VarId};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBool, PyDict};

use crate::control::{self, Aim};
use crate::count;
use crate::error::{choice, raise};
use crate::estimate;
use crate::files::{prove_list, save};
use crate::nearest;
use crate::options::{Options, natural};
use crate::robustness::{self, Question};
use crate::stream::{Status, Stream, status};
use crate::verdict::{self, Checked, checked};

type Frequency = (String, BigUint, Option<f64>);
type Pattern = (Vec<u32>, BigUint);
type Arc<'a> = (&'a str, &'a str, i8);
type Names<'a> = Vec<&'a str>;
/// The names in P, and those in F unless it is to be completed.
type Sets = (Vec<String>, Option<Vec<String>>);

#[pyclass(frozen, module = "bnfix._native")]
pub struct Model(pub bnfix::Model);

impl Model {
    fn build(
        py: Python<'_>,
        build: impl FnOnce() -> Result<bnfix::Model, bnfix::Error> + Send,
    ) -> PyResult<Self> {
        py.detach(build).map(Self).map_err(raise)
    }

    /// P, F and the order.
    fn names(&self, plan: &Plan) -> [Names<'_>; 3] {
        let names = |vars: &[VarId]| vars.iter().map(|&var| self.0.network().name(var)).collect();
        [plan.pfvs(), plan.fvs(), plan.order()].map(names)
    }
}

fn plan_with(
    model: &bnfix::Model,
    (pfvs, fvs): &Sets,
    options: &bnfix::Options,
) -> Result<Plan, Error> {
    fn borrowed(names: &[String]) -> Vec<&str> {
        names.iter().map(String::as_str).collect()
    }
    model.plan_with(&borrowed(pfvs), fvs.as_deref().map(borrowed).as_deref(), options)
}

#[pymethods]
impl Model {
    #[staticmethod]
    fn from_bytes(py: Python<'_>, data: &[u8], name: &str, format: Option<&str>) -> PyResult<Self> {
        let format = format.map(choice).transpose()?;
        Self::build(py, || bnfix::Model::from_bytes(data, name, format))
    }

    #[staticmethod]
    fn from_bytes_with_cfg(
        py: Python<'_>,
        data: &[u8],
        name: &str,
        format: Option<&str>,
        cfg: Vec<(String, PyBackedBytes)>,
    ) -> PyResult<Self> {
        let format = format.map(choice).transpose()?;
        let cfg: Vec<(&str, &[u8])> = cfg.iter().map(|(name, data)| (&**name, &**data)).collect();
        Self::build(py, || bnfix::Model::from_bytes_with_cfg(data, name, format, &cfg))
    }

    /// The `.cfg` that belongs to the model at `path`.
    #[staticmethod]
    fn cfg_beside(path: PathBuf, format: Option<&str>) -> PyResult<Option<PathBuf>> {
        Ok(bnfix_formats::cfg_beside(&path, format.map(choice).transpose()?))
    }

    #[staticmethod]
    fn from_rules(py: Python<'_>, rules: Vec<(String, String)>) -> PyResult<Self> {
        Self::build(py, || bnfix::Model::from_rules(rules))
    }

    #[staticmethod]
    fn generate(py: Python<'_>, size: i64, tau: i64, tau_plus: i64, seed: i128) -> PyResult<Self> {
        let (size, seed) = (natural("variables", size)?, natural("seed", seed)?);
        let (tau, tau_plus) = (natural("tau", tau)?, natural("tau_plus", tau_plus)?);
        Self::build(py, || bnfix::Model::generate(size, tau, tau_plus, seed))
    }

    fn with_levels(
        &self,
        py: Python<'_>,
        levels: Vec<(String, Bound<'_, PyAny>)>,
    ) -> PyResult<Self> {
        let mut items = Vec::new();
        for (name, level) in levels {
            // `True` stays a word, so that it gets its note where there are higher levels.
            items.push(match level.cast::<PyBool>() {
                Ok(on) => format!("{name}={}", on.is_true()),
                Err(_) => format!("{name}={}", natural::<u32>("a level", level.extract::<i64>()?)?),
            });
        }
        Self::build(py, || self.0.with_assignments(&items))
    }

    fn with_settings(&self, py: Python<'_>, settings: Vec<(String, String)>) -> PyResult<Self> {
        let settings = settings.into_iter().map(|(name, value)| Setting { name, value });
        Self::build(py, || self.0.with_settings(&settings.collect::<Vec<_>>()))
    }

    fn settings(&self) -> Vec<(&str, &str)> {
        verdict::pairs(self.0.settings())
    }

    /// The name and highest level of each species, and whether it is an input.
    fn species(&self) -> Vec<(&str, u32, bool)> {
        let species = self.0.network().species().iter();
        species.map(|one| (one.name(), one.max_level(), one.is_input())).collect()
    }

    fn notes(&self) -> Vec<String> {
        self.0.reading_notes()
    }

    fn digest(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.digest())
    }

    fn count(&self, py: Python<'_>, engine: &str, options: &Options) -> PyResult<Checked> {
        let engine = choice(engine)?;
        count::with_bounds(py, options, options.run(py, |own| self.0.count_with(engine, own)))
    }

    fn count_patterns(
        &self,
        py: Python<'_>,
        onto: Vec<String>,
        options: &Options,
    ) -> PyResult<Checked> {
        options.run(py, |options| self.0.count_patterns(&onto, options)).map(checked)
    }

    fn robustness(
        &self,
        py: Python<'_>,
        question: Question,
        options: &Options,
    ) -> PyResult<(Checked, BigUint, f64)> {
        robustness::count(py, &self.0, question, options)
    }

    fn estimate_robustness<'py>(
        &self,
        py: Python<'py>,
        question: Question,
        draws: i128,
        seed: i128,
        options: &Options,
    ) -> PyResult<Bound<'py, PyDict>> {
        robustness::estimate(py, &self.0, question, (draws, seed), options)
    }

    fn estimate_count<'py>(
        &self,
        py: Python<'py>,
        question: estimate::Question,
        options: &Options,
    ) -> PyResult<estimate::Fields<'py>> {
        estimate::count(py, &self.0, question, options)
    }

    fn count_in_place_of<'py>(
        &self,
        py: Python<'py>,
        question: estimate::Question,
        options: &Options,
    ) -> PyResult<Option<estimate::Fields<'py>>> {
        estimate::exact(py, &self.0, question, options)
    }

    fn estimating(
        &self,
        py: Python<'_>,
        question: estimate::Question,
        options: &Options,
    ) -> PyResult<estimate::Estimating> {
        estimate::Estimating::new(py, &self.0, question, options)
    }

    fn counting(&self, py: Python<'_>, options: &Options) -> PyResult<count::Counting> {
        count::Counting::new(py, &self.0, options)
    }

    fn count_to_file(
        &self,
        py: Python<'_>,
        saving: (PathBuf, bool, String),
        options: &Options,
    ) -> PyResult<(Checked, Option<String>)> {
        count::save(py, self.0.clone(), saving, options)
    }

    fn fixed_points(
        &self,
        py: Python<'_>,
        engine: &str,
        limit: Option<i128>,
        sets: Option<Sets>,
        options: &Options,
    ) -> PyResult<Stream> {
        let mut request = ListRequest::default();
        request.engine = choice(engine)?;
        request.limit = limit.map(|limit| natural("limit", limit)).transpose()?;
        if let Some(sets) = sets {
            request.plan = Some(options.run(py, |options| plan_with(&self.0, &sets, options))?);
        }
        Stream::start(py, &self.0, options, move |model, options, sink| {
            Ok(model.list(&request, options, sink)?.outcome)
        })
    }

    fn sample(
        &self,
        py: Python<'_>,
        size: i128,
        seed: i128,
        options: &Options,
    ) -> PyResult<Stream> {
        let (size, seed) = (natural("size", size)?, natural("seed", seed)?);
        Stream::start(py, &self.0, options, move |model, options, sink| {
            model.sample(size, seed, options, sink)
        })
    }

    fn project(
        &self,
        py: Python<'_>,
        onto: Vec<String>,
        limit: Option<i128>,
        options: &Options,
    ) -> PyResult<(Vec<Pattern>, Option<String>, Status)> {
        let limit = limit.map(|limit| natural("limit", limit)).transpose()?;
        let (mut rows, mut seen) = (Vec::new(), SeenSettings::new(&self.0, &onto).map_err(raise)?);
        let sink = |levels: &[u32], count: &BigUint| {
            seen.add(levels);
            rows.push((levels.to_vec(), count.clone()));
            ControlFlow::Continue(())
        };
        let outcome =
            options.run(py, |limits| self.0.project(&onto, limit, limits, sink)?.uncut())?;
        Ok((rows, seen.note(outcome), status(outcome)))
    }

    fn frequencies(&self, py: Python<'_>, options: &Options) -> PyResult<(Vec<Frequency>, Status)> {
        let found = options.run(py, |options| self.0.frequencies(options))?;
        let rows = found.rows.into_iter().map(|row| (row.label, row.count, row.share));
        Ok((
            rows.collect(),
            (found.level.name(), true, Some(found.algorithm.name()), found.shortfall),
        ))
    }

    fn control(
        &self,
        py: Python<'_>,
        aim: Aim,
        certificate: Option<PathBuf>,
        options: &Options,
    ) -> PyResult<(Vec<control::Row>, Status)> {
        control::run(py, self.0.clone(), aim, certificate, options)
    }

    fn why<'py>(&self, py: Python<'py>, options: &Options) -> PyResult<Option<Bound<'py, PyDict>>> {
        let reason = options.run(py, |options| self.0.why(options))?;
        reason.map(|reason| verdict::reason_fields(py, &reason)).transpose()
    }

    fn nearest(
        &self,
        py: Python<'_>,
        data: (Option<PathBuf>, String),
        frequencies: bool,
        options: &Options,
    ) -> PyResult<nearest::Found> {
        nearest::run(py, self.0.clone(), data, frequencies, options)
    }

    /// The signed arcs, and the notes on them.
    fn graph(&self, py: Python<'_>, options: &Options) -> PyResult<(Vec<Arc<'_>>, Vec<String>)> {
        let (graph, notes) =
            options.run(py, |options| Ok((self.0.graph(options)?, self.0.sign_notes(options)?)))?;
        let name = |var| self.0.network().name(var);
        let sign = |sign| if sign == Sign::Positive { 1 } else { -1 };
        let arcs = graph.arcs().iter();
        Ok((arcs.map(|arc| (name(arc.source), name(arc.target), sign(arc.sign))).collect(), notes))
    }

    fn wildcard_rows(
        &self,
        py: Python<'_>,
        limit: Option<i128>,
        options: &Options,
    ) -> PyResult<(Vec<Vec<Option<u32>>>, Status)> {
        let (limit, mut rows) =
            (limit.map(|limit| natural("limit", limit)).transpose()?, Vec::new());
        let sink = |row: &[Option<u32>]| {
            rows.push(row.to_vec());
            ControlFlow::Continue(())
        };
        let outcome =
            options.run(py, |limits| self.0.list_with_wildcards(limit, limits, sink)?.0.uncut())?;
        Ok((rows, status(outcome)))
    }

    fn svg(&self, py: Python<'_>, levels: Option<Vec<u32>>, options: &Options) -> PyResult<String> {
        options.run(py, |options| match &levels {
            Some(levels) => self.0.state_svg(levels, options),
            None => self.0.graph_svg(options),
        })
    }

    /// P, F and the order, then a lower bound on |P| and whether P meets it.
    fn pfvs(
        &self,
        py: Python<'_>,
        method: &str,
        seed: i128,
        options: &Options,
    ) -> PyResult<([Names<'_>; 3], usize, bool)> {
        let (method, seed) = (choice(method)?, natural("seed", seed)?);
        let found = options.run(py, |options| self.0.pfvs(method, seed, options))?;
        Ok((self.names(&found.plan), found.lower_bound, found.is_minimum()))
    }

    /// P, F and the order.
    fn plan(&self, py: Python<'_>, sets: Sets, options: &Options) -> PyResult<[Names<'_>; 3]> {
        Ok(self.names(&options.run(py, |options| plan_with(&self.0, &sets, options))?))
    }

    fn explain(&self, py: Python<'_>, sets: Option<Sets>, options: &Options) -> PyResult<String> {
        let mut text = Vec::new();
        options.run(py, |options| match &sets {
            Some(sets) => self.0.explain(&plan_with(&self.0, sets, options)?, options, &mut text),
            None => self.0.explain(self.0.plan(options)?, options, &mut text),
        })?;
        Ok(String::from_utf8(text).expect("an explanation is UTF-8"))
    }

    fn certify_count(&self, py: Python<'_>, path: PathBuf, options: &Options) -> PyResult<Checked> {
        let model = self.0.clone();
        options
            .run_on_file(py, move |options| save(&path, |out| model.certify_count(out, options)))
            .map(checked)
    }

    fn certify_list(&self, py: Python<'_>, path: PathBuf, options: &Options) -> PyResult<Checked> {
        let model = self.0.clone();
        let outcome = options.run_on_file(py, move |options| {
            save(&path, |out| {
                let mut evidence = Evidence::default();
                evidence.certificate = Some(out);
                prove_list(&model, evidence, options)
            })
        })?;
        Ok(verdict::listed(outcome))
    }

    fn export_refutation(
        &self,
        py: Python<'_>,
        cnf: PathBuf,
        drat: PathBuf,
        options: &Options,
    ) -> PyResult<Checked> {
        let model = self.0.clone();
        let outcome = options.run_on_file(py, move |options| {
            save(&cnf, |cnf| {
                save(&drat, |drat| {
                    let mut evidence = Evidence::default();
                    evidence.refutation = Some((cnf, drat));
                    prove_list(&model, evidence, options)
                })
            })
        })?;
        Ok(verdict::listed(outcome))
    }

    fn verify_file<'py>(
        &self,
        py: Python<'py>,
        path: PathBuf,
        partial: bool,
        options: &Options,
    ) -> PyResult<Bound<'py, PyDict>> {
        let model = self.0.clone();
        let found =
            options.run_on_file(py, move |options| model.verify(&path, partial, options))?;
        verdict::fields(py, &self.0, &found)
    }

    fn verify_text<'py>(
        &self,
        py: Python<'py>,
        text: &str,
        partial: bool,
        options: &Options,
    ) -> PyResult<Bound<'py, PyDict>> {
        let check = |options: &_| self.0.verify_reader(text.as_bytes(), "states", partial, options);
        verdict::fields(py, &self.0, &options.run(py, check)?)
    }

    /// The page, and the count that it states.
    fn report(
        &self,
        py: Python<'_>,
        title: Option<String>,
        max_points: Option<i64>,
        aim: Option<Aim>,
        options: &Options,
    ) -> PyResult<(String, Checked)> {
        let mut request = ReportRequest::default();
        request.control = aim.map(control::request).transpose()?;
        request.title = title.unwrap_or(request.title);
        if let Some(most) = max_points {
            request.max_points = natural("max_points", most)?;
        }
        let report = options.run(py, |options| self.0.report(&request, options))?;
        Ok((report.html, checked(report.count)))
    }

    /// The model in `format`, and the names that had to change.
    fn convert(&self, py: Python<'_>, format: &str) -> PyResult<(String, Vec<(String, String)>)> {
        let (target, mut text) = (choice(format)?, Vec::new());
        let renamed = py.detach(|| self.0.convert(target, &mut text)).map_err(raise)?;
        let text = String::from_utf8(text).expect("every format is written as UTF-8");
        Ok((text, renamed.into_iter().map(|name| (name.from, name.to)).collect()))
    }
}
