//! How the outputs, or a phenotype, depend on the inputs.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use bnfix_network::{SignedGraph, Species};
use num_bigint::BigUint;

use super::facts::{Detail, Response};
use crate::base::error::Error;
use crate::base::options::Options;
use crate::base::outcome::Level;
use crate::model::change::within;
use crate::model::definition::Model;

/// Settings of the inputs up to which each gets a row. Past that, each input is taken alone.
const MOST_SETTINGS: u64 = 32;
/// The inputs that are then taken, and the outputs in any case.
const MOST_INPUTS: usize = 8;
const MOST_OUTPUTS: usize = 6;

impl Model {
    /// There is none without an input, or without a phenotype or a species that varies and regulates nothing.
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
        if inputs.is_empty() || outputs.is_empty() && phenotype.is_none() {
            return Ok(None);
        }
        let (columns, meeting): (Vec<String>, Vec<Self>) = match phenotype {
            Some(text) => (vec![text.to_owned()], vec![self.with_filter(text)?]),
            None => {
                let on = |one: &Species| {
                    within(network, &Vec::from_iter(one.variables().take(1).map(|var| (var, true))))
                };
                outputs
                    .iter()
                    .take(MOST_OUTPUTS)
                    .map(|one| (one.name().to_owned(), on(one).into()))
                    .unzip()
            }
        };
        let settings =
            inputs.iter().map(|one| u64::from(one.max_level()) + 1).fold(1, u64::saturating_mul);
        let names: Vec<&str> = inputs.iter().map(|one| one.name()).collect();
        let groups = names.chunks(if settings <= MOST_SETTINGS { names.len() } else { 1 });
        let is_cut =
            groups.len() > MOST_INPUTS || phenotype.is_none() && outputs.len() > MOST_OUTPUTS;

        let mut response = Response { columns, rows: Vec::new(), is_cut, level: Level::Proved };
        for group in groups.take(MOST_INPUTS) {
            let mut counts = BTreeMap::new();
            for (column, model) in [self].into_iter().chain(&meeting).enumerate() {
                let outcome = model.project(group, None, options, |levels, count| {
                    let row = counts
                        .entry(levels.to_vec())
                        .or_insert_with(|| vec![BigUint::ZERO; meeting.len() + 1]);
                    row[column].clone_from(count);
                    ControlFlow::Continue(())
                });
                response.level = response.level.min(outcome?.uncut()?.level);
            }
            for (levels, row) in counts {
                let setting =
                    group.iter().zip(levels).map(|(name, level)| format!("{name}={level}"));
                response.rows.push((setting.collect::<Vec<_>>().join(", "), row));
            }
        }
        Ok(Some(response))
    }
}
