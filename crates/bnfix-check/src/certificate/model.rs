//! The copy of the model in a certificate.
//!
//! The proof refers to this copy, and the verifier shows that the user's model has the same rules.
//! So a certificate stays valid however a later reader orders, nests or translates those rules.

use std::io::{self, BufRead, Write};

use bnfix_network::{Network, Stop, VarId};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::circuit::{self, Renumbered};
use super::lines::{Lines, number, quote};
use crate::kernel::show_name;
use crate::rules::equivalence::{other_model, same_rules};
use crate::run::digest::digest_within;
use crate::{Digest, Error, digest};

/// Bounds the work on the digest of a copy that was made to be slow to flatten.
const MOST_OPERANDS: usize = 1 << 26;

/// Writes `model`, and returns it as a reader will see it.
pub(super) fn write(model: &Network, out: &mut impl Write) -> io::Result<Network> {
    writeln!(out, "species {}", model.species().len())?;
    for species in model.species() {
        writeln!(out, "name {} {}", species.max_level(), quote(species.name()))?;
    }
    let copy = Renumbered::new(model);
    copy.write(out)?;
    Ok(copy.network)
}

/// Reads the copy, and proves that it has the digest `claimed` and the rules of `model`. Also
/// gives the variable of `model` for each of its own, and tells whether `model` has that digest.
pub(super) fn read(
    lines: &mut Lines<impl BufRead>,
    model: &Network,
    claimed: Digest,
    stop: &Stop,
) -> Result<(Network, Vec<VarId>, bool), Error> {
    let parse = |text: &str| {
        let (max_level, name) = text.split_once(' ')?;
        Some((serde_json::from_str(name).ok()?, number(max_level)?))
    };
    let len: u32 = lines.next_field("species", number)?;
    let species: Vec<_> = (0..len).map(|_| lines.next_field("name", parse)).try_collect()?;
    let places = places(model, &species)?;
    let copy = circuit::read(lines, &places.iter().map(|&var| model.name(var)).collect_vec())?;
    same_rules(model, &copy, &places, stop)?;
    let same_digest = digest(model) == claimed;
    if !same_digest && digest_within(&species, &copy, MOST_OPERANDS) != Some(claimed) {
        return Err(other_model("its digest is not that of the rules that it holds"));
    }
    Ok((copy, places, same_digest))
}

/// The variable of `model` for each variable of the copy. The species must match one to one.
fn places(model: &Network, recorded: &[(String, u32)]) -> Result<Vec<VarId>, Error> {
    let mut unmatched: FxHashMap<_, _> = model.species().iter().map(|s| (s.name(), s)).collect();
    let mut places = Vec::new();
    for (name, max_level) in recorded {
        let fail = |cause| other_model(&format!("{} {cause}", show_name(name)));
        let species = unmatched.remove(name.as_str()).ok_or_else(|| fail("is not in the model"))?;
        if species.max_level() != *max_level {
            return Err(fail("has other levels"));
        }
        places.extend(species.variables());
    }
    match unmatched.keys().min() {
        Some(name) => Err(other_model(&format!("{} is not in the certificate", show_name(name)))),
        None => Ok(places),
    }
}
