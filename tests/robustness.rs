//! Projected counts and robustness, against brute force and the corpus.

use std::collections::BTreeSet;

use bnfix::{BigUint, Level, Model, Options, RobustnessRequest, State};
use bnfix_testkit::corpus::root;
use bnfix_testkit::{brute_force, random_network, with_random_filter};

use crate::support::{Folder, intractable};

fn model(seed: u64) -> Model {
    let network = random_network(seed, 8);
    Model::from(if seed.is_multiple_of(3) { with_random_filter(&network, seed) } else { network })
}

/// Up to `most` of the species, which `seed` picks.
fn some_species(model: &Model, seed: u64, most: usize) -> Vec<String> {
    let species = model.network().species().iter().enumerate();
    let picked =
        species.filter(|(at, _)| *at == 0 || seed.wrapping_mul(0x9e37_79b9) >> (at + 8) & 1 == 1);
    picked.map(|(_, one)| one.name().to_owned()).take(most).collect()
}

#[test]
fn patterns_are_counted_as_by_brute_force() {
    for seed in 0..1500 {
        let model = model(seed);
        let onto = some_species(&model, seed, usize::MAX);
        let species = || {
            model
                .network()
                .species()
                .iter()
                .filter(|one| onto.iter().any(|name| name == one.name()))
        };
        let pattern = |point: &State| species().map(|one| one.level(point.view())).collect();
        let patterns: BTreeSet<Vec<u32>> =
            brute_force(model.network()).iter().map(pattern).collect();
        let count = model.count_patterns(&onto, &Options::default()).unwrap();
        assert_eq!(
            (count.value, count.level),
            (patterns.len().into(), Level::Proved),
            "seed {seed}"
        );
    }
}

#[test]
fn robustness_and_its_estimate_agree_with_brute_force() {
    let (mut intervals, mut misses) = (0, 0);
    for seed in 0..500 {
        let model = model(seed);
        let (only, last) =
            (some_species(&model, seed, 4), model.network().species().last().unwrap());
        let mut request = RobustnessRequest::new(format!("\"{}\" = {}", last.name(), seed % 2));
        request.only = Some(only.clone());
        let highest = |name: &str| {
            model.network().species().iter().find(|one| one.name() == name).unwrap().max_level()
        };
        let counts = |way: &u32| {
            let held = (0..).zip(&only).filter_map(|(at, name)| {
                [Some((name, 0)), Some((name, highest(name))), None]
                    [(way / 3u32.pow(at) % 3) as usize]
            });
            let mutant = model.with_levels(held).unwrap().with_filter(&request.phenotype).unwrap();
            !brute_force(mutant.network()).is_empty()
        };
        let total = 3u32.pow(only.len() as u32);
        let expected = (0..total).filter(counts).count();
        let found = model.robustness(&request, &Options::default()).unwrap();
        assert_eq!(
            (found.count.value, found.total),
            (expected.into(), total.into()),
            "seed {seed}"
        );
        assert_eq!(found.count.level, Level::Proved);

        let estimate = model.estimate_robustness(&request, 300, seed, &Options::default()).unwrap();
        if expected.is_multiple_of(total as usize) {
            assert_eq!(estimate.share, found.share, "seed {seed}");
        } else {
            intervals += 1;
            misses +=
                usize::from(!(estimate.interval.0..=estimate.interval.1).contains(&found.share));
        }
    }
    assert!(intervals > 200 && (1..intervals / 12).contains(&misses), "{misses} of {intervals}");
}

#[test]
fn the_command_prints_the_number_alone_and_labels_an_estimate() {
    let folder = Folder::new();
    assert_eq!(
        folder.run("count switch.bnet --project A,B").exits(0).says("2 patterns; proved").out,
        "2\n"
    );
    // Signal must not be 0. A is held on, or is left alone while B is not held on.
    let question = "robustness switch.bnet --phenotype Out";
    assert_eq!(folder.run(question).exits(0).says("10 of 27").says("proved").out, "10\n");
    let json = folder.run(&format!("{question} --only A -f json")).exits(0).json();
    assert_eq!((&json["count"], &json["total"]), (&"2".into(), &"3".into()));
    let estimate = |more: &str| {
        folder.run(&format!("{question} --estimate 2000 {more}")).exits(0).says("estimate").out
    };
    assert_eq!(estimate("--threads 1"), estimate("--threads 3"));
    assert_ne!(estimate("--seed 1"), estimate("--seed 2"));
    folder.run(&format!("{question} --only C")).exits(2).says("no variable `C`");
    folder.run(&format!("{question} --seed 1")).exits(2);
}

#[test]
fn a_stopped_count_prints_nothing_and_suggests_the_estimate() {
    let folder = Folder::new();
    let run = folder
        .write("hard.txt", intractable())
        .run("robustness hard.txt --phenotype x0 --timeout 200ms");
    assert_eq!(run.exits(3).says("--estimate").out, "");
}

#[test]
#[ignore = "needs the corpus"]
fn every_known_robustness_is_matched_and_proved() {
    let (folder, mut matched) = (Folder::new(), 0);
    for line in std::fs::read_to_string(root().join("questions/robustness.tsv")).unwrap().lines() {
        let [model, phenotype, only, count, _] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        if count.parse::<BigUint>().is_ok() {
            let path = root().join(model);
            let run = folder.run(&format!(
                "robustness '{}' --phenotype '{phenotype}' --only {only}",
                path.display()
            ));
            assert_eq!(run.exits(0).says("; proved").out.trim(), count, "{model}");
            matched += 1;
        }
    }
    assert!(matched >= 33, "only {matched}");
}
