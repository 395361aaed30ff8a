//! What was checked, as Python gets it: a count with its level, and the keyword arguments of `Verdict`
//! and `Reason`.

use bnfix::{
    Algorithm, BigUint, Count, Model, Outcome, Reason, Setting, Sign, State, StatesVerdict, Verdict,
};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict};

use crate::stream::{levels, status};

/// A number, its verification level, the algorithm that found it, and why it is not proved.
pub type Checked = (BigUint, &'static str, Option<&'static str>, Option<&'static str>);

pub fn checked(count: Count) -> Checked {
    (count.value, count.level.name(), count.algorithm.map(Algorithm::name), count.shortfall)
}

/// The number of rows of a list.
pub fn listed(outcome: Outcome) -> Checked {
    let (level, _, algorithm, shortfall) = status(outcome);
    (outcome.rows.into(), level, algorithm, shortfall)
}

pub fn pairs(settings: &[Setting]) -> Vec<(&str, &str)> {
    settings.iter().map(|setting| (&*setting.name, &*setting.value)).collect()
}

pub fn fields<'py>(
    py: Python<'py>,
    model: &Model,
    verdict: &Verdict,
) -> PyResult<Bound<'py, PyDict>> {
    let fields = PyDict::new(py);
    fields.set_item("accepted", verdict.is_accepted())?;
    match verdict {
        Verdict::Certificate(certificate) => {
            fields.set_item("kind", certificate.kind())?;
            fields.set_item("verification", certificate.level.name())?;
            fields.set_item("count", &certificate.count)?;
            fields.set_item("settings", pairs(&certificate.settings))?;
            fields.set_item("same_digest", certificate.same_digest)?;
        }
        Verdict::States(states) => add_states(&fields, model, states)?,
    }
    Ok(fields)
}

fn add_states(fields: &Bound<'_, PyDict>, model: &Model, verdict: &StatesVerdict) -> PyResult<()> {
    let point = |state: &State| {
        let names = model.network().species().iter().map(|species| species.name());
        names.zip(levels(model.network(), state.view())).into_py_dict(fields.py())
    };
    let examples = verdict.missing_examples.iter().map(point).collect::<PyResult<Vec<_>>>()?;
    let wrong = verdict.wrong.iter().map(|row| (row.row, row.disagreement.to_string()));
    fields.set_item("kind", "states")?;
    fields.set_item("verification", verdict.level().name())?;
    fields.set_item("count", &verdict.covered)?;
    fields.set_item("settings", pairs(model.settings()))?;
    fields.set_item("wrong", wrong.into_py_dict(fields.py())?)?;
    fields.set_item("repeated", Vec::from_iter(verdict.repeated.iter().map(|row| row.row)))?;
    fields.set_item("cycles", &verdict.cycles)?;
    fields.set_item("missing", verdict.missing.clone().map(checked))?;
    fields.set_item("missing_examples", examples)?;
    fields.set_item("notes", &verdict.notes)
}

pub fn reason_fields<'py>(py: Python<'py>, reason: &Reason) -> PyResult<Bound<'py, PyDict>> {
    let arc = |(name, sign): &(String, Sign)| {
        (name.clone(), if *sign == Sign::Positive { 1 } else { -1 })
    };
    let fields = PyDict::new(py);
    fields.set_item("rules", &reason.rules)?;
    fields.set_item("held", reason.held.iter().into_py_dict(py)?)?;
    fields.set_item("conditions", &reason.conditions)?;
    fields.set_item("cycle", Vec::from_iter(reason.cycle.iter().map(arc)))?;
    fields.set_item("verification", reason.level.name())?;
    fields.set_item("_text", reason.to_string())?;
    Ok(fields)
}
