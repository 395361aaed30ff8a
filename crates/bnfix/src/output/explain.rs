//! The paper's FixedPoint algorithm on a small model, sweep by sweep.

use std::io::{self, Write};

use bnfix_enumerate::Explanation;
use bnfix_formats::escape::terminal;
use bnfix_network::{Network, VarId};
use bnfix_pfvs::Plan;
use unicode_width::UnicodeWidthStr;

use super::values::{plan_names, require_same_size};
use crate::base::{Error, Options};
use crate::model::definition::Model;

const MOST_VARIABLES: usize = 64;
const MOST_IN_P: usize = 10;

impl Model {
    /// Writes `plan` and, for each assignment of P, a table of the sweeps with a row for each update.
    ///
    /// # Errors
    /// If the model has over 64 variables or P over 10; if stopped; if the output fails.
    pub fn explain(
        &self,
        plan: &Plan,
        options: &Options,
        mut out: impl Write,
    ) -> Result<(), Error> {
        let (network, pfvs) = (self.network(), plan.pfvs());
        let (len, size) = (network.len(), pfvs.len());
        require_same_size(network, plan)?;
        if len > MOST_VARIABLES || size > MOST_IN_P {
            return Err(Error::Request(format!(
                "only a small model can be explained: at most {MOST_VARIABLES} variables and \
                 |P| = {MOST_IN_P}, where this one has {len} and |P| = {size}"
            )));
        }
        let mut text = Vec::new();
        write_plan(network, plan, &mut text)?;
        for number in 0..1u32 << size {
            options.stop.check()?;
            let values: Vec<bool> = (0..size).rev().map(|bit| number >> bit & 1 == 1).collect();
            let held = |(&var, &on)| format!("{}={}", name(network, var), u8::from(on));
            let held: Vec<String> = pfvs.iter().zip(&values).map(held).collect();
            writeln!(text, "Assignment {} of {}: {{{}}}", number + 1, 1 << size, held.join(", "))?;
            write_sweeps(network, &bnfix_enumerate::explain(network, plan, &values), &mut text)?;
            out.write_all(&std::mem::take(&mut text))?;
        }
        Ok(out.flush()?)
    }
}

fn write_plan(network: &Network, plan: &Plan, out: &mut Vec<u8>) -> io::Result<()> {
    let [pfvs, fvs, order] = plan_names(network, plan);
    writeln!(out, "PFVS P = {{{pfvs}}}\nFVS F = {{{fvs}}}\nCompatible order = ({order})")?;
    let sweeps = plan.fvs().len() - plan.pfvs().len() + 1;
    writeln!(out, "Sweeps for each assignment of P: |F| - |P| + 1 = {sweeps}, from all zeros\n")
}

fn write_sweeps(network: &Network, run: &Explanation, out: &mut Vec<u8>) -> io::Result<()> {
    let names: Vec<String> = network.variables().map(|var| name(network, var)).collect();
    let margin = names.iter().map(|name| name.width()).fold("update".len(), usize::max);
    writeln!(out, "  sweep  {:margin$}  {}", "update", names.join(" "))?;
    for (number, sweep) in (1..).zip(&run.sweeps) {
        for (var, state) in sweep {
            let updated = &names[var.index()];
            write!(out, "  {number:5}  {updated}{:1$} ", "", margin - updated.width())?;
            for (name, on) in names.iter().zip(state.view().iter()) {
                write!(out, " {:1$}", u8::from(on), name.width())?;
            }
            writeln!(out)?;
        }
    }
    let value = network.evaluate(run.state.view());
    let broken = network.variables().find(|&var| value(network.rule(var)) != run.state.get(var));
    match (run.is_fixed, broken) {
        (true, _) => writeln!(out, "  {} is a fixed point.\n", run.state),
        (false, None) => writeln!(out, "  {} is fixed, but does not meet the filter.\n", run.state),
        (false, Some(var)) => {
            let name = &names[var.index()];
            writeln!(out, "  {} is not fixed: the rule of {name} changes it.\n", run.state)
        }
    }
}

fn name(network: &Network, var: VarId) -> String {
    terminal(network.name(var)).into_owned()
}
