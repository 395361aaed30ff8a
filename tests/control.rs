//! `bnfix control`: against brute force, through the executable, and on the published problems.

use std::ops::ControlFlow;

use bnfix::{ControlRequest, End, Level, Model, Options, Verdict};
use bnfix_testkit::corpus::root;
use bnfix_testkit::{brute_force, level_chain, random_network, with_random_filter};

use crate::support::{Folder, intractable, repository};

type Intervention = Vec<(String, u32)>;

/// The minimal solutions by their definition, in the documented order.
fn expected(model: &Model, request: &ControlRequest, named: &[&str]) -> Vec<Intervention> {
    let species = model.network().species();
    let may_hold = |name: &str| match (&request.only, &request.exclude) {
        (Some(only), _) => only.iter().any(|one| one == name),
        (_, Some(exclude)) => exclude.iter().all(|one| one != name),
        _ => !named.contains(&name),
    };
    let mut all: Vec<Vec<(usize, u32)>> = vec![Vec::new()];
    for (at, one) in species.iter().enumerate().filter(|(_, one)| may_hold(one.name())) {
        let smaller: Vec<_> =
            all.iter().filter(|held| held.len() < request.max_size).cloned().collect();
        for level in 0..=if request.knockouts { 0 } else { one.max_level() } {
            all.extend(smaller.iter().map(|held| [&held[..], &[(at, level)]].concat()));
        }
    }
    all.sort_by_key(|held| (held.len(), held.clone()));
    let mut minimal: Vec<Intervention> = Vec::new();
    for held in all {
        let held: Intervention =
            held.iter().map(|&(at, level)| (species[at].name().into(), level)).collect();
        if minimal.iter().any(|smaller| smaller.iter().all(|hold| held.contains(hold))) {
            continue;
        }
        let mutant = model.with_levels(held.clone()).unwrap();
        let meeting = brute_force(mutant.with_filter(&request.phenotype).unwrap().network()).len();
        if meeting > 0 && (request.some || meeting == brute_force(mutant.network()).len()) {
            minimal.push(held);
        }
    }
    minimal
}

#[test]
fn every_option_matches_brute_force_and_its_certificate_verifies() {
    let (options, mut sizes, mut with_levels) = (Options::default(), [0; 5], 0);
    for seed in 0..1500usize {
        let network = match seed % 10 {
            0 => level_chain(3, 2 + seed as u32 / 10 % 2),
            1..4 => with_random_filter(&random_network(seed as u64, 7), seed as u64),
            _ => random_network(seed as u64, 7),
        };
        let model = Model::from(network);
        let names: Vec<&str> = model.network().species().iter().map(|one| one.name()).collect();
        if names.is_empty() {
            continue;
        }
        let named = [seed / 3, seed / 7 + 1].map(|at| names[at % names.len()]);
        let [a, b] = named;
        let phenotypes =
            [format!("{a} & !{b}"), format!("{a} = 1 | {b} = 1"), format!("!{a} & !{b}")];
        let mut request = ControlRequest::new(&phenotypes[seed / 11 % 3]);
        (request.max_size, request.some, request.knockouts) =
            (seed / 13 % 5, seed % 7 < 2, seed % 9 < 2);
        let some_names = names.iter().step_by(2).map(|&name| name.to_owned()).collect();
        match seed / 17 % 4 {
            0 => request.only = Some(some_names),
            1 => request.exclude = Some(some_names),
            2 => request.exclude = Some(Vec::new()),
            _ => {}
        }

        let (mut rows, mut certificate) = (Vec::new(), Vec::new());
        let found = model.control(&request, Some(&mut certificate), &options, |mutant| {
            rows.push(mutant.levels.clone());
            ControlFlow::Continue(())
        });
        let outcome = found.unwrap().outcome;
        assert_eq!((outcome.end, outcome.level), (End::Complete, Level::Proved));
        assert_eq!(rows, expected(&model, &request, &named), "seed {seed}: {request:?}");
        let verdict = model.verify_reader(&certificate[..], "c", false, &options).unwrap();
        assert!(matches!(verdict, Verdict::Certificate(one) if one.count == rows.len().into()));
        rows.iter().for_each(|row| sizes[row.len()] += 1);
        with_levels += rows.iter().flatten().filter(|(_, level)| *level > 1).count();
    }
    assert!(sizes[..4].iter().all(|&rows| rows > 5) && with_levels > 5, "{sizes:?} {with_levels}");
}

const YEAST: &str = "control yeast.bnet --phenotype 'Sic1 & Cdh1'";

#[test]
fn each_row_is_a_mutant_that_set_confirms() {
    let folder = Folder::new();
    let rows = folder.run(YEAST).exits(0).says("each is minimal and none is missing").out;
    assert!(rows.starts_with("mutant,size\n") && rows.lines().count() > 1, "{rows}");
    assert_eq!(folder.out(&format!("{YEAST} --no-verify --threads 1")), rows);
    for row in rows.lines().skip(1) {
        let set = row.split(',').next().unwrap().trim_matches('"').replace(';', ",");
        let count = |more| folder.out(&format!("count yeast.bnet --set {set} {more}"));
        assert!(count("") != "0\n" && count("--where '!(Sic1 & Cdh1)'") == "0\n", "{row}");
    }
}

#[test]
fn the_wild_type_and_no_solution_are_answers() {
    let folder = Folder::new();
    let run = |options| folder.run(&format!("control switch.bnet {options}")).exits(0);
    run("--phenotype Out --some").prints("mutant,size\nwild type,0\n");
    run("--phenotype Out --set B=0 --inputs 1").prints("mutant,size\nwild type,0\n");
    run("--phenotype Out --where Signal").prints("mutant,size\nA=1,1\nB=0,1\n");
    run("--phenotype Out --knockouts --max-size 999").prints("mutant,size\n").says("0 solutions");
    run("--phenotype Out --max-size 1 --exclude A").prints("mutant,size\nOut=1,1\n");
}

#[test]
fn a_run_that_ends_early_says_up_to_which_size_it_is_complete() {
    let folder = Folder::new();
    let run = folder.run("control switch.bnet --phenotype Out --limit 1 -f json").exits(0);
    let json = run.says("incomplete (limit reached): 1 solution, complete up to size 1").json();
    assert_eq!((&json["complete_size"], &json["complete"]), (&1.into(), &false.into()));
    assert_eq!(json["verification"]["level"], "points");

    folder.write("hard.bn", intractable());
    let hard = "control hard.bn --phenotype x0 --timeout 0.5 --certificate c";
    folder.run(hard).exits(3).says("complete for no size").says("no proof was saved");
    assert!(!folder.has("c"));
    folder.run(&format!("{YEAST} --max-size 5 --max-memory 1K")).exits(3).says("out of memory");
}

#[test]
fn bad_requests_are_refused() {
    let folder = Folder::new();
    for (options, cause) in [
        ("", "--phenotype"),
        ("--phenotype Ouz", "did you mean `Out`"),
        ("--phenotype Out --only Z", "no variable `Z`"),
        ("--phenotype Out --only A --exclude B", "cannot be used with"),
        ("--phenotype Out --certificate c --limit 1", "cannot be used with"),
        ("--phenotype Out --certificate c --no-verify", "--no-verify"),
        ("--phenotype Out --certificate switch.bnet", "switch.bnet"),
    ] {
        folder.run(&format!("control switch.bnet {options}")).exits(2).says(cause);
    }
}

#[test]
fn a_stored_certificate_verifies_and_no_altered_claim_does() {
    let folder = Folder::new();
    let text =
        std::fs::read_to_string(repository().join("tests/fixtures/control-v2.cert")).unwrap();
    folder.write("c", &text);
    let verdict = folder.run("verify yeast.bnet c -f json").exits(0).json();
    assert_eq!((&verdict["kind"], &verdict["accepted"]), (&"control".into(), &true.into()));
    folder.run("verify switch.bnet c").exits(2);

    // The order of the rules is no part of the claim.
    let mut rules: Vec<String> = folder.read("yeast.bnet").lines().map(String::from).collect();
    rules.retain(|line| !line.starts_with("targets"));
    rules.reverse();
    folder.write("turned.bnet", rules.join("\n")).run("verify turned.bnet c").exits(0);

    for (old, new) in [
        ("Sic1 & Cdh1", "Sic1 | Cdh1"),
        (r#""max-size", "3""#, r#""max-size", "4""#),
        ("\nin all", "\nin some"),
        ("\ncount ", "\ncount 1"),
        ("\nsolution ", "\ndead-end "),
    ] {
        assert!(text.contains(old), "{old}");
        folder.write("c", text.replacen(old, new, 1)).run("verify yeast.bnet c").exits(1);
    }
}

#[test]
fn the_report_draws_the_solutions() {
    let folder = Folder::new();
    let page = folder.out("report switch.bnet --phenotype Out");
    assert!(page.contains("Map of the minimal interventions") && page.contains("Found 2 minimal"));
    assert!(
        folder.out("report switch.bnet --phenotype Out --knockouts").contains("Found 0 minimal")
    );
    assert!(!folder.out("report switch.bnet").contains("Interventions"));
}

#[test]
#[ignore = "needs the corpus"]
fn every_published_problem_is_proved_and_has_the_answer_of_bonesis() {
    let (folder, table) = (Folder::new(), root().join("questions/control.tsv"));
    let table = std::fs::read_to_string(table).unwrap();
    for line in table.lines().skip(1) {
        let [model, phenotype, exclude, size, answer, _] = line.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("{line}")
        };
        let options = format!("--phenotype '{phenotype}' --exclude {exclude} --max-size {size}");
        let run = folder.run(&format!("control '{}' {options}", root().join(model).display()));
        let rows = run.exits(0).says("; proved").out;
        let of_size = |size| rows.lines().filter(|row| row.ends_with(&format!(",{size}"))).count();
        let found: Vec<_> =
            (0..=size.parse().unwrap()).map(|size: u32| of_size(size).to_string()).collect();
        assert!(answer == "-" || answer == found.join(":"), "{line}: {found:?}");
    }
    assert!(table.lines().count() > 20);
}
