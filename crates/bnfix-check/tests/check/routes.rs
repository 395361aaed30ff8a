//! Every route of proof accepts the right list, and rejects a wrong, a missing and a repeated point.

use bnfix_check::{Counting, Error, Fault, ListChecker, Options, count_exhaustively};
use bnfix_network::{Network, State, VarId};
use bnfix_testkit::{all_states, brute_force, kauffman};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::prover::prove;
use crate::support::{block, disagreement, fed, free_inputs, network, parse, tiny};

/// `network` without `point`: what an engine that loses it believes.
fn without(network: &Network, point: &State) -> Network {
    let mut builder = network.to_builder();
    let literal = |var| builder.expr(var).negate_if(!point.get(var));
    let literals: Vec<_> = network.variables().map(literal).collect();
    let is_point = builder.and(&literals);
    builder.add_filter(!is_point);
    builder.finish()
}

/// Any set at all, which need not meet the cycles.
fn some_hint(network: &Network, seed: u64) -> Vec<VarId> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    network.variables().filter(|_| rng.random_ratio(seed as u32 % 3, 2)).collect()
}

#[test]
fn a_count_with_distinctness_proves_just_the_right_list() {
    for seed in 0..600 {
        let (network, options) = (network(seed), tiny(seed / 3));
        let (points, proof, hint) =
            (brute_force(&network), prove(&network, seed), some_hint(&network, seed));
        for counting in [Counting::Replay(&proof), Counting::Exhaustive(&hint)] {
            let check = |list: &[State]| fed(&network, list, &options)?.prove_complete_by(counting);
            assert_eq!(check(&points).unwrap(), points.len() as u64, "seed {seed}");
            let Some((first, rest)) = points.split_first() else { continue };

            let found = disagreement(check(rest));
            assert_eq!((found.fault, found.state.as_ref()), (Fault::Missing, Some(first)));
            // These two have as many rows as the right list.
            if let Some(twice) = rest.last() {
                let found = disagreement(check(&[rest, std::slice::from_ref(twice)].concat()));
                assert_eq!((found.fault, found.state.as_ref()), (Fault::Repeated, Some(twice)));
            }
            if let Some(wrong) = all_states(network.len()).find(|state| !points.contains(state)) {
                let found = disagreement(check(&[rest, std::slice::from_ref(&wrong)].concat()));
                assert_eq!(found.state, Some(wrong));
            }
        }
    }
}

#[test]
fn a_count_that_matches_a_short_list_is_not_believed() {
    let mut lies = 0;
    for seed in 0..600 {
        let network = network(seed);
        let points = brute_force(&network);
        let Some((lost, rest)) = points.split_last() else { continue };
        let believed = without(&network, lost);
        let lie = prove(&believed, seed);
        let check =
            |network| fed(network, rest, &tiny(seed))?.prove_complete_by(Counting::Replay(&lie));
        assert_eq!(check(&believed).unwrap(), rest.len() as u64);
        assert!(matches!(check(&network), Err(Error::Disagreement(_))), "seed {seed}");
        lies += 1;
    }
    assert!(lies > 300, "{lies}");
}

#[test]
fn the_exhaustive_count_is_right_whatever_the_hint_and_the_threads() {
    for seed in 0..150 {
        let network = kauffman(13, 1 + seed as usize % 6, seed);
        let counted = count_exhaustively(&network, &some_hint(&network, seed), &tiny(seed));
        assert_eq!(counted.unwrap(), Some(brute_force(&network).len() as u64), "seed {seed}");
    }
    let count = |len| count_exhaustively(&free_inputs(len), &[], &tiny(1)).unwrap();
    assert_eq!([0, 9, 25, 70].map(count), [Some(1), Some(512), Some(1 << 25), None]);
}

#[test]
fn the_refutation_of_tabled_rules_finds_each_missing_point() {
    let mut missed = 0;
    // The larger ones are refuted in parts.
    for (len, seed) in [12, 60].into_iter().flat_map(|len| (0..25).map(move |seed| (len, seed))) {
        let (network, options) = (kauffman(len, 3, seed), tiny(seed));
        let mut points = Vec::new();
        while let Err(error) = fed(&network, &points, &options).unwrap().prove_complete() {
            let found = disagreement(Err::<(), _>(error));
            assert_eq!(found.fault, Fault::Missing);
            points.push(found.state.unwrap());
        }
        let counted = bnfix_count::count(&network, &Default::default()).unwrap().count;
        assert_eq!(counted, points.len().into(), "{len} variables, seed {seed}");
        missed += points.len();
    }
    assert!(missed > 20, "{missed}");
}

/// 12 inputs, and `outputs` rules of four of them each. Gives its 4,096 fixed points too.
fn readouts(outputs: usize) -> (Network, Vec<State>) {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut text: String = (0..12).map(|at| format!("x{at}, x{at}\n")).collect();
    for at in 0..outputs {
        let [a, b, c, d] = [(); 4].map(|()| rng.random_range(0..12));
        text += &format!("y{at}, (x{a} & !x{b} | x{c}) & (!x{d} | x{a} & x{c})\n");
    }
    let network = parse(&text);
    let complete = |inputs: State| {
        let start: State =
            inputs.view().iter().chain(std::iter::repeat_n(false, outputs)).collect();
        let value = network.evaluate(start.view());
        network.variables().map(|var| value(network.rule(var))).collect()
    };
    let points = all_states(12).map(complete).collect();
    (network, points)
}

#[test]
fn in_a_long_list_one_wrong_bit_is_found_anywhere() {
    // The second network is large enough for its rules to be dealt to threads.
    for (outputs, threads, trials) in [(100, 1, 200), (3000, 3, 8)] {
        let (network, points) = readouts(outputs);
        let mut options = Options::default();
        options.threads = threads;
        let mut checker = ListChecker::new(&network, &options);
        checker.validate(&block(&network, &points)).unwrap();
        let mut rng = ChaCha8Rng::seed_from_u64(2);
        for _ in 0..trials {
            // Every cube is known by now, and the block does not fill its last lanes.
            let mut list = points[..rng.random_range(64..1200)].to_vec();
            let (row, var) = (rng.random_range(0..list.len()), rng.random_range(12..network.len()));
            let (var, row) = (VarId::new(var), &mut list[row]);
            row.set(var, !row.get(var));
            let wrong = row.clone();
            let found = disagreement(checker.validate(&block(&network, &list)));
            assert_eq!((found.fault, found.state), (Fault::Rule(var), Some(wrong)));
        }
        assert_eq!(checker.prove_complete_by(Counting::Exhaustive(&[])).unwrap(), 4096);
    }
}

#[test]
fn cubes_pass_exactly_the_fixed_states() {
    for seed in 0..200 {
        let network = network(seed);
        let Some(fixed) = brute_force(&network).pop() else { continue };
        let mut checker = ListChecker::new(&network, &Options::default());
        let mut list = vec![fixed; 4096];
        checker.validate_samples(&block(&network, &list)).unwrap();
        list.truncate(64);
        for (row, state) in (0..64).cycle().zip(all_states(network.len())) {
            let kept = std::mem::replace(&mut list[row], state);
            let passed = checker.validate_samples(&block(&network, &list)).is_ok();
            assert_eq!(passed, network.is_fixed_point(list[row].view()), "seed {seed}");
            list[row] = kept;
        }
    }
}
