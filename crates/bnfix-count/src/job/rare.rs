//! The values that random inputs would hardly ever bring about.
//!
//! One such value can switch on a part of the network that holds most of the fixed points. Draws of the
//! inputs would never see those, and their interval would be confidently wrong.

use bnfix_circuit::{Assignment, Circuit, Lit};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::tuning;

/// Rare values of the live nodes of `root`, those with the most readers first. A gate is taken to be true with
/// the product of the chances of its operands. That errs on cycles, so some settings of the `inputs` are tried too.
pub(super) fn rare_values(circuit: &Circuit, root: &Assignment<'_>, inputs: &[usize]) -> Vec<Lit> {
    let is_open = |&node: &usize| root.is_live(node) && root.is_unset(node);
    let gates: Vec<usize> = (0..circuit.node_count())
        .filter(|node| is_open(node) && !circuit.operands(*node).is_empty())
        .collect();
    let mut on = vec![0.5; circuit.node_count()];
    let chance = |on: &[f64], lit: Lit| match root.value(lit) {
        Some(holds) => f64::from(u8::from(holds)),
        None if lit.value() => on[lit.node()],
        None => 1.0 - on[lit.node()],
    };
    for &gate in (0..tuning::RARITY_PASSES).flat_map(|_| &gates) {
        on[gate] = circuit.operands(gate).iter().map(|&operand| chance(&on, operand)).product();
    }
    let values = gates.iter().flat_map(|&gate| [false, true].map(|value| Lit::new(gate, value)));
    let mut rare: Vec<Lit> = values.filter(|&lit| chance(&on, lit) < tuning::RARE_CHANCE).collect();
    let (mut whole, mut rng) =
        (Assignment::at_root(circuit), ChaCha8Rng::seed_from_u64(tuning::TRIAL_SEED));
    for _ in 0..tuning::RARITY_SETTINGS {
        let Some(whole) = whole.as_mut().filter(|_| !rare.is_empty()) else { break };
        let mark = whole.mark();
        if inputs.iter().all(|&input| {
            !whole.is_unset(input) || whole.assume(Lit::new(input, rng.random())).is_ok()
        }) {
            rare.retain(|&lit| whole.value(lit) == Some(false));
        }
        whole.undo(mark);
    }
    rare.sort_by_key(|lit| std::cmp::Reverse(root.reads(lit.node())));
    rare
}
