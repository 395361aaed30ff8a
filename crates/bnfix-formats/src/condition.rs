//! Conditions on states, such as `Apoptosis & p53 >= 2`.

use std::collections::HashMap;

use bnfix_network::{Expr, Network, NetworkBuilder, Species, VarId};

use crate::error::{Fault, Parsed, Place, shown};
use crate::escape;
use crate::syntax::comparison::Comparison;
use crate::syntax::{Cursor, Parser, Scope, constant};

/// A refused condition. It displays as the cause, then the condition with a caret under it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}\n{quote}")]
pub struct ConditionError {
    cause: String,
    column: usize,
    quote: String,
}

impl ConditionError {
    /// What is wrong, in one line.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// The column, in characters from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

/// Parses a condition on the species of `builder`, and adds its expression but no filter.
///
/// The syntax is that of `.bnet` rules, plus names in quotes and comparisons of a name with a
/// level: `=` or `==`, `!=`, `<`, `<=`, `>`, `>=`. A name alone means "level 1 or more". An id may
/// stand for a name. Unlike in a `.bnet` file, a repeated argument of a sum counts each time.
///
/// # Errors
/// If the text is malformed, or names a species or a level that the network does not have.
pub fn parse_condition(builder: &mut NetworkBuilder, text: &str) -> Result<Expr, ConditionError> {
    Parser::default().parse(builder, &mut Levels::default(), text).map_err(|fault| {
        let place = Place::of(text, fault.at.unwrap_or(text));
        let (column, quote) = place.map_or((1, String::new()), |place| (place.column, place.quote));
        let cause = escape::terminal(&fault.cause.to_string()).into_owned();
        ConditionError { cause, column, quote }
    })
}

/// The name of the species that `name` most likely stands for, if any is close.
pub fn nearest_name<'a>(network: &'a Network, name: &str) -> Option<&'a str> {
    const LONGEST: usize = 200;
    if name.is_empty() || name.len() > LONGEST {
        return None;
    }
    let wanted = name.to_lowercase();
    let len = wanted.chars().count();
    // A name with every letter replaced is not close, however short it is.
    let allowed = len.div_ceil(3).min(len - 1);
    let scored =
        network.species().iter().filter(|s| s.name().len() <= LONGEST).filter_map(|species| {
            let own = species.name().to_lowercase();
            let distance = strsim::osa_distance(&own, &wanted);
            // Exports often add a prefix such as `v_`.
            let prefixed = own.strip_suffix(&wanted).is_some_and(|prefix| prefix.ends_with('_'));
            let score = if prefixed { 1 } else { 2 * distance };
            (prefixed || distance <= allowed).then_some((score, species.name()))
        });
    scored.min_by_key(|&(score, _)| score).map(|(_, name)| name)
}

#[derive(Default)]
struct Levels {
    /// The first species with each id, once a condition has named one.
    ids: Option<HashMap<String, VarId>>,
}

impl<'a> Scope<'a> for Levels {
    const QUOTES: bool = true;

    fn known(
        &mut self,
        builder: &mut NetworkBuilder,
        name: &'a str,
        rest: &mut Cursor<'a>,
    ) -> Parsed<'a, Option<Expr>> {
        let Some(species) = builder.find(name).or_else(|| self.with_id(builder.network(), name))
        else {
            return Ok(None);
        };
        let Some(comparison) = Comparison::take(rest) else {
            return Ok(Some(builder.expr(species)));
        };
        let level = level(builder.network(), species, rest.word())?;
        Ok(Some(comparison.with_level(builder, species, level)))
    }

    fn unknown(&mut self, builder: &mut NetworkBuilder, name: &'a str) -> Parsed<'a, Expr> {
        let nearest = nearest_name(builder.network(), name);
        let hint =
            nearest.map(|name| format!("; did you mean {}?", shown(name))).unwrap_or_default();
        Err(Fault::invalid(name, format!("the model has no variable {}{hint}", shown(name))))
    }
}

impl Levels {
    /// Unlike a name, an id does not win over a keyword.
    fn with_id(&mut self, network: &Network, id: &str) -> Option<VarId> {
        if constant(id).is_some() || id.eq_ignore_ascii_case("not") {
            return None;
        }
        let entry = |one: &Species| Some((one.id()?.to_owned(), one.variables().next()?));
        let ids = self
            .ids
            .get_or_insert_with(|| network.species().iter().rev().filter_map(entry).collect());
        ids.get(id).copied()
    }
}

fn level<'a>(network: &Network, species: VarId, word: &'a str) -> Parsed<'a, u32> {
    let species = network.species_of(species);
    let (name, max) = (shown(species.name()), species.max_level());
    let truth = constant(word).filter(|_| max == 1).map(u32::from);
    let level = word.parse().ok().or(truth).filter(|&level| level <= max);
    level
        .ok_or_else(|| Fault::invalid(word, format!("expected a level of {name}, from 0 to {max}")))
}
