//! Changing what a model means: fixed inputs, mutations and filters.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use bnfix_check::Setting;
use bnfix_network::{Expr, Network, NetworkBuilder, Species};

use super::definition::{Analysed, Model, Origin};
use super::names;
use crate::base::Error;
use crate::base::text::{quoted, some_of};

/// What becomes of the inputs: the species that have no rule, or themselves as their rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Inputs {
    /// They take every level.
    #[default]
    Free,
    /// They are fixed at 0.
    Zero,
    /// They are fixed at 1.
    One,
    /// They are fixed at the initial level that the file gives. One without stays free.
    Initial,
}

impl Inputs {
    /// Every choice.
    pub const ALL: &[Self] = &[Self::Free, Self::Zero, Self::One, Self::Initial];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Free => "free",
            Self::Zero => "0",
            Self::One => "1",
            Self::Initial => "initial",
        }
    }
}

impl fmt::Display for Inputs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Inputs {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|inputs| inputs.name().eq_ignore_ascii_case(name));
        let refusal = || format!("inputs can be free, 0, 1 or initial, not {}", quoted(name));
        found.copied().ok_or_else(|| Error::Request(refusal()))
    }
}

/// All changes of one run, as the user typed them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Changes {
    /// What becomes of the inputs that `set` does not name.
    pub inputs: Inputs,
    /// Lists such as `A=0,B=1`, for [`Model::with_levels`].
    pub set: Vec<String>,
    /// Conditions for [`Model::with_filter`].
    pub filters: Vec<String>,
}

impl Model {
    /// The model after all of `changes`.
    ///
    /// # Errors
    /// As for [`Self::with_levels`] and [`Self::with_filter`].
    pub fn with_changes(&self, changes: &Changes) -> Result<Self, Error> {
        let is_item =
            |item: &str| assignment(item).is_ok_and(|(name, _)| self.names().is_known(name));
        let mut items = Vec::new();
        for list in &changes.set {
            // An empty list is refused like any other item without a level.
            items.extend(if list.trim().is_empty() {
                vec![""]
            } else {
                names::split(list, is_item)
            });
        }
        let mut model = self.with_assignments(&items)?;
        if changes.inputs != Inputs::Free {
            model = model.with_inputs(changes.inputs);
        }
        changes.filters.iter().try_fold(model, |model, condition| model.with_filter(condition))
    }

    /// [`Self::with_levels`] for items such as `A=2` and `B=on`, each of which is taken whole.
    #[doc(hidden)]
    pub fn with_assignments(&self, items: &[impl AsRef<str>]) -> Result<Self, Error> {
        let levels = items.iter().map(|item| assignment(item.as_ref()));
        let levels = levels.collect::<Result<Vec<_>, _>>()?;
        let mut model = self.with_levels(levels.iter().copied())?;
        for (item, (name, level)) in items.iter().map(AsRef::as_ref).zip(levels) {
            if level == 0 || item.trim_end().ends_with(|c: char| c.is_ascii_digit()) {
                continue;
            }
            let highest = self.names().species(name)?.max_level();
            if highest > 1 {
                let (item, instead) = (quoted(item), quoted(&format!("{}={highest}", name.trim())));
                model
                    .remarks
                    .push(format!("{item} is level 1 of {highest}; the highest is {instead}"));
            }
        }
        Ok(model)
    }

    /// The model with its inputs fixed. [`Inputs::Free`] leaves them as they are, but counts as a
    /// change of this model's own in [`Self::verify`].
    #[must_use]
    pub fn with_inputs(&self, inputs: Inputs) -> Self {
        if inputs == Inputs::Free {
            return Self { keeps_inputs_free: true, ..self.clone() };
        }
        let mut builder = self.network().to_builder();
        let mut left_free = Vec::new();
        for species in self.network().species().iter().filter(|species| species.is_input()) {
            match (inputs, species.initial()) {
                (Inputs::Initial, None) => left_free.push(species.name()),
                (Inputs::Initial, Some(level)) => fix(&mut builder, species, level),
                _ => fix(&mut builder, species, u32::from(inputs == Inputs::One)),
            }
        }
        let mut model = self.changed(builder, "inputs", [inputs.to_string()]);
        if !left_free.is_empty() {
            let names = some_of(left_free.into_iter().map(str::to_owned));
            model.remarks.push(format!("inputs with no initial value stay free: {names}"));
        }
        model
    }

    /// The mutant in which the rule of one species is replaced by a constant level.
    ///
    /// # Errors
    /// [`Error::UnknownName`] or [`Error::NoSuchLevel`].
    pub fn with_level(&self, name: &str, level: u32) -> Result<Self, Error> {
        self.mutant([(name, level)])
    }

    /// The mutant in which the rule of each named species is replaced by a constant level.
    ///
    /// # Errors
    /// If a name is unknown; [`Error::Request`] if it has no such level, or is given two levels.
    pub fn with_levels<N: AsRef<str>>(
        &self,
        levels: impl IntoIterator<Item = (N, u32)>,
    ) -> Result<Self, Error> {
        self.mutant(levels).map_err(Error::into_request)
    }

    fn mutant(
        &self,
        levels: impl IntoIterator<Item = (impl AsRef<str>, u32)>,
    ) -> Result<Self, Error> {
        let mut chosen = BTreeMap::new();
        for (name, level) in levels {
            let species = self.names().species(name.as_ref())?;
            let (name, max_level) = (species.name(), species.max_level());
            let earlier = chosen.insert(name, (species, level)).map_or(level, |(_, level)| level);
            if level > max_level {
                return Err(Error::NoSuchLevel { name: name.to_owned(), level, max_level });
            } else if earlier != level {
                let name = quoted(name);
                return Err(Error::Request(format!("{name} is set to both {earlier} and {level}")));
            }
        }
        if chosen.is_empty() {
            return Ok(self.clone());
        }
        let mut builder = self.network().to_builder();
        chosen.values().for_each(|&(species, level)| fix(&mut builder, species, level));
        let values = chosen.iter().map(|(name, (_, level))| format!("{name}={level}"));
        Ok(self.changed(builder, "set", values))
    }

    /// The model with the same rules, of which only the fixed points that meet `condition` count.
    ///
    /// # Errors
    /// If the condition cannot be read or has an unknown name.
    pub fn with_filter(&self, condition: &str) -> Result<Self, Error> {
        let mut builder = self.network().to_builder();
        let filter = bnfix_formats::parse_condition(&mut builder, condition)?;
        builder.add_filter(filter);
        Ok(self.changed(builder, "where", [condition.to_owned()]))
    }

    /// The model after the changes that [`Self::settings`] recorded, here or in a certificate.
    ///
    /// # Errors
    /// If a setting is unknown or does not fit this model.
    pub fn with_settings(&self, settings: &[Setting]) -> Result<Self, Error> {
        // One change records its levels in the order of their names. They are made in one go here too.
        let name =
            |one: &Setting| Some(self.names().species(assignment(&one.value).ok()?.0).ok()?.name());
        let is_one_change = |first: &Setting, second: &Setting| {
            first.name == "set" && second.name == "set" && name(first) < name(second)
        };
        settings.chunk_by(is_one_change).try_fold(self.clone(), |model, all| {
            match all[0].name.as_str() {
                "inputs" => Ok(model.with_inputs(all[0].value.parse()?)),
                "set" => {
                    model.with_assignments(&all.iter().map(|one| &one.value).collect::<Vec<_>>())
                }
                "where" => model.with_filter(&all[0].value),
                name => Err(Error::Request(format!(
                    "the setting {} is unknown to this release",
                    quoted(name)
                ))),
            }
        })
    }

    fn changed(
        &self,
        builder: NetworkBuilder,
        name: &str,
        values: impl IntoIterator<Item = String>,
    ) -> Self {
        let mut model = self.clone();
        model.current = match name {
            "where" => self.current.filtered(builder.finish()),
            _ => Analysed::new(Origin::Built(builder.finish())),
        };
        model
            .settings
            .extend(values.into_iter().map(|value| Setting { name: name.to_owned(), value }));
        model
    }
}

/// `network`, of which only the fixed points that meet all `conditions` count.
pub(super) fn meeting(network: &Network, conditions: &[Expr]) -> Network {
    let mut builder = network.to_builder();
    let filter = builder.and(conditions);
    builder.add_filter(filter);
    builder.finish()
}

fn fix(builder: &mut NetworkBuilder, species: &Species, level: u32) {
    let first = species.variables().next().expect("a species has a variable");
    builder.set_constant(first, level).expect("callers check the level");
}

fn assignment(item: &str) -> Result<(&str, u32), Error> {
    let level = |text: &str| match text.trim().to_ascii_lowercase().as_str() {
        "false" | "off" => Some(0),
        "true" | "on" => Some(1),
        number => number.parse().ok(),
    };
    let parsed = item.rsplit_once('=').and_then(|(name, text)| Some((name, level(text)?)));
    parsed.ok_or_else(|| {
        Error::Request(format!("cannot set {}: write NAME=0 or NAME=1", quoted(item)))
    })
}
