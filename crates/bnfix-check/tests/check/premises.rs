//! The rules that build on other proofs, or on the word of a file: a wrong premise never gives a proof.

use std::borrow::Cow;

use bnfix_check::internal::cubes::Table;
use bnfix_check::internal::mutants::Mutants;
use bnfix_check::internal::pieces::{Prover, add_up};
use bnfix_check::internal::shards::{self, Rows, Seal, Sealed};
use bnfix_check::internal::{
    Frequencies, Proved, Total, exhaustive, journal, list, rows, tally, within,
};
use bnfix_check::{ControlChecker, ControlProblem, Error, Options, Row};
use bnfix_network::{Network, VarId};
use bnfix_proof::Guide;
use bnfix_testkit::brute_force;
use num_bigint::BigUint;
use sha2::{Digest, Sha256};

use crate::support::{block, disagreement, fed, network, parse, state};

/// Three fixed points, 000, 010 and 111, of which `c` is downstream.
fn model() -> Network {
    parse("a, a & b\nb, b\nc, a")
}

/// As many fixed points as [`model`], but others.
fn twin() -> Network {
    parse("a, a | b\nb, b\nc, a")
}

fn total(network: &Network) -> Proved<Total> {
    exhaustive::prove(network, &[], &Options::default()).unwrap().unwrap()
}

fn n(number: u8) -> BigUint {
    number.into()
}

#[test]
fn a_list_takes_only_the_total_of_its_own_network() {
    let (model, options) = (model(), Options::default());
    let prove = |of: &Network| {
        fed(&model, &brute_force(&model), &options)?
            .prove_total(None, || Ok::<_, Error>(Some(total(of))))
    };
    assert_eq!(prove(&model).unwrap().0, n(3));
    for other in [twin(), within(&parse("a, a & b\nb, b\nc, a\nd, d"), &[(VarId::new(3), true)])] {
        assert!(disagreement(prove(&other)).reason().contains("another network"));
    }
}

#[test]
fn tallies_are_those_of_brute_force() {
    for network in (0..200).map(network) {
        let (points, none) = (brute_force(&network), || Ok::<_, Error>(None));
        let all =
            list::prove_all(&network, block(&network, &points), None, &Options::default(), none)
                .unwrap();
        let found = all.frequencies();
        assert_eq!(found.total, points.len().into());
        for var in network.variables() {
            let on = points.iter().filter(|point| point.get(var)).count() as u64;
            let rows = [(vec![false], points.len() as u64 - on), (vec![true], on)];
            let rows: tally::Patterns = rows.into_iter().filter(|row| row.1 > 0).collect();
            assert_eq!((&found.on[var.index()], &*all.patterns(&[var])), (&on.into(), &rows));
        }
    }
}

#[test]
fn patterns_must_rise_be_right_and_add_up() {
    let ([a, b], model) = ([0, 1].map(VarId::new), model());
    let whole = total(&model);
    let judge = |rows: &[(VarId, bool, u8)], all: u8, source: &Network, proved: usize| {
        let mut asked = 0;
        let mut recount = |cube: &[_], _: &_| {
            asked += 1;
            Ok::<_, Error>((asked <= proved).then(|| total(&within(source, cube))))
        };
        let mut table = Table::new(&model, Some(&whole), &mut recount);
        rows.iter()
            .try_for_each(|&(var, on, count)| table.add_pattern(vec![(var, on)], &n(count)))?;
        table.conclude(&n(all)).map(|proof| proof.map(|listed| listed.0))
    };
    let right = [(a, false, 2), (a, true, 1)];
    assert_eq!(judge(&right, 3, &model, 2).unwrap(), Some(2));
    assert_eq!(judge(&right, 3, &model, 1).unwrap(), None);
    disagreement(judge(&[(a, false, 1), (a, true, 2)], 3, &twin(), 2));
    disagreement(judge(&[(a, false, 1), (a, true, 2)], 3, &model, 2));
    disagreement(judge(&right[..1], 3, &model, 2));
    disagreement(judge(&right[..1], 2, &model, 2));
    disagreement(judge(&[(a, true, 1); 3], 3, &model, 3));
    disagreement(judge(&[(a, false, 2), (b, false, 1)], 3, &model, 2));
    disagreement(judge(&[(a, false, 3), (a, true, 0)], 3, &model, 0));
}

#[test]
fn frequencies_by_cubes_are_refused_if_any_one_is_off() {
    for network in (0..100).map(network) {
        let (right, whole) =
            (tally::frequencies(&block(&network, &brute_force(&network))), total(&network));
        let judge = |claimed: &Frequencies| {
            let mut recount =
                |cube: &[_], _: &_| Ok::<_, Error>(Some(total(&within(&network, cube))));
            Table::new(&network, Some(&whole), &mut recount).frequencies(claimed)
        };
        assert!(judge(&right).unwrap().is_some());
        disagreement(judge(&Frequencies { total: &right.total + 1u8, ..right.clone() }));
        for at in 0..network.len() {
            for wrong in [n(0), &right.on[at] + 1u8, right.total.clone()] {
                let mut claimed = right.clone();
                claimed.on[at] = wrong;
                assert_eq!(judge(&claimed).is_ok(), claimed == right);
            }
        }
    }
}

#[test]
fn a_mutant_takes_only_the_count_of_its_own_stand_in() {
    let ([a, c], model, stop) = ([0, 2].map(VarId::new), model(), Default::default());
    let hint = parse("a, b & a & a\nb, b\nc, a | a & b").into();
    let mutants = Mutants::new(&model, &hint, &stop).unwrap();
    let wild = total(mutants.stand_in(&vec![]).network());
    assert_eq!(*mutants.stand_in(&vec![(c, true)]).count(&wild).unwrap(), n(3));
    disagreement(mutants.stand_in(&vec![(a, true)]).count(&wild));
    disagreement(mutants.stand_in(&vec![]).total(&wild));
}

#[test]
fn rows_are_complete_only_if_right_disjoint_and_all() {
    let (model, options) = (model(), Options::default());
    let compare = |given: &[&str], examples| {
        let row = |bits: &&str| Row { values: state(bits), known: state(&bits.replace('0', "1")) };
        rows::compare(&model, &given.iter().map(row).collect::<Vec<_>>(), examples, &options)
            .unwrap()
    };
    let (whole, all) = (total(&model), ["0*0", "111"]);
    assert_eq!(compare(&all, 0).complete(Some(&whole)).unwrap().0, 2);
    assert_eq!(compare(&all, 1).complete(None).unwrap().0, 2);
    disagreement(compare(&all, 0).complete(None));
    disagreement(compare(&all, 0).complete(Some(&total(&twin()))));
    for wrong in [&["0*0"][..], &["0*0", "111", "010"], &["0*0", "111", "100"]] {
        disagreement(compare(wrong, 5).complete(None));
        disagreement(compare(wrong, 0).complete(Some(&whole)));
    }
    let lacking = |examples, total| {
        compare(&["111"], examples).lacking(total).unwrap().map(Proved::into_claim)
    };
    assert_eq!(
        [lacking(2, None), lacking(3, None), lacking(1, Some(&whole))],
        [None, Some(n(2)), Some(n(2))]
    );
}

#[test]
fn pieces_add_up_only_if_they_are_the_whole_of_one_network() {
    let (model, respelled) = (model(), parse("a, b & a\nb, b\nc, a & b"));
    let cubes = [true, false].map(|is_off| vec![model.expr(VarId::new(0)).negate_if(is_off)]);
    let pieces = |rewritten| {
        let mut prover = Prover::new(Cow::Borrowed(&model), Cow::Borrowed(rewritten), 1 << 20);
        prover.count(&cubes, &Guide::Dtree(vec![]), &Options::default()).unwrap().unwrap()
    };
    let (own, other) = (pieces(&model), pieces(&respelled));
    assert_eq!(add_up(&model, &[&own[0], &own[1]], &[]).unwrap().total().unwrap().0, n(3));
    let share = add_up(&model, &[&own[0]], &cubes[1..]).unwrap();
    assert_eq!((&share.count, share.total()), (&n(2), None));
    for wrong in [&[&own[0]][..], &[&own[0], &own[0]], &[&own[0], &other[1]]] {
        disagreement(add_up(&model, wrong, &[]));
    }
    disagreement(add_up(&twin(), &[&own[0], &own[1]], &[]));
}

#[test]
fn a_line_is_recalled_only_for_its_own_job_cube_count_and_level() {
    let (model, twin) = (model(), twin());
    let (job, cube) = (journal::Job::new(&model, &model, &[]), vec![model.expr(VarId::new(0))]);
    let check = |level| journal::checksum(&job.fields(&cube, &n(1)), level);
    let piece = job.recall(cube.clone(), n(1), &check("proved")).unwrap();
    assert_eq!(add_up(&model, &[&piece], &[vec![!cube[0]]]).unwrap().count, n(1));
    assert!(job.recall(cube.clone(), n(1), &check("none")).is_none());
    assert!(job.recall(cube.clone(), n(2), &check("proved")).is_none());
    assert!(job.recall(vec![!cube[0]], n(1), &check("proved")).is_none());
    for (network, rewritten, units) in
        [(&twin, &model, vec![]), (&model, &twin, vec![]), (&model, &model, vec![vec![]])]
    {
        let other = journal::Job::new(network, rewritten, &units);
        assert!(other.recall(cube.clone(), n(1), &check("proved")).is_none());
    }
}

type Edit = fn(&mut Seal<&'static str>);

/// Two shards with one row each, of which the second is edited before it is sealed.
fn sealed(kind: &str, level: &str, edit: Edit) -> [Sealed<&'static str>; 2] {
    [1, 2].map(|shard| {
        let (kind, level, job, total) = (kind.into(), level.into(), "job".into(), Some("2".into()));
        let (format, order, sha256) = ("csv", Some("order".into()), String::new());
        let mut seal = Seal {
            version: 2,
            kind,
            job,
            order,
            shard,
            of: 2,
            format,
            rows: 1,
            unknown: 0,
            level,
            total,
            sha256,
        };
        if shard == 2 {
            edit(&mut seal);
        }
        seal.sha256 = seal.checksum(Sha256::new());
        assert!(seal.clone().confirm(Sha256::new_with_prefix("x")).is_none());
        seal.confirm(Sha256::new()).unwrap()
    })
}

#[test]
fn shards_give_a_proof_only_if_each_is_there_once_and_says_so() {
    let list = |seals: &[&Sealed<_>], lines: &str| {
        let mut rows = Rows::within(9, 1 << 10).unwrap();
        rows.add(lines.as_bytes());
        rows.prove(seals).is_ok()
    };
    let proved = |edit: Edit| {
        [
            shards::add_up(&sealed("count", "proved", edit).each_ref(), &[n(3), n(4)])
                .is_some_and(|sum| sum.0 == n(7)),
            shards::join(&sealed("screen", "proved", edit).each_ref()).is_some(),
            list(&sealed("list", "points", edit).each_ref(), "0\n1\n"),
        ]
    };
    assert_eq!(proved(|_| ()), [true; 3]);
    let edits: [Edit; 5] = [
        |s| s.shard = 1,
        |s| s.of = 3,
        |s| s.job.clear(),
        |s| s.kind.clear(),
        |s| s.level = "none".into(),
    ];
    assert_eq!(edits.map(proved), [[false; 3]; 5]);
    assert_eq!(proved(|s| s.order = Some("other".into())), [true, false, false]);
    // Only in a screen does a shard without a count need no check.
    assert_eq!(proved(|s| (s.level, s.unknown) = ("none".into(), 1)), [false, true, false]);
    assert!(shards::join(&sealed("screen", "points", |_| ()).each_ref()).is_none());
    for lines in ["0\n0\n", "0\n", "0\n1\n2\n", "0\n1\n1\n"] {
        assert!(!list(&sealed("list", "points", |_| ()).each_ref(), lines), "{lines}");
    }
}

#[test]
fn interventions_are_concluded_only_once_every_size_is_covered() {
    let (model, phenotype) = (parse("a, 0\nb, a"), VarId::new(1));
    let problem = ControlProblem::new(phenotype, vec![(0, 1)], 1);
    let mut checker = ControlChecker::new(&model, &problem, &Options::default()).unwrap();
    checker.add_dead_end(&[], &[(VarId::new(0), false)]).unwrap();
    checker.prove_complete(0).unwrap();
    disagreement(checker.conclude());
    checker.add_solution(&[(0, 1)]).unwrap();
    assert_eq!(checker.conclude().unwrap().0, 1);
}
