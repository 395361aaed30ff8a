//! Species named by the user.

use std::collections::{HashMap, HashSet};

use bnfix_network::{Network, Species, VarId};

use crate::base::Error;
use crate::base::text::quoted;

/// The first variable that goes with each name, so that a long list of names takes no longer than reading it.
#[derive(Debug)]
pub(crate) struct Index {
    species: HashMap<Box<str>, VarId>,
    ids: HashMap<Box<str>, VarId>,
    /// The names such as `A>=2`.
    levels: HashMap<Box<str>, VarId>,
}

impl Index {
    pub(crate) fn new(network: &Network) -> Self {
        let firsts = || {
            network.species().iter().rev().filter_map(|one| Some((one, one.variables().next()?)))
        };
        let levels =
            network.variables().rev().filter(|&var| network.species_of(var).max_level() > 1);
        Self {
            species: firsts().map(|(one, first)| (one.name().into(), first)).collect(),
            ids: firsts().filter_map(|(one, first)| Some((one.id()?.into(), first))).collect(),
            levels: levels.map(|var| (network.name(var).into(), var)).collect(),
        }
    }
}

/// A network, and the index of one with the same species.
#[derive(Clone, Copy)]
pub(crate) struct Names<'a>(pub(super) &'a Network, pub(super) &'a Index);

impl<'a> Names<'a> {
    /// The species called `name`, or else with that id. It may stand in quotes or between blanks.
    pub(crate) fn species(self, name: &str) -> Result<&'a Species, Error> {
        let Self(network, Index { species, ids, .. }) = self;
        let found =
            species.get(name).or_else(|| species.get(bare(name))).or_else(|| ids.get(bare(name)));
        found.map(|&var| network.species_of(var)).ok_or_else(|| unknown(network, bare(name)))
    }

    /// Each of `names` as a species, once.
    pub(crate) fn distinct_species(
        self,
        names: &[impl AsRef<str>],
    ) -> Result<Vec<&'a Species>, Error> {
        let mut seen = HashSet::new();
        let once = |name: &str| match self.species(name)? {
            next if seen.insert(next.name()) => Ok(next),
            next => Err(Error::Request(format!("{} is named twice", quoted(next.name())))),
        };
        names.iter().map(AsRef::as_ref).map(once).collect()
    }

    /// The variables behind `names`: all those of a species, or the one called `A>=2`.
    pub(crate) fn variables(self, names: &[impl AsRef<str>]) -> Result<Vec<VarId>, Error> {
        let (Self(network, index), mut found) = (self, Vec::new());
        for name in names.iter().map(AsRef::as_ref) {
            let boolean =
                index.species.get(bare(name)).filter(|&&var| network.name(var) == bare(name));
            match boolean.into_iter().chain(index.levels.get(bare(name))).min() {
                Some(&var) => found.push(var),
                None => found.extend(self.species(name)?.variables()),
            }
        }
        Ok(found)
    }

    pub(crate) fn is_known(self, name: &str) -> bool {
        self.1.species.contains_key(bare(name)) || self.1.ids.contains_key(bare(name))
    }
}

/// Splits a list at commas and semicolons. A name may hold these itself, so the longest run of
/// pieces that `is_item` accepts stays whole.
pub(crate) fn split(list: &str, is_item: impl Fn(&str) -> bool) -> Vec<&str> {
    const MOST_PIECES: usize = 8;
    let mut items = Vec::new();
    let mut rest = list;
    while !rest.trim().is_empty() {
        let breaks = rest.match_indices([',', ';']).map(|(at, _)| at).chain([rest.len()]);
        let ends: Vec<usize> = breaks.take(MOST_PIECES).collect();
        let end = ends[1..].iter().rfind(|&&end| is_item(&rest[..end])).unwrap_or(&ends[0]);
        items.push(rest[..*end].trim());
        rest = rest.get(end + 1..).unwrap_or("");
    }
    items
}

fn bare(name: &str) -> &str {
    let name = name.trim();
    let unquote = |quote| name.strip_prefix(quote)?.strip_suffix(quote);
    unquote('"').or_else(|| unquote('\'')).unwrap_or(name)
}

fn unknown(network: &Network, name: &str) -> Error {
    let nearest = bnfix_formats::nearest_name(network, name).map(str::to_owned);
    Error::UnknownName { name: name.to_owned(), nearest }
}
