//! Seeded networks for the property tests.

use bnfix_network::{Expr, Network, NetworkBuilder, VarId};
pub use bnfix_testkit::{grid, sparse};
use bnfix_testkit::{random_network, with_random_filter};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Plain, filtered and levelled networks in turn.
pub fn small(seed: u64) -> Network {
    match seed % 4 {
        0 => with_random_filter(&random_network(seed, 10), seed),
        1 => ladders(seed),
        _ => random_network(seed, 11),
    }
}

/// Levels in the style `b[k] = f[k] & b[k-1] | b[k+1]`, where `f[k+1]` mostly implies `f[k]`.
fn ladders(seed: u64) -> Network {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let (species, height) = (rng.random_range(2..=3), rng.random_range(2..=4));
    let mut builder = NetworkBuilder::new();
    let bits: Vec<Expr> = (0..species * height)
        .map(|index| {
            builder.add_variable(&format!("b{index}")).map(|var| builder.expr(var)).unwrap()
        })
        .collect();
    for first in (0..bits.len()).step_by(height) {
        let mut target = Expr::FALSE;
        for index in (first..first + height).rev() {
            let term: Vec<Expr> = (0..rng.random_range(0..4))
                .map(|_| bits[rng.random_range(0..bits.len())].negate_if(rng.random_ratio(1, 4)))
                .collect();
            let term = builder.and(&term);
            target = if rng.random_ratio(1, 8) { term } else { builder.or(&[target, term]) };
            let below =
                if index > first && rng.random_ratio(9, 10) { bits[index - 1] } else { Expr::TRUE };
            let above = if index + 1 < first + height && rng.random_ratio(9, 10) {
                bits[index + 1]
            } else {
                Expr::FALSE
            };
            let rise = builder.and(&[target, below]);
            let rule = builder.or(&[rise, above]);
            builder.set_rule(VarId::new(index), rule);
        }
    }
    builder.finish()
}

/// The count for [`grid`], row by row.
pub fn grid_count(rows: usize, columns: usize) -> num_bigint::BigUint {
    let patterns: Vec<u32> = (0..1 << columns).filter(|row| row & row << 1 == 0).collect();
    let mut ways = vec![num_bigint::BigUint::from(1u8); patterns.len()];
    for _ in 1..rows {
        let fitting = |row: u32| {
            patterns.iter().zip(&ways).filter(|(above, _)| *above & row == 0).map(|(_, n)| n).sum()
        };
        ways = patterns.iter().map(|&row| fitting(row)).collect();
    }
    ways.iter().sum()
}
