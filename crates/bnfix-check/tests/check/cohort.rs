//! Distances from one recorded search, against brute force.

use bnfix_check::Options;
use bnfix_check::internal::cohort::Paths;
use bnfix_count::internal::pinned_dtree;
use bnfix_network::{State, VarId};
use bnfix_testkit::brute_force;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{disagreement, free_inputs, network, pigeons};

#[test]
fn the_least_distance_its_count_and_its_point_are_right_along_any_tree() {
    let mut far = 0;
    for seed in 0..1500 {
        let (network, mut rng) = (network(seed), ChaCha8Rng::seed_from_u64(seed));
        let (points, guide) =
            (brute_force(&network), pinned_dtree(&network, 1 << 20, &Default::default()).unwrap());
        let (rewritten, leaves) = match guide.filter(|_| seed % 3 > 0) {
            Some((_, rewritten, leaves)) => (rewritten, leaves),
            None => (network.clone(), Vec::new()),
        };
        let paths = Paths::new(&network, &rewritten, &leaves, &Options::default()).unwrap();
        assert_eq!(paths.total, points.len().into());
        for _ in 0..4 {
            let mut observe = |var| rng.random_ratio(4, 5).then(|| (var, rng.random()));
            let observed: Vec<(VarId, bool)> =
                network.variables().filter_map(&mut observe).collect();
            let distance = |point: &State| {
                observed.iter().filter(|&&(var, on)| point.get(var) != on).count() as u64
            };
            let least = points.iter().map(distance).min();
            let nearest: Vec<_> =
                points.iter().filter(|point| Some(distance(point)) == least).collect();
            let found = paths.nearest(&observed).into_claim();
            assert_eq!(found.as_ref().map(|found| found.0), least, "seed {seed}");
            assert!(
                found
                    .is_none_or(|(_, count, point)| count == nearest.len().into()
                        && nearest.contains(&&point)),
                "seed {seed}"
            );
            far += usize::from(least > Some(2) && nearest.len() > 1);
        }
    }
    assert!(far > 100, "{far}");
}

#[test]
fn the_network_that_is_searched_must_have_the_same_fixed_points() {
    let network = pigeons(2);
    disagreement(Paths::new(
        &network,
        &free_inputs(network.len()),
        &Vec::new(),
        &Options::default(),
    ));
}
