use std::time::Duration;

use bnfix_count::{Error, Options, compile, count};
use bnfix_network::NetworkBuilder;
use bnfix_testkit::{brute_force, kauffman};
use num_bigint::BigUint;

use crate::families::{grid, grid_count, small, sparse};

#[test]
fn every_mix_of_techniques_matches_brute_force() {
    for seed in 0..2500 {
        let network = small(seed);
        let expected = brute_force(&network).len().into();
        for switches in 0..32 {
            let mut options = Options::default();
            options.techniques.simplify = switches & 1 == 0;
            options.techniques.strip = switches & 2 == 0;
            options.techniques.split = switches & 4 == 0;
            options.techniques.cache = switches & 8 == 0;
            options.techniques.eliminate = switches & 16 == 0;
            options.max_memory = if seed / 4 % 2 == 0 { 1 } else { 1 << 20 };
            let counted = count(&network, &options).unwrap();
            assert_eq!(counted.count, expected, "seed {seed}, {:?}", options.techniques);
        }
    }
}

#[test]
fn the_rewritten_network_has_the_same_fixed_points() {
    for seed in 4000..12000 {
        let network = small(seed);
        let graph = compile(&network, &Options::default()).unwrap();
        assert_eq!(brute_force(graph.rewritten()), brute_force(&network), "seed {seed}");
    }
}

#[test]
fn sweeps_of_dense_components_match_the_search() {
    let mut sweeps = 0;
    for seed in 0..8 {
        let network = kauffman(30, 5, seed);
        let counted = count(&network, &Options::default()).unwrap();
        let searched = compile(&network, &Options::default()).unwrap();
        assert_eq!(counted.count, *searched.count(), "seed {seed}");
        sweeps += counted.stats.sweeps;
    }
    assert!(sweeps > 0);
}

#[test]
fn elimination_matches_search_beyond_brute_force() {
    for seed in 0..300 {
        let network = sparse(seed);
        let searched = compile(&network, &Options::default()).unwrap();
        let counted = count(&network, &Options::default()).unwrap();
        assert_eq!(counted.count, *searched.count(), "seed {seed}");
    }
    let counted = count(&grid(5, 5), &Options::default()).unwrap();
    assert_eq!(counted.count, grid_count(5, 5));
    assert_eq!((counted.stats.decisions, counted.stats.eliminations), (0, 1));
}

#[test]
fn elimination_does_not_overflow() {
    for inputs in 124..132 {
        // A latch that any one of the inputs keeps off.
        let mut builder = NetworkBuilder::new();
        let vars: Vec<_> =
            (0..=inputs).map(|i| builder.add_variable(&format!("x{i}")).unwrap()).collect();
        let operands: Vec<_> =
            vars.iter().map(|&var| builder.expr(var).negate_if(var != vars[0])).collect();
        let rule = builder.and(&operands);
        builder.set_rule(vars[0], rule);
        let counted = count(&builder.finish(), &Options::default()).unwrap();
        assert_eq!(counted.count, (BigUint::from(1u8) << inputs) + 1u8);
    }
}

#[test]
fn a_tiny_cache_evicts_and_still_counts() {
    let mut options = Options::default();
    options.max_memory = 20_000;
    options.techniques.eliminate = false;
    let counted = count(&grid(7, 7), &options).unwrap();
    assert_eq!(counted.count, grid_count(7, 7));
    assert!(counted.stats.evictions > 0);
}

#[test]
fn threads_agree_on_a_count_past_128_bits() {
    let (network, expected) = (grid(30, 8), grid_count(30, 8));
    assert!(expected.bits() > 128);
    for threads in [1, 2, 7] {
        let mut options = Options::default();
        options.threads = threads;
        options.techniques.eliminate = threads == 1;
        assert_eq!(count(&network, &options).unwrap().count, expected);
    }
}

#[test]
fn limits_end_a_search_without_a_number() {
    let network = grid(40, 40);
    let mut options = Options::default();
    options.work_limit = Some(200_000);
    assert_eq!(count(&network, &options).unwrap_err(), Error::WorkLimit);

    let mut options = Options::default();
    options.max_memory = 100_000;
    assert_eq!(compile(&network, &options).unwrap_err(), Error::Memory);

    options.stop = options.stop.child(Some(Duration::from_millis(50)));
    assert_eq!(count(&network, &options).unwrap_err(), Error::Stopped);
}

#[test]
fn a_network_without_variables_has_one_fixed_point() {
    assert_eq!(
        count(&NetworkBuilder::new().finish(), &Options::default()).unwrap().count,
        1u8.into()
    );
}
