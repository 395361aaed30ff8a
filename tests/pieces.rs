//! A hard count: its shards, its journal, its bounds and its certificate.

use std::fs;

use bnfix::{BigUint, Model, Target};
use bnfix_testkit::grid;

use crate::support::{Folder, intractable, repository, wait_until};

/// The independent sets of a grid of 16 by 16, which is term 16 of sequence A006506 of the OEIS.
pub const GRID: &str = "18396766424410124752958806046933947217821482942\n";

/// Holds `grid.bnet`, which is not counted while it is planned.
pub fn folder() -> Folder {
    let (folder, mut text) = (Folder::new(), Vec::new());
    Model::from(grid(16, 16)).convert(Target::Bnet, &mut text).unwrap();
    folder.write("grid.bnet", text);
    folder
}

#[test]
fn the_shards_of_a_count_add_up_to_it() {
    let folder = folder();
    for (model, total, shards) in [("grid.bnet", GRID, 2), ("yeast.bnet", "7\n", 3)] {
        for index in 1..=shards {
            let command = format!("count {model} --shard {index}/{shards} --threads {index}");
            match index {
                1 => drop(folder.write("part1", folder.out(&command))),
                _ => drop(folder.run(&format!("{command} -o part{index}")).exits(0).says("shard ")),
            }
            assert!(
                model != "grid.bnet" || !folder.read(&format!("part{index}")).contains("\n0\n")
            );
        }
        let parts: String = (1..=shards).rev().map(|index| format!(" part{index}")).collect();
        assert_eq!(folder.run(&format!("merge{parts}")).exits(0).says("; proved").out, total);
    }
    let refuses = |parts: &str, cause| {
        assert_eq!(folder.run(&format!("merge {parts}")).exits(2).says(cause).out, "")
    };
    refuses("part1 part3", "missing: 2");
    refuses("part1 part2 part2 part3", "repeated");
    folder.write("bad", folder.read("part1").replace("\n7\n", "\n8\n"));
    refuses("bad part2 part3", "altered");
    folder.out("count yeast.bnet --set Cdh1=0 --shard 1/3 -o other");
    refuses("other part2 part3", "foreign");
    folder.out("list yeast.bnet --shard 1/3 -o other");
    refuses("other part2 part3", "command");
    folder.out("count yeast.bnet --shard 2/3 --no-verify -o part2");
    folder.run("merge part1 part2 part3").exits(0).says("not verified");
}

#[test]
fn shards_of_format_version_3_still_merge() {
    let stored = repository().join("tests/fixtures/shards-v3");
    let parts = format!("'{0}/count2.csv' '{0}/count1.csv'", stored.display());
    assert_eq!(Folder::new().run(&format!("merge {parts}")).says("; proved").out, GRID);
}

#[test]
fn a_count_that_is_killed_and_resumed_equals_the_plain_one() {
    let (folder, command) = (folder(), "count grid.bnet --threads 1 -o total");
    let mut child = folder.command(command).spawn().unwrap();
    let saved = || fs::read_to_string(folder.path("total.partial")).unwrap_or_default();
    wait_until(|| saved().lines().count() > 6);
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(!folder.has("total") && !folder.has_drafts());

    // One line is cut short, one claims another count, and one that it was not checked.
    let mut lines: Vec<String> = saved().lines().map(str::to_owned).collect();
    lines[1] = lines[1].replace("\"count\":\"", "\"count\":\"1");
    lines[2] = lines[2].replace("proved", "none");
    let journal = lines.join("\n");
    folder.write("total.partial", &journal[..journal.len() - 9]);
    folder.run(command).exits(0).says("pieces taken from").says("; proved");
    assert_eq!(folder.read("total"), GRID);
    assert!(!folder.has("total.partial"));
}

#[test]
fn the_journal_of_another_run_is_left_alone_unless_it_is_discarded() {
    let folder = folder();
    folder.write("total.json.partial", "rows of a list\n");
    folder.run("count grid.bnet --no-verify -o total.json").exits(0).says("cannot be resumed");
    assert!(folder.read("total.json").contains(GRID.trim()));
    assert_eq!(folder.read("total.json.partial"), "rows of a list\n");
    folder.out("count yeast.bnet --restart --shard 1/1 -o total.json");
    assert!(!folder.has("total.json.partial"));
    folder.run("count yeast.bnet --restart").exits(2).says("needs -o");
}

#[test]
fn a_stopped_count_prints_nothing_and_gives_its_bounds() {
    let folder = folder();
    folder.write("hard.bn", intractable());
    let run = folder.run("count hard.bn --timeout 0.5").exits(3).says("at least 0 and at most ");
    assert_eq!(run.out, "");

    let child = folder.command("count grid.bnet --no-verify --threads 1 -o total").spawn().unwrap();
    wait_until(|| {
        fs::read_to_string(folder.path("total.partial")).is_ok_and(|text| text.lines().count() > 1)
    });
    std::process::Command::new("kill").args(["-INT", &child.id().to_string()]).status().unwrap();
    let run =
        crate::support::Run::of(child).exits(3).says("% covered").says("the same command resumes");
    let bound = |words| {
        run.err.split(words).nth(1).unwrap().split(' ').next().unwrap().parse::<BigUint>().unwrap()
    };
    let truth = GRID.trim().parse().unwrap();
    assert!((BigUint::from(1u8)..truth).contains(&bound("at least ")));
    assert!(bound("at most ") > GRID.trim().parse().unwrap());
}
