//! Many questions to one model, which share its preparation, get the answers that each would get alone.

use std::ops::ControlFlow;

use bnfix::{Algorithm, Level, Model, Options};
use bnfix_testkit::sparse;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{Folder, inputs};

#[test]
fn repeated_counts_of_mutants_and_filters_match_those_of_fresh_models() {
    let options = Options::default();
    for seed in 0..30 {
        let (model, mut rng) = (Model::from(sparse(seed)), ChaCha8Rng::seed_from_u64(seed));
        let mut name =
            || model.network().species()[rng.random_range(0..model.network().len())].name();
        for round in 0..8 {
            let changed = model.with_level(name(), round % 2).unwrap();
            let changed = changed.with_filter(&format!("{} | !{}", name(), name())).unwrap();
            let (count, fresh) =
                (changed.count(&options).unwrap(), Model::from(changed.network().clone()));
            assert_eq!(
                (count.value, count.level),
                (fresh.count(&options).unwrap().value, Level::Proved),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_cohort_gets_the_rows_of_its_samples_by_every_route() {
    let (options, mut routes) = (Options::default(), Vec::new());
    for seed in 0..40 {
        let (model, mut rng) = (Model::from(sparse(seed)), ChaCha8Rng::seed_from_u64(seed));
        let model = if seed % 4 == 0 { model.with_inputs(bnfix::Inputs::One) } else { model };
        let names: Vec<&str> = model.network().species().iter().map(|one| one.name()).collect();
        let mut row = || {
            names
                .iter()
                .map(|_| ["0", "1", "NA"][rng.random_range(0..3)])
                .collect::<Vec<_>>()
                .join(",")
        };
        let table = [names.join(",")]
            .into_iter()
            .chain((0..6).map(|_| row()))
            .collect::<Vec<_>>()
            .join("\n");
        let samples = model.read_observations(table.as_bytes(), "data").unwrap().samples;
        let solve = |samples: &[bnfix::Sample]| {
            let mut rows = Vec::new();
            let outcome = model.nearest(samples, seed % 3 == 0, &options, |sample, found| {
                let gaps = |point: &bnfix::State| {
                    sample
                        .levels
                        .iter()
                        .filter(|&&(at, level)| {
                            model.network().species()[at].level(point.view()) != level
                        })
                        .count() as u64
                };
                assert_eq!(found.point.as_ref().map(gaps), found.distance);
                assert!(
                    found
                        .point
                        .as_ref()
                        .is_none_or(|point| model.network().is_fixed_point(point.view()))
                );
                rows.push((
                    found.distance,
                    found.count.value.clone(),
                    found.frequencies.clone().map(|all| all.rows),
                ));
                ControlFlow::Continue(())
            });
            assert_eq!(outcome.as_ref().unwrap().level, Level::Proved);
            (rows, outcome.unwrap().algorithm.unwrap())
        };
        let alone: Vec<_> = samples.chunks(1).flat_map(|one| solve(one).0).collect();
        let (together, route) = solve(&samples);
        assert_eq!(together, alone, "seed {seed}");
        routes.push(route);
    }
    for route in [Algorithm::FixedPoint, Algorithm::RecursiveConditioning, Algorithm::CoreGuided] {
        assert!(routes.contains(&route), "{route}");
    }
}

/// Each of these would take minutes if its time were quadratic.
#[test]
fn long_lists_of_names_cycles_and_rules_are_answered() {
    let (folder, len) = (Folder::new(), 20_000);
    let model = Model::from_bytes(inputs(len).as_bytes(), "inputs", None).unwrap();
    let held = model.with_levels((0..len).map(|at| (format!("x{at}"), 1))).unwrap();
    let again = model.with_settings(held.settings()).unwrap();
    assert_eq!((again.settings(), again.digest()), (held.settings(), held.digest()));

    let ring: String = (1..len).map(|at| format!("x{at}, x{}\n", at - 1)).collect();
    let all: Vec<String> = (0..len).map(|at| format!("x{at}")).collect();
    folder.write("cycle.bnet", format!("x0, !x{}\n{ring}", len - 1));
    folder.write("wide.bnet", format!("y, y & ({})\n", all.join(" | ")));
    let reason =
        Model::load(folder.path("cycle.bnet")).unwrap().why(&Options::default()).unwrap().unwrap();
    assert_eq!((reason.rules.len(), reason.cycle.len(), reason.level), (len, len, Level::Proved));
    let allowed = bnfix::BigUint::from(3u8).pow(len as u32) - 1u8;
    assert_eq!(folder.out("robustness wide.bnet --phenotype y"), format!("{allowed}\n"));
    assert_eq!(folder.out("count wide.bnet --project y"), "2\n");
    assert_eq!(folder.out("list wide.bnet --wildcards --limit 10").lines().count(), 11);
}
