//! How the outputs, or a phenotype, depend on the inputs.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use bnfix_check::internal::within;
use bnfix_network::{SignedGraph, Species};
use num_bigint::BigUint;

use super::facts::{Detail, Response};
use crate::base::{End, Error, Grade, Options, tuning};
use crate::model::definition::Model;
use crate::query::settings::{number_of_settings, settings, spelled};

/// Settings of the inputs up to which each gets a row. Past that, each input is taken alone.
const MOST_SETTINGS: u64 = 32;
/// The inputs that are then taken, and the outputs in any case.
const MOST_INPUTS: usize = 8;
const MOST_OUTPUTS: usize = 6;

impl Model {
    /// There is none without an input. Nor is there one if it would say nothing: if every setting has a fixed
    /// point, and there is neither a phenotype nor a species that varies and regulates nothing.
    pub(super) fn response(
        &self,
        graph: &SignedGraph,
        detail: &Detail,
        phenotype: Option<&str>,
        options: &Options,
    ) -> Result<Option<Response>, Error> {
        let network = self.network();
        let (inputs, others): (Vec<&Species>, Vec<_>) =
            network.species().iter().partition(|one| one.is_input());
        let is_output = |one: &&&Species| {
            let mut arcs = one.variables().flat_map(|var| graph.outgoing(var));
            arcs.all(|arc| {
                one.max_level() > 1 && std::ptr::eq(network.species_of(arc.target), **one)
            })
        };
        let outputs: Vec<_> =
            others.iter().filter(is_output).filter(|one| detail.may_vary(network, one)).collect();
        if inputs.is_empty() {
            return Ok(None);
        }
        let (columns, meeting): (Vec<String>, Vec<Self>) = match phenotype {
            Some(text) => (vec![text.to_owned()], vec![self.with_filter(text)?]),
            None => {
                let on = |one: &Species| {
                    within(network, &Vec::from_iter(one.variables().take(1).map(|var| (var, true))))
                };
                let shown = outputs.iter().take(MOST_OUTPUTS);
                shown.map(|one| (one.name().to_owned(), on(one).into())).unzip()
            }
        };
        let all = number_of_settings(&inputs);
        let is_joint = all <= MOST_SETTINGS.into();
        let groups = inputs.chunks(if is_joint { inputs.len() } else { 1 });
        let is_cut =
            groups.len() > MOST_INPUTS || phenotype.is_none() && outputs.len() > MOST_OUTPUTS;

        let mut response =
            Response { columns, rows: Vec::new(), is_cut, lacking: None, grade: Grade::NO_RESULT };
        for group in groups.take(MOST_INPUTS) {
            let zeros = vec![BigUint::ZERO; meeting.len() + 1];
            let mut counts: BTreeMap<_, _> =
                settings(group).map(|one| (one, zeros.clone())).collect();
            for (column, model) in [self].into_iter().chain(&meeting).enumerate() {
                let outcome = model.project(&names(group), None, options, |levels, count| {
                    counts.get_mut(levels).expect("every setting has a row")[column]
                        .clone_from(count);
                    ControlFlow::Continue(())
                });
                let (grade, is_first) =
                    (outcome?.uncut()?.grade(), response.rows.is_empty() && column == 0);
                response.grade = if is_first { grade } else { response.grade.min(grade) };
            }
            response.rows.extend(counts.into_iter().map(|(one, row)| (spelled(group, &one), row)));
        }
        if !is_joint {
            let mut lacking = None;
            match self.count_patterns(&names(&inputs), &options.for_step(Some(tuning::EXTRA_TIME)))
            {
                Ok(count) => {
                    response.grade = response.grade.min(count.grade());
                    lacking = Some(&all - count.value);
                }
                Err(error) => _ = End::from_error(error)?,
            }
            response.lacking = Some((lacking, all));
        }
        let has_gap = response.rows.iter().any(|(_, counts)| counts[0] == BigUint::ZERO)
            || matches!(&response.lacking, Some((lacking, _)) if *lacking != Some(BigUint::ZERO));
        Ok((has_gap || !response.columns.is_empty()).then_some(response))
    }
}

fn names<'a>(species: &[&'a Species]) -> Vec<&'a str> {
    species.iter().map(|one| one.name()).collect()
}
