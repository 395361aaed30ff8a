//! Results that are one value: a count, or a plan.

use std::io::Write;

use bnfix_formats::escape::terminal;
use bnfix_network::{Network, VarId};
use bnfix_pfvs::{Found, Method, Plan};
use serde::Serialize;

use super::json::{self, Decimal, Settings, Verification};
use super::writer::Writer;
use crate::base::{Algorithm, Error, OutputFormat, Unit};
use crate::model::definition::Model;
use crate::solve::Count;

#[derive(Serialize)]
struct CountJson<'a> {
    count: Decimal<'a>,
    #[serde(skip_serializing_if = "Unit::is_usual")]
    unit: Unit,
    verification: Verification,
    model: &'a str,
    settings: Settings<'a>,
    algorithm: Option<Algorithm>,
}

#[derive(Serialize)]
struct PlanJson<'a> {
    pfvs: Vec<&'a str>,
    fvs: Vec<&'a str>,
    order: Vec<&'a str>,
    method: &'a str,
    minimum: bool,
    lower_bound: usize,
    settings: Settings<'a>,
}

impl<W: Write> Writer<W> {
    /// Writes the result of [`Model::count`], or of another count of `model`. Text is the number
    /// alone. The other formats call the model `name`, and all but JSON give the row of [`Self::count_files`].
    ///
    /// # Errors
    /// If the format is not one of [`OutputFormat::VALUE`] or [`OutputFormat::RECORDS`]; if writing fails.
    pub fn count(self, model: &Model, name: &str, count: &Count) -> Result<(), Error> {
        if !OutputFormat::VALUE.contains(&self.format) {
            return self.count_as_row(name, Ok(count));
        }
        let text = match self.format {
            OutputFormat::Json => json::line(&CountJson {
                count: Decimal(&count.value),
                unit: count.unit,
                verification: count.grade().into(),
                model: name,
                algorithm: count.algorithm,
                settings: Settings(model.settings()),
            }),
            _ => count.value.to_string(),
        };
        self.write_value(text)
    }

    /// Writes the result of [`Model::pfvs`] with `method`.
    ///
    /// # Errors
    /// If the format is not one of [`OutputFormat::VALUE`]; if writing fails.
    pub fn pfvs(self, model: &Model, method: Method, found: &Found) -> Result<(), Error> {
        self.write_plan(model, &found.plan, method.name(), found.lower_bound)
    }

    /// Writes a plan that the caller gave, as [`Self::pfvs`] does.
    ///
    /// # Errors
    /// As for [`Self::pfvs`].
    pub fn plan(self, model: &Model, plan: &Plan) -> Result<(), Error> {
        self.write_plan(model, plan, "given", 0)
    }

    fn write_plan(
        self,
        model: &Model,
        plan: &Plan,
        method: &str,
        lower_bound: usize,
    ) -> Result<(), Error> {
        self.require(OutputFormat::VALUE, "a plan")?;
        let network = model.network();
        require_same_size(network, plan)?;
        let text = if self.format == OutputFormat::Json {
            let names = |vars: &[VarId]| vars.iter().map(|&var| network.name(var)).collect();
            json::line(&PlanJson {
                pfvs: names(plan.pfvs()),
                fvs: names(plan.fvs()),
                order: names(plan.order()),
                method,
                minimum: plan.pfvs().len() == lower_bound,
                lower_bound,
                settings: Settings(model.settings()),
            })
        } else {
            let [pfvs, fvs, order] = plan_names(network, plan);
            format!("P = {{{pfvs}}}\nF = {{{fvs}}}\norder = ({order})")
        };
        self.write_value(text)
    }
}

pub(super) fn require_same_size(network: &Network, plan: &Plan) -> Result<(), Error> {
    if plan.order().len() == network.len() {
        return Ok(());
    }
    Err(Error::Request("the plan is for another model".to_owned()))
}

/// P, F and the order, each as a list of names.
pub(super) fn plan_names(network: &Network, plan: &Plan) -> [String; 3] {
    [plan.pfvs(), plan.fvs(), plan.order()].map(|vars| {
        vars.iter().map(|&var| terminal(network.name(var))).collect::<Vec<_>>().join(", ")
    })
}
