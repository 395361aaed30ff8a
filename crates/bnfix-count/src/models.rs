//! Counting the states that satisfy a BDD.

use bnfix_circuit::{Bdd, Manager};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::Options;

/// The memory that one step of a [`Manager`] can take.
pub(crate) const STEP_BYTES: usize = 80;

/// How many of the states of `width` variables satisfy `f`, unless the numbers do not fit or the run is
/// stopped. The variables of `f` are among them.
pub(crate) fn models(
    manager: &Manager,
    f: Bdd,
    width: usize,
    options: &Options,
) -> Option<BigUint> {
    let below = manager.descendants(f);
    let cofactors = |node: Bdd| <[Bdd; 2]>::from(manager.cofactors(node, manager.level(node)));
    // A number has about `width` bits, so each is dropped after its last use.
    let last_use: FxHashMap<Bdd, Bdd> =
        below.iter().flat_map(|&node| cofactors(node).map(|cofactor| (cofactor, node))).collect();
    let all = BigUint::from(1u8) << width;
    let mut models = FxHashMap::from_iter([(Bdd::TRUE, all), (Bdd::FALSE, BigUint::ZERO)]);
    for &node in &below {
        options.stop.check().ok()?;
        // Neither branch reads the node's variable, so half of its models have either value.
        let [low, high] = cofactors(node);
        models.insert(node, (&models[&low] + &models[&high]) >> 1);
        for cofactor in [low, high].into_iter().filter(|cofactor| last_use[cofactor] == node) {
            models.remove(&cofactor);
        }
        if below.len() * STEP_BYTES + models.len() * (width / 8) > options.max_memory {
            return None;
        }
    }
    models.remove(&f)
}
