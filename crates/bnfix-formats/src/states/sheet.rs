//! What all layouts share: matching names with species, and turning cells into states.

use std::borrow::Cow;
use std::collections::BTreeSet;

use bnfix_network::{Network, State, States};
use rustc_hash::FxHashMap;

use super::list::StateList;
use super::order;
use crate::error::{Fault, Parsed, shown};
use crate::notes::list_of;
use crate::syntax::constant;
use crate::{Note, escape, nearest_name};

/// Names that an error spells out before it only counts them.
const NAMED: usize = 20;

/// In place of a species, for a column that is skipped.
pub(super) const EXTRA: usize = usize::MAX;

/// A name without its quotes, and where it stands.
pub(super) struct Heading<'a> {
    pub(super) at: &'a str,
    pub(super) name: Cow<'a, str>,
}

pub(super) struct Sheet<'n> {
    pub(super) network: &'n Network,
    pub(super) list: StateList,
    /// Whether the text is a list as Python prints it.
    pub(super) from_python: bool,
    /// By name and by id.
    species: FxHashMap<Cow<'n, str>, usize>,
    /// The same in lower case, if case is ignored. What several species share names none.
    folded: FxHashMap<String, Option<usize>>,
    extra: BTreeSet<String>,
    recased: BTreeSet<String>,
    /// Whether some states came with names, and whether some came without.
    named: bool,
    nameless: bool,
    values: State,
    known: State,
    /// The limit on the number of states.
    most: usize,
}

impl<'n> Sheet<'n> {
    pub(super) fn new(network: &'n Network, most: usize, ignore_case: bool) -> Self {
        let all = || network.species().iter().zip(0..);
        let ids = all().filter_map(|(species, at)| Some((species.id()?.into(), at)));
        let names = all().map(|(species, at)| (species.name().into(), at));
        let species: FxHashMap<Cow<'n, str>, usize> = ids.chain(names).collect();
        let mut folded = FxHashMap::default();
        for (name, &at) in species.iter().filter(|_| ignore_case) {
            let known = folded.entry(name.to_lowercase()).or_insert(Some(at));
            *known = known.filter(|&known| known == at);
        }
        let (states, state) = (States::new(network.len()), State::zeros(network.len()));
        let (cycles, notes, places, extra, recased) = Default::default();
        let list = StateList {
            values: states.clone(),
            known: states,
            cycles,
            notes,
            unit: "line",
            places,
        };
        Self {
            network,
            list,
            from_python: false,
            species,
            folded,
            extra,
            recased,
            named: false,
            nameless: false,
            values: state.clone(),
            known: state,
            most,
        }
    }

    /// From here on, names may also be spelt as [`escape`] prints them.
    pub(super) fn accept_escaped_names(&mut self) {
        let names = self.network.species().iter().map(|species| species.name()).zip(0..);
        self.species.extend(names.clone().map(|(name, at)| (escape::terminal(name), at)));
        self.species.extend(names.map(|(name, at)| (escape::defused(name), at)));
    }

    pub(super) fn has_ignored_case(&self) -> bool {
        !self.recased.is_empty()
    }

    pub(super) fn finish(mut self) -> StateList {
        self.list.notes.extend(Note::listing("matched in another letter case", self.recased));
        self.list.notes.extend(Note::listing("not in the model, and so skipped", self.extra));
        if self.nameless && self.named {
            self.list
                .notes
                .push(Note::new("the states without names were read in the model's order"));
        } else if self.nameless {
            order::settle(&mut self.list, self.network, self.from_python);
        }
        self.list
    }

    pub(super) fn width(&self) -> usize {
        self.network.species().len()
    }

    pub(super) fn find_exact(&self, name: &str) -> Option<usize> {
        self.species.get(name).or_else(|| self.species.get(name.trim())).copied()
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        match self.find_exact(name) {
            None if !self.folded.is_empty() => *self.folded.get(&name.trim().to_lowercase())?,
            found => found,
        }
    }

    /// The species under each heading, or [`EXTRA`]. Every species must have exactly one.
    pub(super) fn columns<'a>(
        &mut self,
        at: &'a str,
        headings: &[Heading<'a>],
    ) -> Parsed<'a, Vec<usize>> {
        self.named = true;
        let (mut columns, mut unknown) = (Vec::with_capacity(headings.len()), Vec::new());
        let mut seen = vec![false; self.width()];
        for heading in headings {
            let found = self.find_noting_case(heading);
            match found {
                None => unknown.push(heading),
                Some(index) if std::mem::replace(&mut seen[index], true) => {
                    let why = format!("{} is given twice", shown(&heading.name));
                    return Err(Fault::invalid(heading.at, why));
                }
                Some(_) => {}
            }
            columns.push(found.unwrap_or(EXTRA));
        }
        // A value among the headings is a state out of its place, which must not be lost.
        if !seen.contains(&false) && unknown.iter().all(|heading| value(&heading.name).is_none()) {
            self.extra.extend(unknown.iter().map(|heading| shown(&heading.name)));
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

    fn find_noting_case(&mut self, heading: &Heading<'_>) -> Option<usize> {
        self.find_exact(&heading.name).or_else(|| {
            let index = self.find(&heading.name)?;
            let name = self.network.species()[index].name();
            self.recased.insert(format!("{} as {}", shown(&heading.name), shown(name)));
            Some(index)
        })
    }

    /// The columns of a file that names none.
    pub(super) fn model_order(&mut self) -> Vec<usize> {
        self.nameless = true;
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

    /// Adds the state in which the `active` species are 1, and all others 0.
    pub(super) fn push_active<'a>(
        &mut self,
        at: &'a str,
        place: usize,
        active: &[Heading<'a>],
    ) -> Parsed<'a, ()> {
        let mut cells = vec!["0"; self.width()];
        for heading in active {
            let why = || format!("the model has no variable {}", shown(&heading.name));
            let index = self.find_noting_case(heading);
            cells[index.ok_or_else(|| Fault::invalid(heading.at, why()))?] = "1";
        }
        self.push(at, place, &Vec::from_iter(0..cells.len()), &cells)
    }

    fn set<'a>(&mut self, column: usize, cell: &'a str) -> Parsed<'a, ()> {
        if column == EXTRA {
            return Ok(());
        }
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
