//! Projected counts: the real counter's guides, poor guides, and wrong claims.

use std::collections::BTreeSet;

use bnfix_check::internal::{projection::Projected, witness::WitnessChecker};
use bnfix_count::internal::{Forced, Projection};
use bnfix_network::{Network, State, Stop, VarId};
use bnfix_testkit::{all_states, brute_force, random_network, with_random_filter};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const BYTES: usize = 1 << 30;

fn case(seed: u64) -> (Network, Vec<VarId>, ChaCha8Rng) {
    let (mut network, mut rng) = (random_network(seed, 11), ChaCha8Rng::seed_from_u64(seed));
    if seed.is_multiple_of(3) {
        network = with_random_filter(&network, seed);
    }
    let visible = network.variables().filter(|_| rng.random()).collect();
    (network, visible, rng)
}

fn patterns(network: &Network, visible: &[VarId]) -> BTreeSet<Vec<bool>> {
    let pattern = |point: &State| visible.iter().map(|&var| point.view().get(var)).collect();
    brute_force(network).iter().map(pattern).collect()
}

#[test]
fn the_count_is_that_of_brute_force_whatever_the_guide() {
    let (stop, mut reordered) = (Stop::new(), 0);
    for seed in 0..1500 {
        let (network, visible, mut rng) = case(seed);
        let (expected, mut options) =
            (patterns(&network, &visible).len(), bnfix_count::Options::default());
        options.forced = (seed % 2 == 0).then_some(Forced::Dtree);
        let projection = Projection::new(&network, &visible, &[], &options).unwrap();
        assert_eq!(projection.count(&options).unwrap(), expected.into(), "seed {seed}");
        reordered += usize::from(projection.stages().len() > 2);

        let mut some = || {
            let mut variables: Vec<VarId> =
                network.variables().chain(network.variables()).collect();
            variables.shuffle(&mut rng);
            variables.split_off(rng.random_range(0..=variables.len()))
        };
        for guide in
            [projection.stages(), &[], &[(some(), vec![some()]), (some(), vec![some(), some()])]]
        {
            let checked = Projected::new(&network, &visible, guide, BYTES, &stop).unwrap().unwrap();
            assert_eq!(*checked.count().unwrap().unwrap(), expected.into(), "seed {seed}");
        }
    }
    assert!(reordered > 200, "only {reordered} were sifted");
}

#[test]
fn the_patterns_of_another_network_are_rejected() {
    let (stop, options, mut rejected) = (Stop::new(), bnfix_count::Options::default(), 0);
    for seed in 0..1000 {
        let (network, visible, _) = case(seed);
        let other = with_random_filter(&network, seed + 1);
        for (truth, claim) in [(&network, &other), (&other, &network)] {
            let projection = Projection::new(claim, &visible, &[], &options).unwrap();
            let checked = Projected::new(truth, &visible, projection.stages(), BYTES, &stop)
                .unwrap()
                .unwrap();
            let is_right = patterns(truth, &visible) == patterns(claim, &visible);
            assert_eq!(
                *checked.count().unwrap().unwrap() == projection.count(&options).unwrap(),
                is_right,
                "seed {seed}"
            );
            assert_eq!(
                checked.confirm(&projection.to_network(claim)).ok(),
                is_right.then_some(true),
                "seed {seed}"
            );
            rejected += usize::from(!is_right);
        }
    }
    assert!(rejected > 300, "only {rejected}");
}

#[test]
fn only_a_true_answer_on_a_cube_passes() {
    let stop = Stop::new();
    for seed in 0..300 {
        let (network, visible, mut rng) = case(seed);
        let cube: Vec<(VarId, bool)> =
            visible.iter().take(3).map(|&var| (var, rng.random())).collect();
        let mut right = brute_force(&network);
        right.retain(|point| cube.iter().all(|&(var, on)| point.view().get(var) == on));
        let mut checker = WitnessChecker::new(&network, &stop);
        assert_eq!(checker.check(&cube, None).is_ok(), right.is_empty(), "seed {seed}");
        for state in all_states(network.len()).take(64) {
            assert_eq!(checker.check(&cube, Some(state.view())).is_ok(), right.contains(&state));
        }
    }
}
