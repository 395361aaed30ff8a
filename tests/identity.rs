//! Stored rows are used again only for the job that made them, however the model or the options
//! were edited in between.

use std::fs;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::support::{Folder, intractable, repository, sorted_lines};

const GATES: &str = "A, A\nB, B\nAnd, A & B\nOr, A | B\n";
const GATES_SWAPPED: &str = "A, A\nB, B\nOr, A | B\nAnd, A & B\n";

/// `shard` as a release of format version 1 wrote it: with no `order` in its seal.
fn as_version_1(shard: &str) -> String {
    let (body, line) = shard.split_at(shard.trim_end().rfind('\n').map_or(0, |at| at + 1));
    let (start, end) = (line.find("{\"version").unwrap(), line.find('}').unwrap() + 1);
    let mut seal: Value = serde_json::from_str(&line[start..end]).unwrap();
    seal.as_object_mut().unwrap().remove("order").unwrap();
    seal["version"] = 1.into();
    let fields = "version kind job shard of format rows unknown level total".split(' ');
    let fields = fields.map(|field| match &seal[field] {
        Value::Null => "-".to_owned(),
        value => value.to_string().replace('"', ""),
    });
    let summed = body.to_owned() + &fields.collect::<Vec<_>>().join(" ");
    seal["sha256"] = format!("{:x}", Sha256::digest(summed)).into();
    format!("{body}{}{seal}{}", &line[..start], &line[end..])
}

/// Makes shard 1 of 2 from one model and shard 2 from another, in the format versions given.
fn two_shards(folder: &Folder, command: &str, models: [&str; 2], versions: [u32; 2]) {
    for (index, (model, version)) in (1..).zip(models.into_iter().zip(versions)) {
        let shard =
            folder.write("m.bnet", model).out(&format!("{command} m.bnet --shard {index}/2"));
        folder.write(
            &format!("part{index}"),
            if version == 1 { as_version_1(&shard) } else { shard },
        );
    }
}

#[test]
fn shards_with_the_variables_in_different_orders_are_refused() {
    let folder = Folder::new();
    let swapped_inputs = "B, B\nA, A\nAnd, A & B\nOr, A | B\n";
    let reversed = "Or, A | B\nAnd, A & B\nB, B\nA, A\n";
    for versions in [[2, 2], [1, 1], [1, 2]] {
        for format in ["csv", "tsv", "jsonl"] {
            for (command, other) in
                [("list", GATES_SWAPPED), ("screen", reversed), ("screen --pairs", swapped_inputs)]
            {
                let command = format!("{command} -f {format}");
                two_shards(&folder, &command, [GATES, other], versions);
                assert_eq!(folder.run("merge part1 part2").exits(2).says("order").out, "");

                two_shards(&folder, &command, [GATES, GATES], versions);
                let merged = folder.run("merge part1 part2").exits(0).says("; proved");
                assert_eq!(merged.out, folder.out(&format!("{command} m.bnet")));
            }
        }
    }
    two_shards(&folder, "list -f bits", [GATES, GATES_SWAPPED], [2, 2]);
    folder.run("merge part1 part2").exits(2).says("order of the variables");
}

#[test]
fn bits_of_version_1_merge_whole_but_get_no_level() {
    let folder = Folder::new();
    for versions in [[1, 1], [2, 1]] {
        two_shards(&folder, "list -f bits", [GATES, GATES], versions);
        let merged = folder.run("merge part1 part2").exits(0).says("not verified");
        assert_eq!(merged.says("bnfix verify").out, folder.out("list m.bnet -f bits"));
    }
    folder.write("only", as_version_1(&folder.out("list m.bnet -f bits --shard 1/1")));
    folder.run("merge only").exits(0).says("; proved");
}

#[test]
fn odd_names_of_mutants_are_recognised_in_version_1() {
    let folder = Folder::new();
    let levels = fs::read_to_string(repository().join("tests/fixtures/levels.sbml")).unwrap();
    let odd = levels.replacen("qual:id=\"", "qual:name=\"=a,&quot;b;\" qual:id=\"", 1);
    for command in ["screen -f csv", "screen --pairs -f csv", "screen --pairs -f tsv"] {
        two_shards(&folder, command, [&odd, &odd], [1, 1]);
        folder.run("merge part1 part2").exits(0).says("; proved").prints("\"'=a,\"\"b;=0");
    }
}

#[test]
fn a_journal_gives_no_row_to_another_mutant() {
    let folder = Folder::new();
    folder.write("m.bnet", "Signal, Signal\nB, !A\nOut, A & Signal\nA, !B\n");
    folder.copy("tests/fixtures/screen-v1.partial", "out.csv.partial");
    folder.run("screen m.bnet --phenotype Out -o out.csv").exits(0).says("3 rows taken");
    assert_eq!(folder.read("out.csv"), folder.out("screen m.bnet --phenotype Out"));
}

#[test]
fn a_mutant_that_timed_out_with_the_check_is_tried_again_without() {
    let folder = Folder::new();
    folder.write("hard.bn", intractable());
    let screen = "screen hard.bn --only Gate --mutant-timeout 0.05 -o out.csv";
    folder.run(screen).exits(3);
    folder.run(screen).exits(3).says("3 rows taken");
    assert!(!folder.run(&format!("{screen} --no-verify")).exits(3).err.contains("taken"));
}

/// A model and the options of a run on it.
#[derive(Clone, Debug)]
struct Job {
    /// The name and the rule of each variable.
    rules: Vec<(String, String)>,
    options: String,
}

impl Job {
    fn random(rng: &mut ChaCha8Rng) -> Self {
        let mut job = Self { rules: Vec::new(), options: String::new() };
        job.rules = ["a", "b", "c", "d", "e"].map(|name| (name.into(), name.into())).into();
        for at in 2..5 {
            job.rules[at].1 = job.random_rule(rng);
        }
        job
    }

    fn random_rule(&self, rng: &mut ChaCha8Rng) -> String {
        let operator = *["&", "|"].choose(rng).unwrap();
        let mut literal = || {
            format!("{}{}", ["", "", "!"].choose(rng).unwrap(), self.rules.choose(rng).unwrap().0)
        };
        format!("{} {operator} {}", literal(), literal())
    }

    /// This job with another order, rule, name or option, or as it is.
    fn edited(&self, options: &[&str], rng: &mut ChaCha8Rng) -> Self {
        let mut job = self.clone();
        match rng.random_range(0..7) {
            0 => job.rules.shuffle(rng),
            1 | 2 => job.rules.swap(rng.random_range(2..5), rng.random_range(2..5)),
            3 => job.rules[rng.random_range(0..5)].1 = self.random_rule(rng),
            4 => {
                let swap = |text: &str| text.replace('d', "_").replace('e', "d").replace('_', "e");
                job.rules.iter_mut().for_each(|rule| *rule = (swap(&rule.0), swap(&rule.1)));
            }
            5 => job.options = options.choose(rng).unwrap().to_string(),
            _ => {}
        }
        job
    }

    /// Saves the model, and returns the arguments that run `command` on it.
    fn args(&self, folder: &Folder, command: &str) -> String {
        let lines = self.rules.iter().map(|(name, rule)| format!("{name}, {rule}\n"));
        folder.write("m.bnet", lines.collect::<String>());
        format!("{command} m.bnet {} --threads 1", self.options)
    }
}

const LIST_OPTIONS: &[&str] =
    &["--inputs 0", "--set c=1", "--where d", "--engine sweep", "--engine search", "--no-verify"];
const SCREEN_OPTIONS: &[&str] =
    &["--inputs 1", "--set c=0", "--where e", "--phenotype d", "--only c,d", "--no-verify"];

#[test]
fn shards_around_an_edit_are_refused_or_equal_a_fresh_run() {
    let (folder, mut outcomes) = (Folder::new(), [0; 2]);
    for seed in 0..300 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let command = *["list -f csv", "list -f bits", "list -f jsonl", "screen", "screen --pairs"]
            .choose(rng)
            .unwrap();
        let first = Job::random(rng);
        // A row of a screen holds its own level, so two checks rightly give a file of both.
        let options = if command.starts_with("list") { LIST_OPTIONS } else { &SCREEN_OPTIONS[..5] };
        let jobs = [first.edited(options, rng), first];
        let is_old = rng.random_bool(0.5);
        let mut fresh = Vec::new();
        for (index, job) in (1..).zip(&jobs) {
            let args = job.args(&folder, command);
            let shard = folder.out(&format!("{args} --shard {index}/2"));
            folder
                .write(&format!("part{index}"), if is_old { as_version_1(&shard) } else { shard });
            fresh.push(folder.out(&args));
        }
        let merged = folder.run("merge part1 part2");
        outcomes[usize::from(merged.code == Some(0))] += 1;
        if merged.code != Some(0) {
            assert!(matches!(merged.code, Some(1 | 2)) && merged.out.is_empty(), "seed {seed}");
        } else if !(is_old && command.ends_with("bits") && merged.err.contains("not verified")) {
            let is_fresh = |run: &String| sorted_lines(run) == sorted_lines(&merged.out);
            assert!(fresh.iter().any(is_fresh), "seed {seed}: {command} {jobs:?}");
        }
    }
    assert!(outcomes.iter().all(|&times| times > 50), "{outcomes:?}");
}

#[test]
fn a_screen_resumed_after_an_edit_is_refused_or_equals_a_fresh_run() {
    let (folder, mut outcomes) = (Folder::new(), [0; 2]);
    for seed in 0..150 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let command = *["screen", "screen --pairs"].choose(rng).unwrap();
        let first = Job::random(rng);

        // What a kill leaves: the journal up to any byte.
        first.args(&folder, command);
        let mut request = bnfix::ScreenRequest::default();
        request.pairs = command.ends_with("pairs");
        let screen = bnfix::Model::load(folder.path("m.bnet")).unwrap().screen(&request).unwrap();
        let mut journal = bnfix::Journal::open(&folder.path("out.csv"), &screen, true).unwrap();
        let go_on = |_: &_| std::ops::ControlFlow::Continue(());
        let _ = screen.run(Some(&mut journal), &bnfix::Options::default(), go_on).unwrap();
        let whole = folder.read("out.csv.partial");
        journal.remove().unwrap();
        folder.write("out.csv.partial", &whole[..rng.random_range(whole.len() / 2..whole.len())]);

        let args = first.edited(SCREEN_OPTIONS, rng).args(&folder, command);
        let resumed = folder.run(&format!("{args} -o out.csv"));
        outcomes[usize::from(resumed.code == Some(0))] += 1;
        if resumed.code == Some(0) {
            assert_eq!(folder.read("out.csv"), folder.out(&args), "seed {seed}");
        } else {
            resumed.exits(2).says("--restart");
        }
    }
    assert!(outcomes.iter().all(|&times| times > 20), "{outcomes:?}");
}
