//! Counts in pieces: the real counter's guides, and altered ones.

use bnfix_check::internal::{Frequencies, VERSION, certify_count, check_partition, frequencies};
use bnfix_check::{Error, Options};
use bnfix_count::internal::{Forced, Job, Tally, guided_frequencies};
use bnfix_network::{Expr, Network, NodeId};
use bnfix_proof::Proof;
use bnfix_testkit::{at_least, brute_force, kauffman, latches, sparse};
use num_bigint::BigUint;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::certificates::fixture_model;
use crate::support::{disagreement, network, verify};

const PLANS: [Forced; 3] = [Forced::Lookahead, Forced::Dtree, Forced::MergedDtree];

/// The counter's count of `network`, and its certificate.
fn certified(network: &Network, forced: Option<Forced>, tables: bool) -> (BigUint, String) {
    let mut options = bnfix_count::Options::default().with_threads(1);
    (options.forced, options.techniques.eliminate) = (forced, tables);
    let job = Job::plan(network, true, &options).unwrap();
    let mut tally = Tally { pending: job.divide(3, &options).unwrap(), finished: Vec::new() };
    while !tally.pending.is_empty() {
        job.advance(&mut tally, u64::MAX, &options).unwrap();
    }
    let proof = Proof {
        rewritten: job.rewritten(),
        cubes: tally.finished.iter().map(|done| job.cube(&done.piece)).collect(),
        guide: job.guide(&tally.finished).unwrap(),
    };
    let mut text = Vec::new();
    let checked = certify_count(network, (&proof, VERSION), &[], &mut text, &Options::default())
        .unwrap()
        .into_claim()
        .0;
    assert_eq!(checked, tally.finished.iter().map(|done| &done.count).sum());
    (checked, String::from_utf8(text).unwrap())
}

#[test]
fn the_guides_of_the_real_counter_give_the_right_count() {
    let mut barren = 0;
    for seed in 0..1500 {
        let network = network(seed);
        let (count, text) = certified(&network, Some(PLANS[seed as usize % 3]), seed % 2 == 0);
        assert_eq!(count, brute_force(&network).len().into(), "seed {seed}");
        assert_eq!(verify(&text, &network).unwrap().count, count, "seed {seed}");
        barren += usize::from(text.contains("barren"));
    }
    assert!(barren > 0, "{barren}");
}

#[test]
fn tables_sweeps_and_diagrams_are_replayed() {
    let wide = |len| latches(len, |b, x| vec![b.or(x)]);
    let cases = (0..60).map(sparse).chain((120..130).map(wide)).map(|network| (network, "tables"));
    let dense = (0..6).map(|seed| (kauffman(30, 5, seed), "sweep"));
    let tall = (latches(101, |b, x| vec![at_least(b, x, 51)]), "diagram");
    let mut seen = Vec::new();
    for (network, step) in cases.chain(dense).chain([tall]) {
        let (count, text) = certified(&network, None, true);
        assert_eq!(verify(&text, &network).unwrap().count, count);
        seen.extend(text.contains(&format!("\n{step} ")).then_some(step));
    }
    seen.dedup();
    assert_eq!(seen, ["tables", "sweep", "diagram"]);
}

/// Any change to the body either leaves a sound proof, of the true count, or is refused.
#[test]
fn no_altered_certificate_proves_a_wrong_count() {
    let mut refused = 0;
    for seed in 0..300 {
        let (network, mut rng) = (network(seed), ChaCha8Rng::seed_from_u64(seed));
        let (count, text) = certified(&network, Some(PLANS[seed as usize % 3]), seed % 2 == 0);
        let (head, body) = text.split_at(text.find("\npieces ").unwrap());
        for _ in 0..40 {
            let mut words: Vec<String> = body.split(' ').map(str::to_owned).collect();
            let at = rng.random_range(0..words.len());
            match rng.random_range(0..4) {
                0 => words[at] = format!("!{}", words[at]).replace("!!", ""),
                1 => drop(words.remove(at)),
                2 => words[at] = words[at].replace(':', "barren"),
                _ => {
                    words[at] =
                        words[at].replace(char::is_numeric, &rng.random_range(0..10).to_string())
                }
            }
            match verify(format!("{head}{}", words.join(" ")), &network) {
                Ok(verified) => assert_eq!(verified.count, count),
                // Only the claim in the header would differ if the body had proved another count.
                Err(error) => {
                    assert!(!error.to_string().contains("but proves"), "seed {seed}: {error}");
                    refused += 1;
                }
            }
        }
    }
    assert!(refused > 3000, "{refused}");
}

#[test]
fn any_dtree_gives_the_right_frequencies() {
    for seed in 0..1500 {
        let (network, mut rng) = (network(seed), ChaCha8Rng::seed_from_u64(seed));
        let (points, options) = (brute_force(&network), Options::default());
        let on = |var| points.iter().filter(|point| point.get(var)).count().into();
        let truth =
            Frequencies { total: points.len().into(), on: network.variables().map(on).collect() };
        if let (_, Some((rewritten, groups))) =
            guided_frequencies(&network, &Default::default()).unwrap()
        {
            assert_eq!(
                *frequencies::prove(&network, &rewritten, &groups, &options).unwrap(),
                truth,
                "seed {seed}"
            );
        }
        let mut leaves = || {
            let mut leaf = |_| {
                (NodeId::new(rng.random_range(0..network.node_count() + 2)), rng.random_range(0..6))
            };
            (0..network.node_count()).map(&mut leaf).collect()
        };
        let middle = network.len() / 2;
        let groups = [(0..middle, leaves()), (middle..network.len(), leaves())];
        assert_eq!(
            *frequencies::prove(&network, &network, &groups, &options).unwrap(),
            truth,
            "seed {seed}"
        );
        if middle < network.len() {
            disagreement(frequencies::prove(&network, &network, &groups[..1], &options));
        }
    }
}

#[test]
fn pieces_must_be_the_leaves_of_one_tree() {
    for seed in 0..300 {
        let (mut rng, mut cubes) = (ChaCha8Rng::seed_from_u64(seed), vec![Vec::new()]);
        for _ in 0..rng.random_range(1..20) {
            let (cube, node) =
                (cubes.swap_remove(rng.random_range(0..cubes.len())), rng.random_range(0..9));
            cubes.extend(
                [true, false]
                    .map(|sign| [&cube[..], &[Expr::new(NodeId::new(node), sign)]].concat()),
            );
        }
        cubes.shuffle(&mut rng);
        check_partition(&cubes).unwrap();
        disagreement(check_partition(&cubes[1..]));
        disagreement(check_partition(&[&cubes[..], &cubes[..1]].concat()));
        cubes[0].pop();
        disagreement(check_partition(&cubes));
    }
}

/// These files stand for archived certificates. Never regenerate them.
#[test]
fn version_3_still_verifies() {
    let model = fixture_model();
    for text in
        [include_str!("../fixtures/steps-v3.cert"), include_str!("../fixtures/dtree-v3.cert")]
    {
        assert_eq!(verify(text, &model).unwrap().count, brute_force(&model).len().into());
        for len in 0..text.trim_end().len() {
            verify(&text[..len], &model).unwrap_err();
        }
        let older = verify(text.replace("certificate 3", "certificate 1"), &model);
        assert!(matches!(older, Err(Error::Malformed { .. })));
    }
}
