//! Small networks that mix the shapes on which solvers go wrong.

use bnfix_network::{Expr, Network, NetworkBuilder, VarId};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A Boolean network of 1 to `max_len` variables named `x0`, `x1`, …, with inputs, constants,
/// copies, loops of both signs, idle regulators and non-monotone rules. One in five has no cycle.
pub fn random_network(seed: u64, max_len: usize) -> Network {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let len = rng.random_range(1..=max_len);
    let mut builder = NetworkBuilder::new();
    for index in 0..len {
        builder.add_variable(&format!("x{index}")).expect("distinct names");
    }
    let acyclic = rng.random_ratio(1, 5);
    let negative = rng.random_range(0.0..0.6);
    for index in 0..len {
        let var = VarId::new(index);
        let readable = if acyclic { index } else { len };
        let rule = match rng.random_range(0..12) {
            0 | 1 if !acyclic => builder.expr(var),
            kind if kind == 2 || readable == 0 => Expr::constant(rng.random()),
            _ => random_expr(&mut builder, &mut rng, readable, negative),
        };
        builder.set_rule(var, rule);
    }
    builder.finish()
}

/// `network` with a seeded filter added.
pub fn with_random_filter(network: &Network, seed: u64) -> Network {
    let mut builder = network.to_builder();
    let filter =
        random_expr(&mut builder, &mut ChaCha8Rng::seed_from_u64(!seed), network.len(), 0.5);
    builder.add_filter(filter);
    builder.finish()
}

fn random_expr(
    builder: &mut NetworkBuilder,
    rng: &mut ChaCha8Rng,
    readable: usize,
    negative: f64,
) -> Expr {
    let most = if rng.random_ratio(1, 6) { 24 } else { 5 };
    let mut pool: Vec<Expr> = (0..rng.random_range(1..=most))
        .map(|_| match rng.random_ratio(1, 40) {
            true => Expr::constant(rng.random()),
            false => builder
                .expr(VarId::new(rng.random_range(0..readable)))
                .negate_if(rng.random_bool(negative)),
        })
        .collect();
    while pool.len() > 1 {
        let operands = pool.split_off(pool.len() - rng.random_range(2..=pool.len().min(3)));
        let joined = match rng.random_range(0..9) {
            0 => builder.xor(operands[0], operands[1]),
            1..=4 => builder.and(&operands),
            _ => builder.or(&operands),
        };
        pool.insert(rng.random_range(0..=pool.len()), joined);
    }
    pool[0]
}

/// A Kauffman network: each of `len` variables is a random function of `degree` distinct others,
/// written as its minterms.
pub fn kauffman(len: usize, degree: usize, seed: u64) -> Network {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut builder = NetworkBuilder::new();
    let vars: Vec<VarId> = (0..len)
        .map(|at| builder.add_variable(&format!("x{at}")).expect("distinct names"))
        .collect();
    for &var in &vars {
        let read: Vec<Expr> =
            vars.choose_multiple(&mut rng, degree).map(|&one| builder.expr(one)).collect();
        let mut terms = Vec::new();
        for row in (0..1 << degree).filter(|_| rng.random()) {
            let literal = |(at, expr): (usize, &Expr)| expr.negate_if(row >> at & 1 == 0);
            terms.push(builder.and(&read.iter().enumerate().map(literal).collect::<Vec<_>>()));
        }
        let rule = builder.or(&terms);
        builder.set_rule(var, rule);
    }
    builder.finish()
}

/// Up to 150 variables, a third of them inputs, and the rest with chains of up to four regulators.
pub fn sparse(seed: u64) -> Network {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut builder = NetworkBuilder::new();
    let vars: Vec<VarId> = (0..rng.random_range(20..150))
        .map(|i| builder.add_variable(&format!("x{i}")).unwrap())
        .collect();
    for &var in &vars[vars.len() / 3..] {
        let mut rule = Expr::TRUE;
        for _ in 0..rng.random_range(1..=4) {
            let regulator = builder.expr(vars[rng.random_range(0..vars.len())]);
            rule = builder.and(&[rule, regulator.negate_if(rng.random())]).negate_if(rng.random());
        }
        builder.set_rule(var, rule);
    }
    builder.finish()
}
