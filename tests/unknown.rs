//! Models with unknown functions, against a list of all their instances and the corpus.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use bnfix::{Changes, Error, Level, Model, Options, PartialModel, Unit};
use bnfix_testkit::brute_force;
use bnfix_testkit::corpus::{real_models, root};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{Folder, Run, repository, sorted_lines};

const LEN: usize = 3;

/// The rule of one variable, on its two regulators `a` and `b`. All share the function `f`.
#[derive(Clone, Copy)]
enum Rule {
    Missing,
    Call,
    Nested,
    Known,
}

struct Case {
    rules: [Rule; LEN],
    /// For each variable, two regulators and their arrows.
    arcs: [[(usize, &'static str); 2]; LEN],
}

impl Case {
    fn new(seed: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let rules = [(); LEN].map(|()| {
            [Rule::Missing, Rule::Call, Rule::Nested, Rule::Known][rng.random_range(0..4)]
        });
        let arrows = ["->", "-|", "-?", "->?", "-|?", "-??", "-??", "-??", "-??"];
        let arcs = [(); LEN].map(|()| {
            let first = rng.random_range(0..LEN);
            [first, (first + rng.random_range(1..LEN)) % LEN]
                .map(|source| (source, arrows[rng.random_range(0..arrows.len())]))
        });
        Self { rules, arcs }
    }

    fn text(&self) -> String {
        let lines = |var: usize| {
            let [(a, first), (b, second)] = self.arcs[var];
            let rule = match self.rules[var] {
                Rule::Missing => String::new(),
                Rule::Call => format!("$x{var}: f(x{a}, x{b})"),
                Rule::Nested => format!("$x{var}: x{a} ^ f(x{b}, !f(x{a}, x{a}))"),
                Rule::Known => format!("$x{var}: x{a} & !x{b}"),
            };
            format!("x{a} {first} x{var}\nx{b} {second} x{var}\n{rule}\n")
        };
        (0..LEN).map(lines).collect()
    }

    /// The fixed points of each instance, with `x0` as the lowest bit.
    fn instances(&self) -> Vec<Vec<usize>> {
        let mut tables = 0..;
        let has_calls = self.rules.iter().any(|rule| matches!(rule, Rule::Call | Rule::Nested));
        let shared = has_calls.then(|| tables.next().unwrap());
        let own =
            self.rules.map(|rule| matches!(rule, Rule::Missing).then(|| tables.next().unwrap()));
        let instance = |choice: usize| {
            let entry = |table: Option<usize>, a: usize, b: usize| {
                choice >> (4 * table.unwrap() + 2 * a + b) & 1
            };
            let value = |var: usize, a: usize, b: usize| match self.rules[var] {
                Rule::Missing => entry(own[var], a, b),
                Rule::Call => entry(shared, a, b),
                Rule::Nested => a ^ entry(shared, b, 1 - entry(shared, a, a)),
                Rule::Known => a & (1 - b),
            };
            let obeys = |var: usize, at: usize| {
                let with = |own, other| {
                    if at == 0 { value(var, own, other) } else { value(var, other, own) }
                };
                let rises = (0..2).any(|other| with(1, other) > with(0, other));
                let falls = (0..2).any(|other| with(1, other) < with(0, other));
                let (sign, optional) = self.arcs[var][at].1.split_at(2);
                !(sign == "->" && falls || sign == "-|" && rises)
                    && (rises || falls || optional == "?")
            };
            let is_fixed = |state: &usize| {
                (0..LEN).all(|var| {
                    let [a, b] = self.arcs[var].map(|(source, _)| state >> source & 1);
                    value(var, a, b) == state >> var & 1
                })
            };
            (0..LEN)
                .all(|var| obeys(var, 0) && obeys(var, 1))
                .then(|| (0..1 << LEN).filter(is_fixed).collect())
        };
        (0..1 << (4 * tables.start)).filter_map(instance).collect()
    }
}

fn number<'a>(names: impl Iterator<Item = &'a str>, values: impl Iterator<Item = bool>) -> usize {
    names.zip(values).map(|(name, on)| usize::from(on) << name[1..].parse::<usize>().unwrap()).sum()
}

#[test]
fn counts_states_and_samples_agree_with_a_list_of_all_instances() {
    let (options, mut refused, mut counted) = (Options::default(), 0, 0);
    for seed in 0..1200 {
        let case = Case::new(seed);
        let (text, mut instances) = (case.text(), case.instances());
        let mut model = match PartialModel::from_bytes(text.as_bytes(), "case") {
            Err(Error::Request(why))
                if instances.is_empty() && why.contains("no instance obeys") =>
            {
                refused += 1;
                continue;
            }
            read => read.unwrap(),
        };
        assert!(!instances.is_empty(), "{text}");
        if seed % 2 == 1 {
            let mut changes = Changes::default();
            changes.filters.push("x0".to_owned());
            model = model.with_changes(&changes).unwrap();
            instances.iter_mut().for_each(|points| points.retain(|state| state & 1 == 1));
        }
        let states: BTreeSet<usize> = instances.iter().flatten().copied().collect();
        let with_point = instances.iter().filter(|points| !points.is_empty()).count();
        for (&unit, expected) in
            Unit::OF_UNKNOWN.iter().zip([instances.concat().len(), states.len(), with_point])
        {
            let count = model.count(unit, &options).unwrap();
            assert_eq!(
                (count.value, count.level),
                (expected.into(), Level::Proved),
                "{unit:?}\n{text}"
            );
        }
        let listed = brute_force(model.states(&options).unwrap().network());
        assert_eq!(
            states,
            listed.iter().map(|state| number(model.variables(), state.view().iter())).collect()
        );

        let check = |pair: &bnfix::Pair| {
            let known =
                |var: usize| format!("x{} & !x{}", case.arcs[var][0].0, case.arcs[var][1].0);
            let mut rules: Vec<_> = (0..LEN).map(|var| (format!("x{var}"), known(var))).collect();
            for (name, rule) in model.unknown_rules().into_iter().zip(&pair.rules) {
                rules.iter_mut().find(|own| own.0 == name).unwrap().1.clone_from(rule);
            }
            let points = brute_force(Model::from_rules(rules).unwrap().network());
            let points: BTreeSet<usize> = points
                .iter()
                .map(|point| number(["x0", "x1", "x2"].into_iter(), point.view().iter()))
                .collect();
            assert!(
                points.contains(&number(model.variables(), pair.state.view().iter())),
                "{text}{pair:?}"
            );
            ControlFlow::Continue(())
        };
        let rows = model.sample(3, seed, &options, check).unwrap().rows;
        assert_eq!(rows, if states.is_empty() { 0 } else { 3 });
        counted += 1;
    }
    assert!(refused > 100 && counted > 300, "{refused} refused, {counted} counted");
}

#[test]
fn the_command_says_what_it_counted() {
    let folder = Folder::new();
    folder.write("m.aeon", "B -> A\nA -?? B\n").run("count m.aeon").exits(2).says("--unknown");
    for (what, line) in [("pairs", "4 pairs"), ("states", "2 states"), ("instances", "3 instances")]
    {
        let run = folder.run(&format!("count m.aeon --unknown {what}")).exits(0);
        assert_eq!(run.says(line).says("; proved").out.trim(), &line[..1]);
    }
    assert_eq!(folder.out("count m.aeon --unknown instances --where A"), "2\n");
    assert_eq!(folder.out("count m.aeon --unknown instances --set B=0"), "4\n");
    assert_eq!(sorted_lines(&folder.out("list m.aeon --unknown states -f bits")), ["00", "11"]);
    folder.run("sample m.aeon --unknown pairs -n 5").exits(0).prints("B,A,$B,$A\n");
    folder.run("count switch.bnet --unknown pairs").exits(2);
}

#[test]
fn a_regulation_never_restricts_a_constant() {
    let folder = Folder::new();
    // An effect for p = 1 is enough. But f has to rise, which leaves it one table of four.
    for (rule, pairs) in [("D & p", "4\n"), ("f(D) & p", "4\n"), ("f(D) & p() | q", "8\n")] {
        folder.write("m.aeon", format!("D -> D\nD -> C\n$D: D\n$C: {rule}\n"));
        assert_eq!(folder.out("count m.aeon --unknown pairs"), pairs, "{rule}");
    }
    for rule in ["D ^ p", "f(D) ^ p"] {
        folder.write("m.aeon", format!("D -> D\nD -> C\n$D: D\n$C: {rule}\n"));
        folder.run("count m.aeon --unknown pairs").exits(2).says("m.aeon:2: no instance obeys");
    }
}

#[test]
fn a_wide_rule_with_a_constant_is_counted_and_sampled() {
    let (folder, names) = (Folder::new(), (0..40).map(|at| format!("x{at}")));
    let arcs: String = names.clone().map(|x| format!("{x} -> y\n${x}: true\n")).collect();
    let all = names.collect::<Vec<_>>().join(" & ");
    folder.write("m.aeon", format!("{arcs}$y: {all} & p\n"));
    assert_eq!(folder.out("count m.aeon --unknown pairs"), "2\n");
    for (filter, end) in [("y", format!(",1,{all}\n")), ("!y", ",0,0\n".to_owned())] {
        let drawn = folder.out(&format!("sample m.aeon --unknown pairs -n 1 --where {filter}"));
        assert!(drawn.ends_with(&end), "{drawn}");
    }
}

#[test]
#[ignore = "needs the corpus and AEON.py"]
fn models_with_constants_have_the_counts_of_aeon() {
    let is_quick = |seconds: &str| seconds.parse().is_ok_and(|seconds: f64| seconds < 0.2);
    let mut published: Vec<_> = real_models();
    published.retain(|row| {
        row.name.starts_with("bbm/") && is_quick(&row.get::<String>("aeon_s").unwrap_or_default())
    });
    let mut paths: Vec<_> = published.into_iter().map(|row| row.path).collect();
    let table = std::fs::read_to_string(root().join("questions/unknown.tsv")).unwrap();
    for cells in table.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
        paths.extend(is_quick(cells[4]).then(|| root().join(cells[0])));
    }
    let (folder, mut python) = (Folder::new(), std::process::Command::new("python3"));
    python.arg(repository().join("tests/aeon.py")).args(&paths).current_dir(folder.path(""));
    let theirs = Run::from(python.output().unwrap()).exits(0).out;

    let (mut seeded, mut inlined) = (0, 0);
    for line in theirs.lines().filter_map(|line| line.strip_prefix("counted ")) {
        let (name, expected) = line.split_once(' ').unwrap();
        let ours = match PartialModel::load(folder.path(name)) {
            Err(error) if error.to_string().contains("no instance obeys") => "refused".to_owned(),
            read => {
                let model = read.unwrap_or_else(|error| panic!("{error}"));
                let counts = Unit::OF_UNKNOWN.iter().map(|&unit| {
                    let count = model.count(unit, &Options::default()).unwrap();
                    assert_eq!(count.level, Level::Proved, "{name}");
                    count.value.to_string()
                });
                *(if name.starts_with("seed") { &mut seeded } else { &mut inlined }) += 1;
                counts.collect::<Vec<_>>().join(" ")
            }
        };
        assert_eq!(ours, expected, "{name}:\n{:.2000}", folder.read(name));
    }
    println!("{seeded} seeded and {inlined} published models have instances");
    assert!(seeded >= 500 && inlined >= 100, "{seeded}, {inlined}");
}

#[test]
fn too_many_arguments_and_impossible_regulations_are_refused_where_they_stand() {
    let folder = Folder::new();
    let wide: String = (0..9).map(|at| format!("x{at} -> y\n")).collect();
    for (text, place, why) in [
        (wide.as_str(), "m.aeon:9", "arguments of an unknown function"),
        ("A -> B\nA -| C\n$B: f(A)\n$C: f(A)\n", "m.aeon:2", "together with those before it"),
        ("A -> B\n$B: !A\n", "m.aeon:1", "no instance obeys"),
        ("A -> B\n$B: f(A) & f(A, A)\n", "m.aeon:2", "2 arguments here"),
    ] {
        folder
            .write("m.aeon", text)
            .run("count m.aeon --unknown pairs")
            .exits(2)
            .says(place)
            .says(why);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_published_partial_model_has_the_counts_of_aeon() {
    let (folder, table) = (Folder::new(), root().join("questions/unknown.tsv"));
    let table = std::fs::read_to_string(table).unwrap();
    for line in table.lines().skip(1) {
        let cells: Vec<&str> = line.split('\t').collect();
        for (unit, &count) in Unit::OF_UNKNOWN.iter().zip(&cells[1..]) {
            let run = folder.run(&format!(
                "count '{}' --unknown {}",
                root().join(cells[0]).display(),
                unit.name()
            ));
            let found = run.exits(0).says("; proved").out;
            assert!(count == "-" || count == found.trim(), "{line}: {found}");
        }
    }
    assert!(table.lines().count() > 10);
}
