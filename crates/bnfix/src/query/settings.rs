//! Settings of the inputs under which there is no fixed point.
//!
//! A table of patterns has no row for them, yet they matter most: there the model can only oscillate.

use std::collections::BTreeSet;

use bnfix_network::{Expr, Species};
use num_bigint::BigUint;

use crate::base::text::number;
use crate::base::{Error, Outcome};
use crate::model::definition::Model;

/// The most settings that a note spells out.
const MOST_SHOWN: usize = 4;

/// The settings that the rows of a projection show of the free inputs among its columns.
#[derive(Debug)]
pub struct SeenSettings<'a> {
    /// Each such input, with the position of its column.
    inputs: Vec<(usize, &'a Species)>,
    is_filtered: bool,
    seen: BTreeSet<Vec<u32>>,
}

impl<'a> SeenSettings<'a> {
    /// For a projection of `model` onto these names.
    ///
    /// # Errors
    /// If a name is unknown or repeated.
    pub fn new(model: &'a Model, onto: &[impl AsRef<str>]) -> Result<Self, Error> {
        let columns = model.select(onto)?.into_iter().enumerate();
        let inputs = columns.filter(|(_, species)| species.is_input()).collect();
        let is_filtered = model.network().filter() != Expr::TRUE;
        Ok(Self { inputs, is_filtered, seen: BTreeSet::new() })
    }

    /// Takes in a row.
    pub fn add(&mut self, levels: &[u32]) {
        self.seen.insert(self.inputs.iter().map(|&(column, _)| levels[column]).collect());
    }

    /// Says which settings had no row, if there are any and the rows were all.
    pub fn note(&self, outcome: Outcome) -> Option<String> {
        let inputs: Vec<&Species> = self.inputs.iter().map(|&(_, species)| species).collect();
        let all = number_of_settings(&inputs);
        let lacking = &all - self.seen.len();
        if inputs.is_empty() || !outcome.is_complete() || lacking == BigUint::ZERO {
            return None;
        }
        let unseen = settings(&inputs).filter(|levels| !self.seen.contains(levels));
        let shown: Vec<String> =
            unseen.take(MOST_SHOWN).map(|one| spelled(&inputs, &one)).collect();
        Some(format!(
            "there is no fixed point{}, and so no row, under {} of the {} settings of these inputs: {}{}",
            if self.is_filtered { " that meets the condition" } else { "" },
            number(&lacking),
            number(all),
            bnfix_formats::escape::terminal(&shown.join("; ")),
            if lacking > MOST_SHOWN.into() { "; and more" } else { "" },
        ))
    }
}

pub(crate) fn number_of_settings(inputs: &[&Species]) -> BigUint {
    inputs.iter().map(|input| input.max_level() + 1).product()
}

/// Every setting of `inputs`, in rising order.
pub(crate) fn settings(inputs: &[&Species]) -> impl Iterator<Item = Vec<u32>> {
    std::iter::successors(Some(vec![0; inputs.len()]), |levels| {
        let rising = (0..levels.len()).rfind(|&at| levels[at] < inputs[at].max_level())?;
        let mut next = levels.clone();
        next[rising] += 1;
        next[rising + 1..].fill(0);
        Some(next)
    })
}

/// `A=0, B=2`.
pub(crate) fn spelled(inputs: &[&Species], levels: &[u32]) -> String {
    let held = inputs.iter().zip(levels).map(|(input, level)| format!("{}={level}", input.name()));
    held.collect::<Vec<_>>().join(", ")
}
