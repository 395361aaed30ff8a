//! A model with unknown functions.

use std::ops::ControlFlow;
use std::path::Path;

use bnfix_formats::partial::{PartialNetwork, Regulation, read_partial_bytes, read_partial_path};
use bnfix_network::{Expr, Network, Sign, VarId};

use super::change::{Changes, Inputs, meeting};
use super::definition::Model;
use crate::base::text::{quoted, shown};
use crate::base::{Error, Options};

/// A model from an `.aeon` file, in which some functions may be unknown.
///
/// An *instance* is one choice of all unknown functions that obeys the declared regulations.
#[derive(Clone, Debug)]
pub struct PartialModel {
    /// Has one fixed point for each pair of an instance and one of its fixed points. The entries of the
    /// unknown functions are its last variables.
    pub(crate) pairs: Model,
    /// How many variables come before those.
    pub(crate) width: usize,
    /// The variables whose rule is themselves, or an unknown constant.
    inputs: Vec<VarId>,
}

impl PartialModel {
    /// Reads an `.aeon` file. The path `-` is standard input.
    ///
    /// # Errors
    /// If the file cannot be read, an unknown function has too many arguments, or no instance obeys the
    /// declared regulations.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (read, name) = read_partial_path(path.as_ref())?;
        Self::new(read, &name)
    }

    /// Reads the content of an `.aeon` file. Errors call it `name`.
    ///
    /// # Errors
    /// As for [`Self::load`].
    pub fn from_bytes(bytes: &[u8], name: &str) -> Result<Self, Error> {
        Self::new(read_partial_bytes(bytes, name)?, name)
    }

    fn new(read: PartialNetwork, name: &str) -> Result<Self, Error> {
        let conditions = conditions(&read)?;
        if !is_satisfiable(&read.network, &conditions)? {
            let (mut obeyed, mut broken) = (0, conditions.len());
            while obeyed + 1 < broken {
                let middle = obeyed.midpoint(broken);
                *if is_satisfiable(&read.network, &conditions[..middle])? {
                    &mut obeyed
                } else {
                    &mut broken
                } = middle;
            }
            let (line, text) = &read.regulations[obeyed].place;
            let alone = !is_satisfiable(&read.network, &conditions[obeyed..broken])?;
            return Err(Error::Request(format!(
                "{}:{line}: no instance obeys the regulation {}{}",
                shown(Path::new(name)),
                quoted(text),
                if alone { "" } else { " together with those before it" }
            )));
        }
        let PartialNetwork { network, variables, constants: mut inputs, notes, .. } = read;
        inputs.extend(
            network.variables().take(variables).filter(|&var| network.species_of(var).is_input()),
        );
        let mut pairs = Model::from(meeting(&network, &conditions));
        pairs.remarks = notes.iter().map(ToString::to_string).collect();
        Ok(Self { pairs, width: variables, inputs })
    }

    /// The names of the variables, in order.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &str> {
        self.pairs.network().species()[..self.width].iter().map(|species| species.name())
    }

    /// One line for each choice made in reading the model.
    pub fn reading_notes(&self) -> Vec<String> {
        self.pairs.reading_notes()
    }

    /// The model after all of `changes`, which apply to every instance. The instances stay the same. A
    /// variable with neither rule nor regulator is an input.
    ///
    /// # Errors
    /// As for [`Model::with_changes`].
    pub fn with_changes(&self, changes: &Changes) -> Result<Self, Error> {
        let mut pairs =
            self.pairs.with_changes(&Changes { inputs: Inputs::Free, ..changes.clone() })?;
        let (old, new) = (self.pairs.network(), pairs.network());
        let inputs: Vec<VarId> =
            self.inputs.iter().copied().filter(|&var| old.rule(var) == new.rule(var)).collect();
        if let Inputs::Zero | Inputs::One = changes.inputs {
            let level = u32::from(changes.inputs == Inputs::One);
            pairs = pairs.with_levels(inputs.iter().map(|&var| (old.name(var), level)))?;
            return Ok(Self { pairs, width: self.width, inputs: Vec::new() });
        } else if changes.inputs == Inputs::Initial {
            pairs
                .remarks
                .push("the file has no initial values, so the inputs stay free".to_owned());
        }
        Ok(Self { pairs, width: self.width, inputs })
    }
}

/// For each regulation, the entries for which it holds. That of a rule which calls no unknown function
/// is decided by its signs, in which an unknown constant counts as a free input.
fn conditions(read: &PartialNetwork) -> Result<Vec<Expr>, Error> {
    let mut known = read.network.to_builder();
    for regulation in read.regulations.iter().filter(|one| one.condition.is_some()) {
        known.set_rule(regulation.arc.target, Expr::FALSE);
    }
    let known = Model::from(known.finish());
    let signs = known.current.signs(&Options::default())?;
    let condition = |&Regulation { arc, condition, ref place }: &Regulation| {
        if condition.is_none() && signs.approximate.contains(&arc.target) {
            return Err(Error::Request(format!(
                "the rule is too hard to tell whether it obeys {}",
                quoted(&place.1)
            )));
        }
        let acts = |sign| signs.graph.has_arc(arc.source, arc.target, sign);
        let is_allowed = |sign| !acts(sign) || arc.sign.is_none_or(|own| own == sign);
        let both = [Sign::Positive, Sign::Negative];
        let holds =
            both.into_iter().all(is_allowed) && (arc.optional || both.into_iter().any(acts));
        Ok(condition.unwrap_or(Expr::constant(holds)))
    };
    read.regulations.iter().map(condition).collect()
}

/// Whether some entries meet all `conditions`, whatever the rules.
fn is_satisfiable(network: &Network, conditions: &[Expr]) -> Result<bool, Error> {
    let mut free = meeting(network, conditions).to_builder();
    network.variables().for_each(|var| free.set_rule(var, network.expr(var)));
    let options = Options::default().with_threads(1).for_engine();
    let end =
        bnfix_enumerate::search(&free.finish(), None, &options, &mut |_| ControlFlow::Break(()))?;
    Ok(end == bnfix_enumerate::End::Broken)
}
