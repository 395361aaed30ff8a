//! Rules that are very wide, or that count their regulators.

use bnfix_count::{Options, compile, count};
use bnfix_network::{Expr, Network, NetworkBuilder};
use bnfix_testkit::{at_least, latches};
use num_bigint::BigUint;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn power(exponent: usize) -> BigUint {
    BigUint::from(1u8) << exponent
}

/// Each shape of wide rule over `len` inputs, with its count.
fn wide(len: usize) -> Vec<(Network, BigUint)> {
    let mixed = |b: &mut NetworkBuilder, x: &[Expr]| {
        let operands: Vec<_> = (0..len).map(|i| x[i].negate_if(i % 2 == 1)).collect();
        vec![b.or(&operands)]
    };
    let pairs = |b: &mut NetworkBuilder, x: &[Expr]| {
        let terms: Vec<_> = x.chunks(2).map(|pair| b.and(pair)).collect();
        vec![b.or(&terms)]
    };
    vec![
        (latches(len, |b, x| vec![b.or(x)]), power(len + 1) - 1u8),
        (latches(len, |b, x| vec![b.and(x)]), power(len) + 1u8),
        (latches(len, mixed), power(len + 1) - 1u8),
        (latches(len, |b, x| vec![b.or(x); 3]), power(len + 3) - 7u8),
        (latches(len, |b, x| vec![b.or(x), !b.and(x)]), power(len + 2) - 4u8),
        (latches(len, pairs), power(len + 1) - BigUint::from(3u8).pow(len as u32 / 2)),
    ]
}

#[test]
fn a_wide_rule_takes_near_linear_work() {
    for len in [600, 6000] {
        for (shape, (network, expected)) in wide(len).into_iter().enumerate() {
            let mut options = Options::default();
            options.work_limit = Some(150 * len as u64);
            assert_eq!(*compile(&network, &options).unwrap().count(), expected, "{shape}");
            assert_eq!(count(&network, &options).unwrap().count, expected, "{shape}");
        }
    }
}

#[test]
fn a_majority_is_counted_without_a_decision() {
    let network = latches(301, |b, x| vec![at_least(b, x, 151)]);
    let counted = count(&network, &Options::default()).unwrap();
    assert_eq!((counted.count, counted.stats.decisions), (power(301) + power(300), 0));
}

#[test]
fn the_graph_of_a_majority_has_a_decision_for_each_partial_sum() {
    let network = latches(61, |b, x| vec![at_least(b, x, 31)]);
    let mut options = Options::default();
    options.work_limit = Some(5_000_000);
    let graph = compile(&network, &options).unwrap();
    assert_eq!(*graph.count(), power(61) + power(60));
    assert!(graph.decisions().len() < 2 * 31 * 31);
}

/// Feedback, filters and shuffled, negated terms, against a search that builds no diagram.
#[test]
fn diagrams_match_the_search() {
    let mut by_diagram = 0;
    for seed in 0..40 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut builder = latches(30, |_, _| Vec::new()).to_builder();
        let mut vars: Vec<_> = builder.network().variables().collect();
        vars.shuffle(&mut rng);
        let terms: Vec<_> = vars.iter().map(|&v| builder.expr(v).negate_if(rng.random())).collect();
        let threshold = at_least(&mut builder, &terms, rng.random_range(12..18));
        match seed % 3 {
            0 => builder.add_filter(threshold.negate_if(rng.random())),
            _ => builder.set_rule(vars[rng.random_range(0..30)], threshold),
        }
        for _ in 0..3 {
            let [target, left, right] = [(); 3].map(|()| rng.random_range(0..30));
            let rule = builder.or(&[terms[left], !terms[right]]);
            builder.set_rule(vars[target], rule);
        }
        let network = builder.finish();
        let counted = count(&network, &Options::default()).unwrap();
        let searched = compile(&network, &Options::default()).unwrap();
        assert_eq!(counted.count, *searched.count(), "seed {seed}");
        by_diagram += usize::from(counted.stats.decisions == 0 && searched.stats().decisions > 99);
    }
    assert!(by_diagram > 10, "{by_diagram}");
}
