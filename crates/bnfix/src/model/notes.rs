//! Remarks on a model: how it was read, and what looks like a modelling mistake.

use std::collections::BTreeSet;

use bnfix_network::{Network, VarId};
use bnfix_signs::Signs;

use super::definition::{Model, Origin};
use crate::base::text::some_of;
use crate::base::{Error, Options};

impl Model {
    /// One line for each choice made in reading and changing the model. These cost nothing.
    pub fn reading_notes(&self) -> Vec<String> {
        let read = match &self.original.origin {
            Origin::Read(read) => &read.notes[..],
            Origin::Built(_) => &[],
        };
        read.iter().map(ToString::to_string).chain(self.remarks.iter().cloned()).collect()
    }

    /// One line for each kind of surprise in the signs of the rules as they were read: regulators
    /// with no effect, and declared signs that are wrong.
    ///
    /// # Errors
    /// If stopped.
    pub fn sign_notes(&self, options: &Options) -> Result<Vec<String>, Error> {
        Ok(self.notes_on(self.original.signs(options)?))
    }

    /// [`Self::sign_notes`], or none if the signs would hold up a query.
    #[cfg(feature = "cli")]
    pub(crate) fn quick_sign_notes(&self, options: &Options) -> Result<Vec<String>, Error> {
        Ok(self
            .original
            .quick_signs(options)?
            .map(|signs| self.notes_on(signs))
            .unwrap_or_default())
    }

    fn notes_on(&self, signs: &Signs) -> Vec<String> {
        let (network, mut notes) = (self.original.network(), Vec::new());
        let mut idle = idle_species(network, signs);
        if let Origin::Read(read) = &self.original.origin {
            // A declared regulation without effect has a note of its own, below.
            let name = |var: VarId| network.species_of(var).name();
            let required = read.declared.iter().filter(|arc| !arc.optional);
            let declared: BTreeSet<_> =
                required.map(|arc| (name(arc.source), name(arc.target))).collect();
            idle.retain(|pair| !declared.contains(pair));
        }
        if !idle.is_empty() {
            let pairs = idle.iter().map(|(regulator, target)| format!("{regulator} on {target}"));
            notes.push(format!("in a rule, but with no effect: {}", some_of(pairs)));
        }
        if !signs.approximate.is_empty() {
            let names = some_of(signs.approximate.iter().map(|&var| network.name(var).to_owned()));
            notes.push(format!("too hard for exact signs, so signed as written: {names}"));
        }
        if let Origin::Read(read) = &self.original.origin {
            notes.extend(read.sign_notes(&signs.graph).iter().map(ToString::to_string));
        }
        notes
    }
}

/// A level that does not matter to another level is an accident of the encoding. Only a species
/// with no effect on any level of its target is worth a note.
fn idle_species<'a>(network: &'a Network, signs: &Signs) -> Vec<(&'a str, &'a str)> {
    let name = |var: VarId| network.species_of(var).name();
    let acts = |regulator: VarId, target: VarId| {
        let mut arcs = network.species_of(target).variables().flat_map(|v| signs.graph.incoming(v));
        !network.is_boolean() && arcs.any(|arc| name(arc.source) == name(regulator))
    };
    let mut seen = BTreeSet::new();
    let idle = signs.idle.iter().filter(|&&(regulator, target)| !acts(regulator, target));
    idle.map(|&(regulator, target)| (name(regulator), name(target)))
        .filter(|&pair| seen.insert(pair))
        .collect()
}
