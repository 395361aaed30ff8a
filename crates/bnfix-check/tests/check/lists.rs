use std::time::Duration;

use bnfix_check::{Error, Fault, ListChecker, Options};
use bnfix_network::{NetworkBuilder, State, States, Stop, VarId};
use bnfix_testkit::{all_states, brute_force};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{block, disagreement, fed, free_inputs, network, pigeons, state, tiny};

#[test]
fn a_right_list_is_proved_in_any_order_and_a_missing_or_repeated_point_is_shown() {
    for seed in 0..1000 {
        let (network, options) = (network(seed), tiny(seed / 3));
        let prove = |points: &[State]| fed(&network, points, &options)?.prove_complete();
        let mut points = brute_force(&network);
        points.shuffle(&mut ChaCha8Rng::seed_from_u64(seed));
        assert_eq!(prove(&points).unwrap(), points.len() as u64, "seed {seed}");

        let Some((first, rest)) = points.split_first() else { continue };
        let found = disagreement(prove(rest));
        assert_eq!((found.fault, found.state.as_ref()), (Fault::Missing, Some(first)));
        let partial = fed(&network, rest, &options).unwrap().prove_distinct();
        assert_eq!(partial.unwrap(), rest.len() as u64);

        let twice = [&points[..], &points[..1]].concat();
        let partial = fed(&network, &twice, &options).unwrap().prove_distinct();
        for found in [prove(&twice), partial].map(disagreement) {
            assert_eq!((found.fault, found.state.as_ref()), (Fault::Repeated, Some(first)));
        }
    }
}

#[test]
fn exactly_the_fixed_states_pass_and_the_named_rule_is_broken() {
    for seed in 0..500 {
        let network = network(seed);
        let mut checker = ListChecker::new(&network, &Options::default());
        for state in all_states(network.len()) {
            let result = checker.validate(&block(&network, std::slice::from_ref(&state)));
            assert_eq!(result.is_ok(), network.is_fixed_point(state.view()), "seed {seed}");
            let value = network.evaluate(state.view());
            match result.is_err().then(|| disagreement(result).fault) {
                Some(Fault::Rule(var)) => assert_ne!(value(network.rule(var)), state.get(var)),
                Some(Fault::Filter) => assert!(!value(network.filter())),
                other => assert_eq!(other, None),
            }
        }
        assert_eq!(checker.prove_complete().unwrap(), brute_force(&network).len() as u64);
    }
}

#[test]
fn states_of_several_words_are_checked_in_every_bit() {
    let mut builder = free_inputs(200).to_builder();
    let source = |index: usize| index / 40 * 40;
    for index in 0..200 {
        let rule = builder.expr(VarId::new(source(index)));
        builder.set_rule(VarId::new(index), rule);
    }
    let network = builder.finish();
    let widen = |inputs: State| (0..200).map(|at| inputs.get(VarId::new(at / 40))).collect();
    let points: Vec<State> = all_states(5).map(widen).collect();
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    for (seed, var) in (0..).zip(network.variables()) {
        let mut list = points.clone();
        let mut point = list.swap_remove(rng.random_range(0..32));
        let mut checker = fed(&network, &list, &tiny(seed)).unwrap();
        point.set(var, !point.get(var));
        disagreement(checker.validate(&block(&network, std::slice::from_ref(&point))));
        point.set(var, !point.get(var));
        assert_eq!(disagreement(checker.prove_complete()).state, Some(point));
    }
    assert_eq!(fed(&network, &points, &tiny(1)).unwrap().prove_complete().unwrap(), 32);
}

#[test]
fn a_disagreement_shows_levels_and_the_rule_without_control_characters() {
    let mut builder = NetworkBuilder::new();
    let (a, b) = (builder.add_species("A", 2).unwrap(), builder.add_variable("B\x1b").unwrap());
    let middle = builder.and(&[builder.at_least(a, 1), !builder.at_least(a, 2)]);
    let rule = builder.or(&[middle, !builder.expr(a)]);
    builder.set_rule(b, rule);
    let error = fed(&builder.finish(), &[state("111")], &Options::default()).unwrap_err();
    let expected = "not a fixed point: B\\u{1b} is 1 but its rule gives 0\n  \
                    rule: B\\u{1b} = (A>=1 & !A>=2) | !A>=1\n  state: A=2 B\\u{1b}=1";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn samples_may_repeat_and_are_not_part_of_the_list() {
    let network = free_inputs(1);
    let mut checker = fed(&network, &[state("0")], &Options::default()).unwrap();
    checker.validate_samples(&block(&network, &[state("1"), state("1")])).unwrap();
    assert!(matches!(checker.validate(&States::new(2)), Err(Error::Invalid(_))));
    assert_eq!(disagreement(checker.prove_complete()).fault, Fault::Missing);
}

#[test]
fn a_network_without_variables_has_one_fixed_point() {
    let prove = |points: &[State]| fed(&free_inputs(0), points, &tiny(0))?.prove_complete();
    assert_eq!(prove(&[state("")]).unwrap(), 1);
    assert_eq!(disagreement(prove(&[])).fault, Fault::Missing);
    assert_eq!(disagreement(prove(&[state(""), state("")])).fault, Fault::Repeated);
}

#[test]
fn a_hopeless_proof_ends_at_the_deadline() {
    let mut options = Options::default();
    options.stop = Stop::new().child(Some(Duration::from_millis(100)));
    let result = ListChecker::new(&pigeons(14), &options).prove_complete();
    assert!(matches!(result, Err(Error::Stopped)), "{result:?}");
}

/// Most rules see only the first point, so one that a later point breaks has to be noticed all the same.
#[test]
fn a_point_is_rejected_wherever_it_differs_from_the_first() {
    for (seed, threads) in (0..40).zip([1, 3].into_iter().cycle()) {
        let network = bnfix_testkit::sparse(seed);
        let mut first = None;
        let mut keep = |points: &bnfix_network::States| {
            first = points.get(0).map(|point| point.to_state());
            std::ops::ControlFlow::Break(())
        };
        bnfix_enumerate::search(&network, None, &Default::default(), &mut keep).unwrap();
        let (Some(first), options) = (first, Options::default().with_threads(threads)) else {
            continue;
        };
        let mut checker = fed(&network, std::slice::from_ref(&first), &options).unwrap();
        for var in network.variables() {
            let mut other = first.clone();
            other.set(var, !first.get(var));
            let (is_fixed, others) = (network.is_fixed_point(other.view()), [other]);
            assert_eq!(
                checker.validate_samples(&block(&network, &others)).is_ok(),
                is_fixed,
                "seed {seed}"
            );
            assert_eq!(fed(&network, &others, &options).is_ok(), is_fixed, "seed {seed}");
        }
    }
}
