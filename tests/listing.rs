//! `list`, `sample` and `frequencies`: the shapes of their output, and what they say of it.

use serde_json::json;

use crate::support::{Folder, sorted_lines};

#[test]
fn each_format_has_its_shape() {
    let folder = Folder::new();
    let list = |format| folder.out(&format!("list switch.bnet --where Out --format {format}"));
    assert_eq!(list("csv"), "A,B,Out,Signal\n1,0,1,1\n");
    assert_eq!(list("tsv"), "A\tB\tOut\tSignal\n1\t0\t1\t1\n");
    assert_eq!(list("bits"), "1011\n");
    assert_eq!(list("table"), "A B Out Signal\n1 0   1      1\n");
    assert_eq!(list("jsonl"), "{\"A\":1,\"B\":0,\"Out\":1,\"Signal\":1}\n");
    let expected = json!({
        "variables": ["A", "B", "Out", "Signal"],
        "fixed_points": [{"A": 1, "B": 0, "Out": 1, "Signal": 1}],
        "rows": 1,
        "complete": true,
        "count": "1",
        "verification": {"level": "proved"},
        "settings": [{"name": "where", "value": "Out"}],
        "algorithm": {"name": "fixed-point", "source": bnfix::Algorithm::FixedPoint.source()},
    });
    assert_eq!(list("json").parse::<serde_json::Value>().unwrap(), expected);
}

#[test]
fn rows_are_right_at_every_width_around_a_word() {
    let folder = Folder::new();
    for len in [1, 7, 8, 9, 63, 64, 65, 128, 129] {
        let rule = |at: usize| format!("x{at}, {}x0\n", if at % 3 == 1 { "!" } else { "" });
        folder.write("wide.bnet", (0..len).map(rule).collect::<String>());
        let row = |on| (0..len).map(|at| if (at % 3 == 1) == on { "0" } else { "1" }).collect();
        let rows: [Vec<&str>; 2] = [row(false), row(true)];
        for (format, separator) in [("bits", ""), ("csv", ","), ("tsv", "\t")] {
            let text = folder.out(&format!("list wide.bnet --format {format}"));
            assert_eq!(sorted_lines(&text)[..2], rows.each_ref().map(|row| row.join(separator)));
            assert_eq!(text.lines().count(), 2 + usize::from(format != "bits"));
        }
    }
}

#[test]
fn the_engines_agree_and_threads_do_not_change_the_order() {
    let folder = Folder::new();
    folder.out("generate -n 60 --tau 14 --tau-plus 12 --seed 3 -o random.bnet");
    let reference = folder.out("list random.bnet");
    for engine in ["auto", "graph", "search", "sweep", "basic"] {
        let list = format!("list random.bnet --engine {engine} --stats");
        let one = folder.run(&format!("{list} --threads 1")).says("; proved").says("total");
        assert_eq!(one.out, folder.out(&format!("{list} --threads 3 --no-verify")), "{engine}");
        assert_eq!(sorted_lines(&one.out), sorted_lines(&reference), "{engine}");
        assert!(engine == "auto" || one.err.contains(engine), "{}", one.err);
    }
}

#[test]
fn the_closing_line_says_how_many_and_what_was_checked() {
    let folder = Folder::new();
    let closing =
        |options| folder.run(&format!("list switch.bnet --inputs 0 {options}")).exits(0).err;
    assert_eq!(
        closing(""),
        "2 fixed points, |P| = 1; proved: each is fixed and none is missing; by the FixedPoint algorithm (Aracena et al.)\n"
    );
    assert_eq!(
        closing("--no-verify --engine graph"),
        "note: not proved: the check was turned off; run without --no-verify\n\
         2 fixed points; not verified; by component caching (Sang et al.)\n"
    );
    assert_eq!(closing("--quiet"), "");
}

#[test]
fn a_limit_is_marked_only_if_it_may_leave_something_out() {
    let folder = Folder::new();
    for limit in [0, 3] {
        let run = folder.run(&format!("list yeast.bnet --limit {limit} --format json --quiet"));
        let list = run.exits(0).says("incomplete (limit reached)").json();
        assert_eq!(list["fixed_points"].as_array().unwrap().len(), limit);
        assert_eq!((&list["complete"], &list["count"]), (&json!(false), &json!(null)));
        assert_eq!(list["verification"]["level"], "points");
    }
    folder.run("list yeast.bnet --limit 7").exits(0).says("7 fixed points").says("; proved");
}

#[test]
fn having_no_fixed_point_is_a_proved_answer() {
    let folder = Folder::new();
    folder.write("none.bnet", "A, !A\n");
    assert_eq!(
        folder.run("list none.bnet").exits(0).says("0 fixed points").says("proved").out,
        "A\n"
    );
    assert_eq!(folder.out("count none.bnet"), "0\n");
    assert_eq!(folder.out("frequencies none.bnet"), "variable,count,share\nA,0,\n");
    assert_eq!(folder.run("sample none.bnet").exits(0).says("no fixed point").out, "A\n");
}

#[test]
fn set_replaces_a_rule_and_where_keeps_it() {
    let folder = Folder::new();
    let list = |options| {
        sorted_lines(&folder.out(&format!("list switch.bnet -f bits {options}"))).join(" ")
    };
    assert_eq!(list("--set Out=1"), "0110 0111 1010 1011");
    assert_eq!(list("--where Out=1"), "1011");
    assert_eq!(list("--set A=1,B=1 --set Signal=0"), "1100");
    assert_eq!(list("--where A --where '!Signal'"), "1000");
    assert_eq!(list("--inputs 1"), "0101 1011");
    assert_eq!(list("--inputs 1 --set Signal=0"), "0100 1000");
}

#[test]
fn projections_frequencies_and_samples_need_no_listing() {
    let folder = Folder::new();
    let quarter = 1u128 << 68;
    let rows = format!("x9,x0,count\n0,1,{quarter}\n1,0,{quarter}\n1,1,{quarter}\n");
    assert_eq!(folder.out("list endless.bnet --project x9,x0 --where 'x0 | x9'"), rows);
    let first = format!("variable,count,share\nx0,{},0.5\n", 2 * quarter);
    assert!(folder.out("frequencies endless.bnet --format csv").starts_with(&first));

    let sample = |options| folder.out(&format!("sample endless.bnet -n 20 -f bits {options}"));
    assert_eq!(sample("--seed 4").lines().count(), 20);
    assert_eq!(sample("--seed 4"), sample("--seed 4 --threads 1 --no-verify"));
    assert_ne!(sample("--seed 4"), sample("--seed 5"));
}

#[test]
fn levels_are_shown_as_levels() {
    let folder = Folder::new();
    folder.copy("tests/fixtures/levels.sbml", "levels.sbml");
    let out = |args: &str| folder.out(&format!("{args} levels.sbml"));
    assert_eq!(sorted_lines(&out("list")), ["0,0", "1,0", "2,1", "Dose,Response"]);
    assert_eq!(out("list -f bits --set Dose=2"), "21\n");
    assert_eq!(out("sample -n 1 -f jsonl --where Dose>=2"), "{\"Dose\":2,\"Response\":1}\n");
    assert_eq!(out("list --project Dose"), "Dose,count\n0,1\n1,1\n2,1\n");
    assert!(
        out("frequencies --where Dose>0").contains("Dose=0,0,0.0\nDose=1,1,0.5\nDose=2,1,0.5\n")
    );
    assert!(out("screen --phenotype Response").contains("Dose=2,1,1,proved"));
    folder.out("list levels.sbml -o all.csv");
    folder.run("verify levels.sbml all.csv").exits(0);
    folder.run("count levels.sbml --set Dose=3").exits(2).says("levels 0 to 2");

    folder.write("levels.sbml", folder.read("levels.sbml").replace("Level=\"2\"", "Level=\"12\""));
    assert_eq!(out("list --where Dose=11"), "Dose,Response\n11,1\n");
    folder.run("list levels.sbml -f bits").exits(2).says("levels above 9");
}
