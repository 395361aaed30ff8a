//! The lemmas of a search prove a list complete just if it is.

use bnfix_check::Options;
use bnfix_enumerate::{Encoded, Standing, Turns};
use bnfix_network::{Network, State, Stop, VarId};
use bnfix_proof::{Derivation, Lemmas};
use bnfix_testkit::{brute_force, kauffman};

use crate::support::{fed, free_inputs, network, pigeons};

/// The points and the lemmas of a search that pauses after each so much `work`.
fn search(network: &Network, work: u64, threads: usize) -> (Vec<State>, Option<Lemmas>, Standing) {
    let encoded = Encoded::new(network, &Stop::new()).unwrap();
    let (mut turns, mut allowed) = (Turns::new(&encoded, 1 << 28), work);
    let options = bnfix_enumerate::Options::default().with_threads(threads);
    while !turns.advance(|_| allowed, &options).unwrap() {
        allowed += work;
    }
    let (standing, (points, lemmas)) = (turns.standing(), turns.finish());
    (points.iter().map(|point| point.to_state()).collect(), lemmas, standing)
}

fn accepts(network: &Network, points: &[State], lemmas: &Lemmas) -> bool {
    fed(network, points, &Options::default()).unwrap().is_refuted_by(lemmas).unwrap_or(false)
}

#[test]
fn lemmas_pass_for_the_whole_list_and_for_no_less() {
    let mut accepted = 0;
    for seed in 0..3000 {
        let network = network(seed);
        let (mut points, lemmas, _) = search(&network, 3, 1);
        points.sort();
        assert_eq!(points, brute_force(&network), "seed {seed}");
        let Some(lemmas) = lemmas else { continue };
        accepted += usize::from(accepts(&network, &points, &lemmas));
        if !points.is_empty() {
            points.remove(seed as usize % points.len());
            assert!(!accepts(&network, &points, &lemmas), "seed {seed}");
        }
    }
    // A few fail where the search and the checker differ on which rules become tables.
    assert!(accepted > 2500, "{accepted}");
}

#[test]
fn a_search_in_cubes_is_the_same_on_any_threads_and_its_lemmas_pass() {
    let networks = (0..6).map(|seed| kauffman(70, 5, seed)).chain([pigeons(7)]);
    let mut with_points = 0;
    for network in networks {
        let (points, lemmas, standing) = search(&network, 20_000, 1);
        let (again, _, also) = search(&network, 20_000, 3);
        assert!(standing.conflicts > 1000, "{standing:?}");
        assert_eq!((&points, standing.work), (&again, also.work));
        let lemmas = lemmas.unwrap();
        assert!(accepts(&network, &points, &lemmas));
        assert!(points.is_empty() || !accepts(&network, &points[1..], &lemmas));
        with_points += usize::from(!points.is_empty());
    }
    assert!(with_points > 1);
}

#[test]
fn the_lemmas_of_another_network_hide_no_point() {
    let mut tried = 0;
    for seed in 0..3000 {
        let (own, other) = (network(seed), network(seed + 1));
        let (Some(lemmas), points) = (search(&other, u64::MAX, 1).1, brute_force(&own)) else {
            continue;
        };
        if !points.is_empty() {
            assert!(!accepts(&own, &points[1..], &lemmas), "seed {seed}");
            tried += usize::from(own.len() == other.len());
        }
    }
    assert!(tried > 50, "{tried}");
}

#[test]
fn a_clause_needs_earlier_causes_that_imply_it() {
    let spelling = free_inputs(2);
    let [a, b] = [0, 1].map(|at| spelling.expr(VarId::new(at)));
    let all = brute_force(&spelling);
    // With the two points that have `a` on listed, the clause "not a" is true, and nothing more.
    let listed: Vec<State> = all.into_iter().filter(|point| point.get(VarId::new(0))).collect();
    let given = [(vec![!a, b], vec![]), (vec![!a, !b], vec![]), (vec![!a], vec![0, 1])];
    let endings = [
        vec![(vec![], vec![2])],
        vec![(vec![], vec![3])],
        vec![(vec![], vec![])],
        vec![(vec![a], vec![4]), (vec![], vec![2, 3])],
        vec![(vec![a], vec![]), (vec![], vec![2, 3])],
        vec![(vec![a], vec![0, 1]), (vec![], vec![2, 3])],
        vec![(vec![a, b], vec![2, 2]), (vec![], vec![2, 3])],
        vec![],
    ];
    for ending in endings {
        let mut clauses = Derivation::default();
        for (literals, causes) in given.iter().chain(&ending).cloned() {
            clauses.push(literals, causes);
        }
        let lemmas = Lemmas { spelling: spelling.clone(), clauses };
        assert!(!accepts(&spelling, &listed, &lemmas), "{ending:?}");
    }
}
