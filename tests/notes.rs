//! The output says what was shown, and what was not.

use bnfix::{Level, Model, Options};
use bnfix_testkit::corpus::root;

use crate::support::{Folder, inputs};

const OSCILLATOR: &str = "Cue, Cue\nA, Cue & !B\nB, A\n";

#[test]
fn control_claims_nothing_of_other_attractors() {
    let folder = Folder::new();
    // With no change, the only fixed point has On. But without On, A and B oscillate for ever.
    folder.write("m.bnet", "On, On\nA, !On & !B\nB, A\n");
    let run = folder.run("control m.bnet --phenotype On").exits(0).prints("wild type");
    let run =
        run.says("there are fixed points, and all have the phenotype").says("cyclic attractor");
    assert!(!run.err.contains("works"));
    folder.run("control m.bnet --phenotype On --some").says("some fixed point has the phenotype");
    folder.run("report m.bnet --phenotype On").prints("Only fixed points were examined");
}

#[test]
fn settings_of_inputs_without_a_fixed_point_are_named() {
    let folder = Folder::new();
    folder.write("m.bnet", OSCILLATOR).write("wide.bnet", format!("{OSCILLATOR}{}", inputs(6)));
    let run = folder.run("list m.bnet --project A,Cue -f json").exits(0);
    assert!(
        run.json()["note"]
            .as_str()
            .unwrap()
            .ends_with("1 of the 2 settings of these inputs: Cue=1")
    );
    run.says("no fixed point, and so no row");
    folder.run("list wide.bnet --project Cue,x0,x1,x2").says("8 of the 16").says("; and more");
    folder.run("list switch.bnet --project Signal --where Out").says("meets the condition");
    for args in
        ["switch.bnet --project Signal", "m.bnet --project A", "wide.bnet --project x0 --limit 1"]
    {
        assert!(!folder.run(&format!("list {args}")).exits(0).err.contains("no fixed point"));
    }

    let row = r#"</td><td colspan="1" class="lacking">no fixed point"#;
    folder.run("report m.bnet").prints(&format!("<td>Cue=1{row}"));
    folder
        .run("report wide.bnet")
        .prints(&format!("<td>64 of the 128 settings of all inputs{row}"));
    assert!(!folder.out("report switch.bnet").contains(r#"class="lacking""#));
}

#[test]
#[ignore = "needs the corpus"]
fn four_settings_of_the_bladder_model_have_no_fixed_point() {
    let (folder, model) = (Folder::new(), root().join("studies/Bladder_Model.zginml"));
    let inputs = "EGFR_stimulus,FGFR3_stimulus,DNAdamage,GrowthInhibitors";
    folder.run(&format!("list '{}' --project {inputs}", model.display())).says("4 of the 16");
    let page = folder.out(&format!("report '{}'", model.display()));
    assert_eq!(page.matches(r#"class="lacking""#).count(), 4);
}

#[test]
fn a_projection_of_any_depth_is_proved() {
    let (folder, all) = (Folder::new(), Vec::from_iter((0..4500).map(|at| format!("x{at}"))));
    folder.write("deep.bnet", format!("y, {}\n", all.join(" & ")));
    assert_eq!(folder.run("count deep.bnet --project y").says("; proved").out, "2\n");
}

#[test]
fn whatever_is_less_than_proved_says_why() {
    let folder = Folder::new();
    folder.write("row.txt", "0100\n");
    for shard in 1..=2 {
        folder.out(&format!("list yeast.bnet --shard {shard}/2 -o a{shard}.csv"));
        folder.out(&format!("list yeast.bnet --shard {shard}/2 --engine search -o b{shard}.csv"));
        folder.out(&format!("count yeast.bnet --shard {shard}/2 --no-verify -o c{shard}.csv"));
    }
    let unchecked =
        ["list", "count", "sample", "frequencies", "screen", "control --phenotype Sic1"];
    let unchecked =
        unchecked.map(|command| (format!("{command} yeast.bnet --no-verify"), "turned off"));
    let others = [
        ("list yeast.bnet --limit 2", "no limit"),
        ("list yeast.bnet --wildcards --limit 2", "no limit"),
        ("list yeast.bnet --project Sic1 --limit 1", "no limit"),
        ("sample yeast.bnet", "a sample"),
        ("robustness yeast.bnet --phenotype Sic1 --estimate 9", "an estimate"),
    ];
    for (args, why) in unchecked.into_iter().chain(others.map(|(args, why)| (args.to_owned(), why)))
    {
        let run = folder.run(&format!("{args} -f json")).exits(0).says("not proved: ").says(why);
        assert!(run.json()["verification"]["shortfall"].as_str().unwrap().contains(why), "{args}");
    }
    for (args, why) in [
        ("list yeast.bnet --shard 1/2", "one shard"),
        ("count yeast.bnet switch.bnet --no-verify", "turned off"),
        ("merge a1.csv a2.csv --max-memory 1B", "raise --max-memory"),
        ("merge b1.csv b2.csv", "no shard has a proved total"),
        ("merge c1.csv c2.csv", "a shard was not verified"),
    ] {
        folder.run(args).exits(0).says("not proved: ").says(why);
    }
    folder.run("verify switch.bnet row.txt --partial").exits(0).prints("without --partial");
    folder.run("report yeast.bnet --no-verify").prints("Not proved: the check was turned off");
    for args in ["list yeast.bnet -f json", "count yeast.bnet -f json", "merge a1.csv a2.csv"] {
        let run = folder.run(args).exits(0);
        assert!(!run.err.contains("not proved") && !run.out.contains("shortfall"), "{args}");
    }

    let options = Options::default().with_max_memory(16);
    let count = Model::from(bnfix_testkit::grid(7, 7)).count(&options).unwrap();
    assert!(count.level == Level::Sampled && count.shortfall.unwrap().contains("--max-memory"));
}

#[test]
fn on_for_a_multi_valued_variable_gets_a_note() {
    let folder = Folder::new();
    folder.write("m.mnet", "Rb:2 <- E\nE <- E\n");
    for word in ["ON", "true"] {
        folder.run(&format!("count m.mnet --set Rb={word}")).says("level 1 of 2").says("`Rb=2`");
    }
    for set in ["Rb=1", "Rb=off", "E=on"] {
        assert!(!folder.run(&format!("count m.mnet --set {set}")).exits(0).err.contains("note"));
    }
}

#[test]
fn a_regulator_without_effect_is_named_once() {
    let folder = Folder::new();
    folder.write("m.aeon", "A -> B\nC ->? B\nB -> B\n$B: B | B & A & C\n");
    let notes = folder.run("count m.aeon").exits(0).err.replace('`', "");
    assert_eq!(["A on B", "C on B"].map(|pair| notes.matches(pair).count()), [1, 1], "{notes}");
}

#[test]
fn the_sources_are_cited_as_published() {
    let folder = Folder::new();
    folder.run("count yeast.bnet -f json").prints("Bioinformatics 37 (2021)").prints("btaa922");
    folder.run("help robustness").prints("C-FIX-3").prints("Kabir");
}
