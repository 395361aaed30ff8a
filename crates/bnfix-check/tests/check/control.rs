//! The checker of interventions accepts no false hint, and no false, non-minimal or missing row.

use bnfix_check::{ControlChecker, ControlProblem, Fault, Hold, Options};
use bnfix_network::{Network, VarId};
use bnfix_testkit::{brute_force, random_network, with_random_filter};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{disagreement, parse};

/// Whether `held` leaves a fixed point with variable 0 off, and one with it on.
fn fates(network: &Network, held: &[Hold]) -> [bool; 2] {
    let mut builder = network.to_builder();
    for &(species, level) in held {
        builder
            .set_constant(network.species()[species].variables().next().unwrap(), level)
            .unwrap();
    }
    let points = brute_force(&builder.finish());
    [false, true].map(|on| points.iter().any(|point| point.get(VarId::new(0)) == on))
}

fn all_interventions(network: &Network) -> Vec<Vec<Hold>> {
    let mut all = vec![Vec::new()];
    for (at, species) in network.species().iter().enumerate() {
        let with =
            |level| all.iter().map(move |held: &Vec<_>| [&held[..], &[(at, level)]].concat());
        all = (0..=species.max_level()).flat_map(with).chain(all.clone()).collect();
    }
    all.sort_by_key(Vec::len);
    all
}

fn checker(network: &Network) -> ControlChecker {
    let holds = all_interventions(network).into_iter().filter(|held| held.len() == 1);
    let mut holds: Vec<Hold> = holds.flatten().collect();
    holds.sort();
    let problem = ControlProblem::new(VarId::new(0), holds, 9);
    ControlChecker::new(network, &problem, &Options::default()).unwrap()
}

#[test]
fn an_accepted_hint_is_true_of_every_intervention_that_it_covers() {
    let mut accepted = [0, 0];
    for seed in 0..400 {
        let mut network = random_network(seed, 5);
        if network.is_empty() {
            continue;
        } else if seed % 4 == 0 {
            network = with_random_filter(&network, seed);
        }
        let (all, mut checker) = (all_interventions(&network), checker(&network));
        let fates: Vec<_> = all.iter().map(|held| fates(&network, held)).collect();
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        for _ in 0..60 {
            let held = &all[rng.random_range(0..all.len().div_ceil(4))];
            let drawn = network.variables().map(|var| (var, rng.random_range(0..3)));
            let kept: Vec<_> =
                drawn.filter(|one| one.1 < 2).map(|(var, on)| (var, on == 1)).collect();
            let keeps = |&(species, level): &Hold| {
                let mut own = (0..).zip(network.species()[species].variables());
                own.all(|(below, var)| !kept.contains(&(var, below >= level)))
            };
            let mut covered = all.iter().zip(&fates).filter(|(other, _)| {
                held.iter().all(|hold| other.contains(hold)) && other.iter().all(keeps)
            });
            if checker.add_counterexample(held, &kept).is_ok() {
                assert!(
                    covered.clone().all(|(_, [off, _])| *off),
                    "seed {seed}: {held:?} {kept:?}"
                );
                accepted[0] += 1;
            }
            if checker.add_dead_end(held, &kept).is_ok() {
                assert!(covered.all(|(_, [_, on])| !on), "seed {seed}: {held:?} {kept:?}");
                accepted[1] += 1;
            }
        }
    }
    assert!(accepted.iter().all(|&hints| hints > 300), "{accepted:?}");
}

#[test]
fn a_counterexample_may_leave_a_positive_cycle_open_but_no_negative_one() {
    for (rules, holds) in
        [("a, !b\nb, !a", true), ("a, !b\nb, a", false), ("a, b\nb, c & a\nc, !a | c", false)]
    {
        let network = parse(&format!("p, 0\n{rules}\n"));
        let added = checker(&network).add_counterexample(&[], &[(VarId::new(0), false)]);
        assert_eq!(added.is_ok(), holds, "{rules}");
    }
}

#[test]
fn a_false_a_non_minimal_and_a_missing_row_are_rejected() {
    let mut rejected = [0; 3];
    for seed in 0..150 {
        let network = random_network(seed, 4);
        if network.is_empty() {
            continue;
        }
        let all = all_interventions(&network);
        let is_solution = |held: &[Hold]| fates(&network, held) == [false, true];
        let within = |small: &[Hold], large: &[Hold]| small.iter().all(|hold| large.contains(hold));
        let is_minimal = |held: &[Hold]| {
            is_solution(held)
                && !all.iter().any(|one| one != held && within(one, held) && is_solution(one))
        };
        // Every other intervention gets a hint of its own, and `lost` gets nothing.
        let fed = |lost: Option<&Vec<Hold>>| {
            let mut checker = checker(&network);
            for held in all.iter().filter(|&held| Some(held) != lost) {
                let is_free = |var: &VarId| {
                    held.iter().all(|hold| network.species()[hold.0] != *network.species_of(*var))
                };
                let mut builder = network.to_builder();
                for &(at, level) in held {
                    builder
                        .set_constant(network.species()[at].variables().next().unwrap(), level)
                        .unwrap();
                }
                let free = network.variables().filter(is_free);
                match brute_force(&builder.finish()).iter().find(|point| !point.get(VarId::new(0)))
                {
                    Some(point) => checker.add_counterexample(
                        held,
                        &Vec::from_iter(free.map(|var| (var, point.get(var)))),
                    ),
                    None if is_minimal(held) => checker.add_solution(held),
                    None if is_solution(held) => Ok(()),
                    None => checker.add_dead_end(
                        held,
                        &Vec::from_iter(free.flat_map(|var| [(var, false), (var, true)])),
                    ),
                }
                .unwrap();
            }
            checker
        };
        fed(None).prove_complete(9).unwrap();
        for held in &all {
            if is_minimal(held) {
                assert_eq!(disagreement(fed(Some(held)).prove_complete(9)).fault, Fault::Missing);
                rejected[0] += 1;
            } else if !is_solution(held) {
                assert_eq!(
                    disagreement(checker(&network).add_solution(held)).fault,
                    Fault::Solution
                );
                rejected[1] += 1;
            } else {
                let smaller = all.iter().find(|one| within(one, held) && is_solution(one)).unwrap();
                let mut checker = checker(&network);
                checker.add_solution(smaller).unwrap();
                assert_eq!(disagreement(checker.add_solution(held)).fault, Fault::Repeated);
                rejected[2] += 1;
            }
        }
    }
    assert!(rejected.iter().all(|&rows| rows > 50), "{rejected:?}");
}

#[test]
fn a_problem_that_does_not_fit_the_network_is_refused() {
    let network = parse("a, b\nb, a\n");
    let fits = |phenotype, holds: &[Hold], max_size| {
        let problem = ControlProblem::new(VarId::new(phenotype), holds.to_vec(), max_size);
        ControlChecker::new(&network, &problem, &Options::default()).is_ok()
    };
    assert!(fits(1, &[(0, 1), (1, 0), (1, 1)], 100));
    assert!(!fits(2, &[(0, 1)], 1) && !fits(1, &[(0, 1)], 101));
    for holds in [&[(2, 0)][..], &[(0, 2)], &[(1, 0), (0, 1)], &[(0, 1), (0, 1)]] {
        assert!(!fits(1, holds, 1), "{holds:?}");
    }
}
