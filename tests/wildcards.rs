//! `list --wildcards`.

use std::ops::ControlFlow;

use bnfix::{Level, Model, Options};
use bnfix_testkit::{all_states, level_chain, random_network, with_random_filter};

use crate::support::Folder;

#[test]
fn each_fixed_point_is_in_one_row_and_nothing_else_in_any() {
    let mut stars = 0;
    for seed in 0..1500 {
        let model = Model::from(match seed % 50 {
            0 => level_chain(2, 3),
            1..15 => with_random_filter(&random_network(seed, 9), seed),
            _ => random_network(seed, 9),
        });
        let (network, options, mut rows) =
            (model.network(), Options::default().with_verify(seed % 2 == 0), Vec::new());
        let listed = model.list_with_wildcards(None, &options, |row| {
            rows.push(row.to_vec());
            ControlFlow::Continue(())
        });
        let ((outcome, points), mut fixed) = (listed.unwrap(), 0u32);
        for state in all_states(network.len()) {
            let species = network.species();
            if species.iter().all(|one| one.variables().map(|var| !state.get(var)).is_sorted()) {
                let holds = |row: &&Vec<Option<u32>>| {
                    species.iter().zip(*row).all(|(one, level)| {
                        level.is_none_or(|level| level == one.level(state.view()))
                    })
                };
                let is_fixed = network.is_fixed_point(state.view());
                assert_eq!(rows.iter().filter(holds).count(), usize::from(is_fixed), "seed {seed}");
                fixed += u32::from(is_fixed);
            }
        }
        assert_eq!((points, outcome.level == Level::Proved), (fixed.into(), options.verify));
        stars += rows.iter().flatten().filter(|level| level.is_none()).count();
    }
    assert!(stars > 200, "{stars}");
}

#[test]
fn seventy_inputs_are_one_row_and_verify_takes_every_format() {
    let folder = Folder::new();
    let run = folder
        .run("list endless.bnet --wildcards -f bits")
        .exits(0)
        .says("1 row with 1180591620717411303424");
    assert_eq!(run.says("; proved").out, "*".repeat(70) + "\n");
    for format in ["csv", "tsv", "table", "bits", "json", "jsonl"] {
        let rows = folder.out(&format!("list switch.bnet --wildcards -f {format}"));
        assert!(rows.contains('*'), "{rows}");
        folder
            .write("rows", rows)
            .run("verify switch.bnet rows")
            .exits(0)
            .prints("3 rows with 4 fixed points");
    }
    folder
        .run("list switch.bnet --wildcards --limit 2")
        .exits(0)
        .says("incomplete (limit reached): first 2 rows");
    folder.run("list switch.bnet --wildcards --limit 3").exits(0).says("; proved");
    folder.run("list switch.bnet --wildcards --shard 1/2").exits(2);
}
