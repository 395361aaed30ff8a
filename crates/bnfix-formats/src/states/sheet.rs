//! What all layouts share: matching names with species, and turning cells into states.

use std::borrow::Cow;

use bnfix_network::{Network, State, States};
use rustc_hash::FxHashMap;

use super::list::StateList;
use crate::error::{Fault, Parsed, shown};
use crate::notes::list_of;
use crate::syntax::constant;
use crate::{Note, escape, nearest_name};

/// Names that an error spells out before it only counts them.
const NAMED: usize = 20;

/// A name without its quotes, and where it stands.
pub(super) struct Heading<'a> {
    pub(super) at: &'a str,
    pub(super) name: Cow<'a, str>,
}

pub(super) struct Sheet<'n> {
    pub(super) network: &'n Network,
    pub(super) list: StateList,
    species: FxHashMap<Cow<'n, str>, usize>,
    values: State,
    known: State,
    /// The limit on the number of states.
    most: usize,
}

impl<'n> Sheet<'n> {
    /// If `escaped`, names may also be spelt as [`escape`] prints them.
    pub(super) fn new(network: &'n Network, escaped: bool, most: usize) -> Self {
        let names = || network.species().iter().map(|species| species.name()).zip(0..);
        let mut species: FxHashMap<_, _> = names().map(|(name, at)| (name.into(), at)).collect();
        if escaped {
            species.extend(names().map(|(name, at)| (escape::terminal(name), at)));
            species.extend(names().map(|(name, at)| (escape::defused(name), at)));
        }
        let (states, state) = (States::new(network.len()), State::zeros(network.len()));
        let (values, known, notes, places) = (states.clone(), states, Vec::new(), Vec::new());
        let list = StateList { values, known, notes, unit: "line", places };
        Self { network, list, species, values: state.clone(), known: state, most }
    }

    pub(super) fn width(&self) -> usize {
        self.network.species().len()
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.species.get(name).or_else(|| self.species.get(name.trim())).copied()
    }

    /// The species under each heading. Every species must have exactly one.
    pub(super) fn columns<'a>(
        &self,
        at: &'a str,
        headings: &[Heading<'a>],
    ) -> Parsed<'a, Vec<usize>> {
        let (mut columns, mut unknown) = (Vec::with_capacity(headings.len()), Vec::new());
        let mut seen = vec![false; self.width()];
        for heading in headings {
            match self.find(&heading.name) {
                None => unknown.push(heading),
                Some(index) if std::mem::replace(&mut seen[index], true) => {
                    let why = format!("{} is given twice", shown(&heading.name));
                    return Err(Fault::invalid(heading.at, why));
                }
                Some(index) => columns.push(index),
            }
        }
        if unknown.is_empty() && columns.len() == seen.len() {
            return Ok(columns);
        }
        let missing = self.network.species().iter().zip(seen).filter(|&(_, seen)| !seen);
        let missing = list_of(NAMED, missing.map(|(species, _)| shown(species.name())));
        let hinted = |(index, heading): (usize, &&Heading<'_>)| {
            let nearest = (index < 3).then(|| nearest_name(self.network, &heading.name)).flatten();
            let hint = nearest.map(|name| format!(" (did you mean {}?)", shown(name)));
            shown(&heading.name) + &hint.unwrap_or_default()
        };
        let strangers = list_of(NAMED, unknown.iter().enumerate().map(hinted));
        let parts = [("unknown columns", strangers), ("missing columns", missing)];
        let parts = parts.iter().filter(|(_, names)| !names.is_empty());
        let why: Vec<_> = parts.map(|(what, names)| format!("{what}: {names}")).collect();
        Err(Fault::invalid(unknown.first().map_or(at, |heading| heading.at), why.join("; ")))
    }

    /// The columns of a file that names none.
    pub(super) fn model_order(&mut self) -> Vec<usize> {
        let note = Note::new("the states have no names, and were read in the model's order");
        if !self.list.notes.contains(&note) {
            self.list.notes.push(note);
        }
        (0..self.width()).collect()
    }

    /// Whether `text` is long enough to pass the limit, at two bytes for a state and its separator.
    pub(super) fn may_overflow(&self, text: &str) -> bool {
        text.len() >= 2 * (self.most - self.list.places.len())
    }

    /// Refuses the states that are to come if they pass the limit, before any of them is stored.
    pub(super) fn expect<'a>(&self, mut states: impl Iterator<Item = &'a str>) -> Parsed<'a, ()> {
        match states.nth(self.most - self.list.places.len()) {
            Some(at) => Err(Fault::limit(at, self.most, "states")),
            None => Ok(()),
        }
    }

    /// Adds the state that has `cells` under `columns`, and stands `at` the given place.
    pub(super) fn push<'a>(
        &mut self,
        at: &'a str,
        place: usize,
        columns: &[usize],
        cells: &[&'a str],
    ) -> Parsed<'a, ()> {
        self.expect(std::iter::once(at))?;
        match *cells {
            _ if cells.len() == columns.len() => {
                columns.iter().zip(cells).try_for_each(|(&column, cell)| self.set(column, cell))?;
            }
            [packed] if packed.len() == columns.len() && packed.is_ascii() => {
                (0..).zip(columns).try_for_each(|(i, &column)| self.set(column, &packed[i..=i]))?;
            }
            _ => {
                let found = if let [packed] = cells { packed.chars().count() } else { cells.len() };
                let why = format!("expected a state of {} values, found {found}", columns.len());
                return Err(Fault::invalid(at, why));
            }
        }
        self.list.values.push(self.values.view());
        self.list.known.push(self.known.view());
        self.list.places.push(place as u32);
        Ok(())
    }

    fn set<'a>(&mut self, column: usize, cell: &'a str) -> Parsed<'a, ()> {
        let species = &self.network.species()[column];
        let max = species.max_level();
        let level = match value(cell) {
            Some(Value::Any) => None,
            Some(Value::Level(level)) if level <= max => Some(level),
            Some(Value::Truth(on)) if max == 1 => Some(u32::from(on)),
            _ => {
                let found = if cell.is_empty() { "an empty cell".to_owned() } else { shown(cell) };
                let name = shown(species.name());
                let why =
                    format!("expected a level of {name}, from 0 to {max}, or `*`; found {found}");
                return Err(Fault::invalid(cell, why));
            }
        };
        for (below, var) in (0..).zip(species.variables()) {
            self.values.set(var, level.is_some_and(|level| below < level));
            self.known.set(var, level.is_some());
        }
        Ok(())
    }
}

pub(super) enum Value {
    Level(u32),
    Truth(bool),
    Any,
}

pub(super) fn value(cell: &str) -> Option<Value> {
    match *cell.as_bytes() {
        [digit @ b'0'..=b'9'] => Some(Value::Level(u32::from(digit - b'0'))),
        [b'*' | b'-'] => Some(Value::Any),
        _ => {
            // A column of floating-point numbers has `1.0`, `1,0` or `1.000e+00`.
            let number = || cell.replace(',', ".").parse::<f64>().ok();
            let whole = || number().filter(|n| n.fract() == 0.0 && *n >= 0.0).map(|n| n as u32);
            constant(cell).map(Value::Truth).or_else(|| whole().map(Value::Level))
        }
    }
}
