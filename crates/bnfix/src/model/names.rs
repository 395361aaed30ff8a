//! Species named by the user.

use bnfix_network::{Network, Species, VarId};

use crate::base::Error;
use crate::base::text::quoted;

/// The species called `name`, or else with that id. It may stand in quotes or between blanks.
pub(crate) fn species<'a>(network: &'a Network, name: &str) -> Result<&'a Species, Error> {
    let find = |name: &str| network.species().iter().find(|species| species.name() == name);
    let by_id = || network.species().iter().find(|species| species.id() == Some(bare(name)));
    find(name)
        .or_else(|| find(bare(name)))
        .or_else(by_id)
        .ok_or_else(|| unknown(network, bare(name)))
}

/// Each of `names` as a species, once.
pub(crate) fn distinct_species<'a>(
    network: &'a Network,
    names: &[impl AsRef<str>],
) -> Result<Vec<&'a Species>, Error> {
    let mut found: Vec<&Species> = Vec::new();
    for name in names {
        let next = species(network, name.as_ref())?;
        if found.iter().any(|earlier| std::ptr::eq(*earlier, next)) {
            return Err(Error::Request(format!("{} is named twice", quoted(next.name()))));
        }
        found.push(next);
    }
    Ok(found)
}

/// The variables behind `names`: all those of a species, or the one called `A>=2`.
pub(crate) fn variables(network: &Network, names: &[impl AsRef<str>]) -> Result<Vec<VarId>, Error> {
    let mut found = Vec::new();
    for name in names {
        match network.find(bare(name.as_ref())) {
            Some(var) => found.push(var),
            None => found.extend(species(network, name.as_ref())?.variables()),
        }
    }
    Ok(found)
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

pub(crate) fn is_known(network: &Network, name: &str) -> bool {
    network
        .species()
        .iter()
        .any(|species| species.name() == bare(name) || species.id() == Some(bare(name)))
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
