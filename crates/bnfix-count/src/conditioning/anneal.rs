//! Improving a tree by simulated annealing.
//!
//! A fork whose two borders have w nodes together is taken to cost 2^w. One move turns
//! `((a, b), c)` into `((a, c), b)`, which changes the cost of those two forks alone.
//!
//! # References
//!
//! - Kalachev, Panteleev and Yung, *Multi-tensor contraction for XEB verification of quantum
//!   circuits* (arXiv:2108.05665): these moves, on the contraction tree of a tensor network.

use bnfix_network::{Stop, Stopped};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::contraction::{Contraction, cost, union, union_len};
use crate::tuning;

pub(super) fn improve(
    tree: &mut Contraction,
    seed: u64,
    work: u64,
    stop: &Stop,
) -> Result<(), Stopped> {
    let (mut rng, mut spent, mut border) = (ChaCha8Rng::seed_from_u64(seed), 0, Vec::new());
    let all = 0..tree.forks.len();
    while spent < work && !all.is_empty() {
        stop.check()?;
        let [hot, cold] = tuning::ANNEALING_COLDNESS;
        let coldness = hot + (cold - hot) * spent / work;
        // Nearly all cost is in the few wide forks, so they get most of the moves.
        let widths: Vec<usize> = tree.forks.iter().map(|&sides| tree.width(sides)).collect();
        let widest = widths.iter().copied().max().unwrap_or(0);
        let wide: Vec<usize> = all.clone().filter(|&fork| 3 * widths[fork] >= widest).collect();
        for fork in all.clone().chain(wide.iter().copied().cycle().take(2 * all.len())) {
            spent += 2 + widths[fork] as u64 / 4;
            rotate(tree, fork, coldness, &mut rng, &mut border);
        }
    }
    Ok(())
}

/// A move that multiplies the cost by r > 1 is made with probability r^-`coldness`.
fn rotate(
    tree: &mut Contraction,
    fork: usize,
    coldness: u64,
    rng: &mut ChaCha8Rng,
    border: &mut Vec<u32>,
) {
    let (draw, [mut inner, mut outer]) = (rng.random::<u32>(), tree.forks[fork]);
    if tree.sides(inner).is_none() || draw & 1 == 1 && tree.sides(outer).is_some() {
        (inner, outer) = (outer, inner);
    }
    let Some([mut stays, mut rises]) = tree.sides(inner) else { return };
    if draw & 2 == 2 {
        (stays, rises) = (rises, stays);
    }
    let (borders, mut inner_width) = (&tree.borders, 0);
    let (above, risen) = (&borders[tree.leaves + fork], &borders[rises]);
    border.clear();
    union(&borders[stays], &borders[outer], |node, is_shared| {
        inner_width += 1;
        // A node that one side alone holds is on its border because something outside both holds it.
        if !is_shared || above.binary_search(&node).is_ok() || risen.binary_search(&node).is_ok() {
            border.push(node);
        }
    });
    let old = cost(tree.width([stays, rises])) + cost(tree.width([inner, outer]));
    let ratio = old / (cost(inner_width) + cost(union_len(border, risen)));
    let chance = (0..coldness).fold(1.0, |chance, _| chance * ratio.min(1.0));
    if f64::from(draw >> 2) < chance * f64::from(1u32 << 30) {
        std::mem::swap(&mut tree.borders[inner], border);
        tree.forks[inner - tree.leaves] = [stays, outer];
        tree.forks[fork] = [inner, rises];
    }
}
