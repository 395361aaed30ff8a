//! Finished work is never lost, whatever else is run with the same `-o`.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::pieces::{GRID, folder};
use crate::support::{Folder, Run, intractable, repository, wait_until};

const JOURNAL: &str = "c.csv.partial";

/// The whole lines of the journal, with its header. There are none if the file is no journal.
fn saved(folder: &Folder) -> BTreeSet<String> {
    let text = fs::read_to_string(folder.path(JOURNAL)).unwrap_or_default();
    let lines = text.split_inclusive('\n').filter(|line| line.ends_with('\n'));
    lines.filter(|_| text.starts_with("{\"bnfix_")).map(str::to_owned).collect()
}

/// Runs `args` until its journal has grown or it ends, and then sends it `signal`.
fn stop_after_progress(folder: &Folder, args: &str, signal: &str) -> Run {
    let before = saved(folder).len().max(1);
    let mut child = folder.command(args).spawn().unwrap();
    wait_until(|| saved(folder).len() > before || child.try_wait().unwrap().is_some());
    if child.try_wait().unwrap().is_none() {
        Command::new("kill").args([signal, &child.id().to_string()]).status().unwrap();
    }
    Run::of(child)
}

#[test]
fn no_mix_of_stopped_commands_on_one_name_loses_a_row_or_a_piece() {
    let owners = [
        "count grid.bnet --no-verify --threads 1",
        "count grid.bnet --no-verify --threads 1 --shard 1/1",
        "screen grid.bnet --no-verify --threads 1 --only c119,c131,c56",
    ];
    let others = [
        "list endless.bnet",
        "list endless.bnet --wildcards",
        "list hard.bn --project x1",
        "sample endless.bnet -n 1000000000",
        "frequencies hard.bn",
        "control hard.bn --phenotype x1",
        "count hard.bn",
        "count hard.bn --shard 1/2",
        "count hard.bn yeast.bnet",
        "count hard.bn --model-timeout 0.01",
        "screen hard.bn --only x1",
        "count yeast.bnet",
        "screen yeast.bnet",
        "list yeast.bnet --certificate c.csv.partial",
        "count yeast.bnet --certificate c.csv.partial",
    ];
    for seed in 0..3 {
        let (folder, mut rng) = (folder(), ChaCha8Rng::seed_from_u64(seed));
        folder.write("hard.bn", intractable());
        let owner = format!("{} -o c.csv", owners[seed as usize]);
        stop_after_progress(&folder, &owner, "-INT");
        let mut finished = saved(&folder);
        assert!(finished.len() > 1, "{owner}");
        for _ in 0..14 {
            let other = others.choose(&mut rng).unwrap();
            let is_owner = rng.random_ratio(1, 6);
            let run = match is_owner {
                true => stop_after_progress(
                    &folder,
                    &owner,
                    ["-INT", "-KILL"].choose(&mut rng).unwrap(),
                ),
                false => folder.run(&format!("{other} -o c.csv --timeout 0.1")),
            };
            if is_owner && !folder.has(JOURNAL) {
                assert!(folder.read("c.csv").contains(GRID.trim()));
                finished.clear();
                break;
            }
            let now = saved(&folder);
            assert!(now.is_superset(&finished), "seed {seed}: {other}\n{}", run.err);
            finished = now;
        }
        if !finished.is_empty() {
            folder.run(&owner).exits(0).says("taken from");
            assert!(folder.read("c.csv").contains(GRID.trim()) && !folder.has(JOURNAL));
        }
    }
}

#[test]
fn stopped_rows_make_way_for_a_journal() {
    let folder = Folder::new();
    folder.copy("tests/fixtures/screen-v1.partial", JOURNAL);
    let journal = folder.read(JOURNAL);
    for spare in ["c.csv.partial.1", "c.csv.partial.2"] {
        folder.run("list endless.bnet -o c.csv --timeout 0").exits(3).says(spare);
        assert!(folder.read(spare).starts_with("x0,x1,"));
    }
    folder.run("list yeast.bnet -o c.csv.partial").exits(2).says("journal of an unfinished run");
    assert_eq!(folder.read(JOURNAL), journal);
}

#[test]
fn the_format_of_a_count_does_not_change_what_runs() {
    let (folder, command) = (folder(), "count grid.bnet --no-verify --threads 1 -o c.csv");
    stop_after_progress(&folder, command, "-INT").exits(3).says("at least").says("resumes");
    assert!(!folder.has("c.csv"));
    folder.run(&format!("{command} --format tsv")).exits(0).says("taken from");
    let row = format!("grid.bnet\t{}\tnone\t\n", GRID.trim());
    assert_eq!(folder.read("c.csv"), format!("model\tcount\tverification\terror\n{row}"));

    folder.write("open.aeon", "B -> A\nA -?? B\n");
    for (args, count) in [
        ("yeast.bnet --project Cdh1,Sic1", 4),
        ("yeast.bnet --certificate proof", 7),
        ("yeast.bnet --where Clb12 --why", 0),
        ("yeast.bnet --restart", 7),
        ("open.aeon --unknown instances", 3),
    ] {
        folder.out(&format!("count {args} -o p.csv"));
        assert!(folder.read("p.csv").ends_with(&format!(",{count},proved,\n")), "{args}");
    }
    // As among several models, one without a count still has its row.
    folder.run("count absent.bnet -f csv").exits(2).prints("absent.bnet,unknown,none,");
    folder.run("count grid.bnet --model-timeout 0 -o p.csv").exits(3);
    assert!(folder.read("p.csv").ends_with("grid.bnet,unknown,none,timed out\n"));
}

#[test]
fn a_run_that_saves_nothing_says_that_it_will_not_advance() {
    let folder = folder();
    folder.write("hard.bn", intractable());
    for (args, unit) in [
        ("count grid.bnet --timeout 0.001 -o total", "piece"),
        ("count hard.bn --shard 2/3 --timeout 0.2 -o part", "piece"),
        ("screen hard.bn --only x1 --timeout 0.2 -o rows", "row"),
    ] {
        let run = folder.run(args).exits(3).says(&format!("saved no {unit}")).says("not advance");
        assert!(!run.err.contains("resumes"), "{}", run.err);
    }
    assert!(!folder.run("count hard.bn --timeout 0.2").exits(3).err.contains("saved no"));
}

#[test]
fn a_stopped_shard_calls_its_bounds_its_own() {
    let folder = folder();
    let command = "count grid.bnet --no-verify --threads 1 -o c.csv --shard 1/2";
    stop_after_progress(&folder, command, "-INT").exits(3).says("this shard alone has at least");
    assert!(!folder.run("count grid.bnet --shard 1/1 --timeout 0").err.contains("shard alone"));
}

#[test]
fn count_journals_of_format_version_1_resume_with_all_their_pieces() {
    let folder = Folder::new();
    let stored = repository().join("tests/fixtures/count-v1");
    for entry in fs::read_dir(&stored).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        folder.copy(&format!("tests/fixtures/count-v1/{name}"), &name);
    }
    for (name, count) in [("dtree", GRID), ("search", "9313045315\n")] {
        let pieces = folder.read(&format!("{name}.partial")).lines().count() - 1;
        let run = folder.run(&format!("count {name}.bnet -o {name}")).exits(0);
        run.says(&format!("{pieces} pieces taken from")).says("; proved");
        assert_eq!(folder.read(name), count);
    }
}
