//! One-line remarks on how an input was read.

use std::fmt;

use bnfix_network::{Network, Species};
use rustc_hash::FxHashMap;

use crate::error::shown;
use crate::escape;

/// Items that a note names before it only counts them.
const LISTED: usize = 5;

/// A reading on which tools differ, or a likely modelling mistake. It displays as one short line
/// with no control character.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note(String);

impl Note {
    pub(crate) fn new(text: impl AsRef<str>) -> Self {
        Self(escape::terminal(text.as_ref()).into_owned())
    }

    /// `what`, then the first few of `items`; nothing if there is none.
    pub(crate) fn listing(what: &str, items: impl IntoIterator<Item = String>) -> Option<Self> {
        let list = list_of(LISTED, items);
        (!list.is_empty()).then(|| Self::new(format!("{what}: {list}")))
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

pub(crate) fn list_of(most: usize, items: impl IntoIterator<Item = String>) -> String {
    let mut items = items.into_iter();
    let first = items.by_ref().take(most).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}

/// Notes on the species from index `ruled` on, which have no rule.
pub(crate) fn on_ruleless(network: &Network, ruled: usize) -> impl Iterator<Item = Note> + use<> {
    let ruleless = &network.species()[ruled..];
    let names = ruleless.iter().map(|species| shown(species.name()));
    let free = Note::listing("without a rule, and so inputs", names);
    [free, case_twins(network, ruleless), glued(network, ruleless)].into_iter().flatten()
}

pub(crate) fn case_twins<'a>(
    network: &Network,
    ruleless: impl IntoIterator<Item = &'a Species>,
) -> Option<Note> {
    let folded = |species: &'a Species| (species.name().to_lowercase(), species.name());
    let mut suspects: FxHashMap<String, &str> = ruleless.into_iter().map(folded).collect();
    let twins = network.species().iter().map(Species::name).filter_map(|name| {
        if suspects.is_empty() {
            return None;
        }
        let key = name.to_lowercase();
        let suspect = *suspects.get(&key).filter(|&&suspect| suspect != name)?;
        suspects.remove(&key);
        Some(format!("{} (from {})", shown(suspect), shown(name)))
    });
    Note::listing("without a rule, and different from another name only by case", twins)
}

/// `a+b`, `-a` and `1-a` are names, but their author may have meant "or" and "not".
fn glued(network: &Network, ruleless: &[Species]) -> Option<Note> {
    const SIGNS: [char; 4] = ['+', '-', '.', '/'];
    let mut suspects = ruleless.iter().map(Species::name).filter(|n| n.contains(SIGNS)).peekable();
    suspects.peek()?;
    let names: rustc_hash::FxHashSet<&str> = network.species().iter().map(Species::name).collect();
    let parts_known = |name: &&str| {
        let name = name.strip_prefix("1-").unwrap_or(name);
        name.split(SIGNS).filter(|part| !part.is_empty()).all(|part| names.contains(part))
    };
    let what = "read as one name, since the operators are `!`, `&` and `|`";
    Note::listing(what, suspects.filter(parts_known).map(shown))
}
