//! Identifiers that other tools accept: a letter or `_`, then letters, digits and `_`.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Target, escape};

/// A name that the written format cannot hold. It displays as `` `old` -> `new` ``.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Renaming {
    /// The name in the network, which is `A>=2` for a level of a multi-valued species.
    pub from: String,
    /// The name in the file.
    pub to: String,
}

impl fmt::Display for Renaming {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` -> `{}`", escape::terminal(&self.from), self.to)
    }
}

/// Whether bnfix, or a tool that reads the format, gives `name` another meaning.
fn is_reserved(name: &str, target: Target) -> bool {
    const LOGIC: [&str; 6] = ["true", "false", "and", "or", "not", "xor"];
    let own: &[&str] = match target {
        Target::Bnet => &[
            "all", "any", "maj", "sumgt", "sumlt", "sumis", "timeis", "timelt", "timegt", "target",
            "targets",
            // mpbn reads the first as 0, and the second is a keyword of MaBoSS.
            "none", "node",
        ],
        Target::BooleanNet => &["random"],
        _ => &[],
    };
    LOGIC.iter().chain(own).any(|word| word.eq_ignore_ascii_case(name))
}

fn is_plain(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

fn starts_well(name: &str) -> bool {
    name.starts_with(|c: char| is_plain(c) && !c.is_ascii_digit())
}

/// Hands out distinct identifiers. A name that is one already keeps it.
pub(super) struct Identifiers {
    target: Target,
    taken: FxHashSet<String>,
    /// The last number given to each stem, so that many clashes stay linear.
    numbers: FxHashMap<String, usize>,
    pub(super) of_names: Vec<String>,
    pub(super) renamings: Vec<Renaming>,
}

impl Identifiers {
    pub(super) fn new(names: &[&str], target: Target) -> Self {
        let fits = |name: &str| {
            starts_well(name) && name.chars().all(is_plain) && !is_reserved(name, target)
        };
        let taken = names.iter().filter(|name| fits(name)).map(|&name| name.to_owned()).collect();
        let (numbers, of_names, renamings) = Default::default();
        let mut all = Self { target, taken, numbers, of_names, renamings };
        for &name in names {
            let identifier = if fits(name) { name.to_owned() } else { all.fresh(name) };
            if identifier != name {
                all.renamings.push(Renaming { from: name.to_owned(), to: identifier.clone() });
            }
            all.of_names.push(identifier);
        }
        all
    }

    /// A new identifier that resembles `name`. Levels get bioLQM's suffixes, `_b1`, `_b2`, ….
    pub(super) fn fresh(&mut self, name: &str) -> String {
        let mut stem = name.replace(">=", "_b").replace(|c| !is_plain(c), "_");
        if !starts_well(&stem) || is_reserved(&stem, self.target) {
            stem.insert_str(0, "v_");
        }
        let number = self.numbers.entry(stem.clone()).or_insert(1);
        let mut identifier = stem.clone();
        while !self.taken.insert(identifier.clone()) {
            *number += 1;
            identifier = format!("{stem}_{number}");
        }
        identifier
    }
}
