//! `--shard` and `merge`.

use std::fs;
use std::io::Write;
use std::ops::ControlFlow::Continue;

use bnfix::{ListRequest, Model, Options, Refusal, ShardFormat, ShardWriter};

use crate::support::{Folder, inputs, repository, sorted_lines};

/// Runs `command` in `count` shards, and returns their names, last first.
fn shards(folder: &Folder, command: &str, count: usize) -> String {
    let run = |index| {
        folder.out(&format!("{command} --shard {index}/{count} --threads {index} -o part{index}"));
        format!("part{index} ")
    };
    (1..=count).rev().map(run).collect()
}

#[test]
fn merged_shards_are_the_unsharded_file() {
    let folder = Folder::new();
    for (command, count) in [
        ("list yeast.bnet -f csv", 3),
        ("list yeast.bnet -f bits", 9),
        ("list yeast.bnet -f jsonl", 1),
        ("screen switch.bnet --pairs --phenotype Out -f tsv", 4),
        ("screen switch.bnet --only A -f csv", 5),
    ] {
        let parts = shards(&folder, command, count);
        let merged = folder.run(&format!("merge {parts}")).exits(0).says("; proved");
        assert_eq!(merged.out, folder.out(command), "{command}");
    }
}

#[test]
fn shards_are_balanced_with_every_engine() {
    let folder = Folder::new();
    folder.write("ten.bnet", inputs(10));
    let whole = folder.out("list ten.bnet -f bits");
    for (engine, sizes) in [("auto", 341..=342), ("search", 320..=352), ("sweep", 320..=352)] {
        let parts = shards(&folder, &format!("list ten.bnet -f bits --engine {engine}"), 3);
        assert_eq!(sorted_lines(&folder.out(&format!("merge {parts}"))), sorted_lines(&whole));
        for part in parts.split_whitespace() {
            assert!(sizes.contains(&(folder.read(part).lines().count() - 1)), "{engine}");
        }
    }
}

#[test]
fn a_missing_repeated_cut_or_foreign_shard_is_refused() {
    let folder = Folder::new();
    shards(&folder, "list yeast.bnet", 3);
    let refuses = |parts: &str, cause: &str| {
        assert_eq!(folder.run(&format!("merge {parts}")).exits(2).says(cause).out, "");
    };
    refuses("part1 part3", "missing: 2");
    refuses("part1 part2 part3 part2", "is shard 2 too");

    let whole = folder.read("part3");
    for len in [0, 10, whole.rfind('#').unwrap(), whole.len() - 1] {
        folder.write("bad", &whole[..len]);
        refuses("part1 part2 bad", "cut");
    }
    for (old, new) in [("\n0,", "\n1,"), ("\"rows\":2", "\"rows\":3"), ("points", "proved")] {
        folder.write("bad", whole.replacen(old, new, 1));
        refuses("part1 part2 bad", "altered");
    }
    folder.write("bad", whole.replace("\"version\":2", "\"version\":99"));
    refuses("part1 part2 bad", "version is 99");

    for foreign in [
        "list switch.bnet --shard 3/3",
        "list yeast.bnet --shard 3/3 --set Sic1=0",
        "list yeast.bnet --shard 3/3 --engine sweep",
        "list yeast.bnet --shard 3/3 -f tsv",
        "list yeast.bnet --shard 3/4",
        "screen yeast.bnet --shard 3/3",
    ] {
        folder.write("bad", folder.out(foreign));
        refuses("part1 part2 bad", "foreign");
    }
}

#[test]
fn a_merge_is_proved_only_if_its_rows_are_distinct_and_as_many_as_were_counted() {
    let folder = Folder::new();
    shards(&folder, "list switch.bnet -f bits", 2);
    folder.run("merge part1 part2 --max-memory 16B").exits(0).says("not that none is missing");

    // What a faulty division of the work would give: a shard that is sealed, but has other rows.
    let model = Model::load(folder.path("switch.bnet")).unwrap();
    let mut request = ListRequest::default();
    request.shard = Some("2/2".parse().unwrap());
    let listing = model.list(&request, &Options::default(), |_| Continue(())).unwrap();
    let first = folder.read("part1");
    for rows in [1, 2] {
        let mut shard = ShardWriter::new(Vec::new(), ShardFormat::Bits);
        first.lines().take(rows).for_each(|row| writeln!(shard, "{row}").unwrap());
        let mut outcome = listing.outcome;
        outcome.rows = rows as u64;
        folder.write("faulty", shard.seal(listing.part.as_ref().unwrap(), outcome, 0).unwrap());
        assert_eq!(folder.run("merge part1 faulty").exits(1).says("disagrees").out, "");
    }

    folder.out("list switch.bnet -f bits --shard 2/2 --no-verify -o part2");
    folder.run("merge part1 part2").exits(0).says("not verified");
}

#[test]
fn a_shard_that_was_stopped_is_not_sealed() {
    let folder = Folder::new();
    folder.write("part", folder.run("list endless.bnet --shard 1/1 --timeout 0.2").exits(3).out);
    folder.run("merge part").exits(2).says("cut short");
}

#[test]
fn stored_shards_still_merge() {
    for version in [1, 2] {
        let stored = repository().join(format!("tests/fixtures/shards-v{version}"));
        for (name, extension) in [("list", "csv"), ("screen", "jsonl")] {
            let path = |part| stored.join(format!("{name}-{part}.{extension}"));
            let merge = format!("merge '{}' '{}'", path("1").display(), path("2").display());
            let run = Folder::new().run(&merge).exits(0).says("; proved");
            assert_eq!(run.out, fs::read_to_string(path("merged")).unwrap());
        }
    }
}

/// If this fails, the rows of a shard have changed. Its job then has to change too, or shards from
/// two releases would overlap.
#[test]
fn a_job_that_keeps_its_digest_keeps_its_rows() {
    let folder = Folder::new();
    let seal_of =
        |shard: &str| shard.lines().last().unwrap().split("order").next().unwrap().to_owned();
    for engine in ["graph", "sweep"] {
        let name = format!("tests/fixtures/shards-v2/yeast-{engine}-2.bits");
        let stored = fs::read_to_string(repository().join(name)).unwrap();
        let fresh = folder.out(&format!("list yeast.bnet -f bits --shard 2/3 --engine {engine}"));
        assert_eq!(seal_of(&stored) == seal_of(&fresh), stored == fresh, "{engine}");
    }
}

#[test]
fn a_program_can_tell_why_shards_or_a_journal_were_refused() {
    let folder = Folder::new();
    shards(&folder, "list yeast.bnet", 2);
    folder.write("cut", "0,1\n").write("other", folder.out("list switch.bnet --shard 2/2"));
    for (names, refusal) in [
        ("part1", Some(Refusal::MissingShards)),
        ("part1 part2 part2", Some(Refusal::RepeatedShard)),
        ("part1 cut", Some(Refusal::DamagedShard)),
        ("part1 other", Some(Refusal::ForeignShard)),
        ("part1 absent", None),
    ] {
        let paths: Vec<_> = names.split(' ').map(|name| folder.path(name)).collect();
        let error = bnfix::merge(&paths, None, &Options::default(), Vec::new()).unwrap_err();
        assert_eq!(error.refusal(), refusal, "{names}");
    }
    let open = |model: &str| {
        let screen = Model::load(folder.path(model))?.screen(&Default::default())?;
        bnfix::Journal::open(&folder.path("screen.csv"), &screen, false)
    };
    let held = open("yeast.bnet").unwrap();
    assert_eq!(open("yeast.bnet").unwrap_err().refusal(), Some(Refusal::JournalInUse));
    drop(held);
    assert_eq!(open("switch.bnet").unwrap_err().refusal(), Some(Refusal::ForeignJournal));
}
