//! `graph`, `pfvs`, `--explain`, `convert`, `generate` and the help.

use serde_json::json;

use crate::support::{Folder, sorted_lines};

#[test]
fn the_graph_has_a_row_for_each_signed_arc() {
    let folder = Folder::new();
    folder.write("m.bnet", "A, A & !B | !A & B\nB, A | A & Idle\n");
    let run = folder.run("graph m.bnet --format csv").exits(0).says("no effect: Idle on B");
    assert_eq!(run.out, "source,target,sign\nA,A,+\nA,A,-\nA,B,+\nB,A,+\nB,A,-\nIdle,Idle,+\n");
    let graph = folder.run("graph switch.bnet --format json").json();
    assert_eq!(graph["arcs"][0], json!({"source": "A", "target": "B", "sign": "-"}));
    folder.run("graph switch.bnet --format dot").prints("\"A\" -> \"B\" [sign=\"-\"");
    folder.out("graph switch.bnet -o graph.svg");
    assert!(folder.read("graph.svg").starts_with("<svg"));
}

#[test]
fn a_generated_network_has_the_promised_minimum() {
    let folder = Folder::new();
    let generate = "generate -n 40 --tau 9 --tau-plus 4 --seed 2";
    folder.write("random.bnet", folder.out(generate));
    assert_eq!(folder.read("random.bnet"), folder.out(generate));
    for method in ["min-order", "random", "best", "exact"] {
        let found =
            folder.run(&format!("pfvs random.bnet --method {method} -f json")).exits(0).json();
        let [pfvs, fvs, order] = ["pfvs", "fvs", "order"].map(|key| found[key].as_array().unwrap());
        assert!(pfvs.len() >= 4 && fvs.len() >= 9 && order.len() == 40, "{found}");
        assert!(pfvs.iter().all(|name| fvs.contains(name)), "{found}");
        assert!(method != "exact" || (pfvs.len() == 4 && found["minimum"] == true), "{found}");
    }
}

#[test]
fn a_caller_may_supply_the_sets() {
    let folder = Folder::new();
    let own =
        folder.run("list switch.bnet --pfvs B,Signal,Out --fvs A,B,Signal,Out").says("|P| = 3");
    assert_eq!(sorted_lines(&own.out), sorted_lines(&folder.out("list switch.bnet")));
    folder.run("pfvs switch.bnet --pfvs B,Signal --fvs B,Signal").prints("P = {B, Signal}\n");
    folder.run("list switch.bnet --pfvs Signal").exits(2).says("positive cycle");
}

#[test]
fn an_explanation_shows_each_assignment_and_keeps_out_of_data() {
    let folder = Folder::new();
    let explain = "list switch.bnet --explain --pfvs A,Signal";
    let run = folder.run(explain).prints("PFVS P = {A, Signal}").prints("1011 is a fixed point");
    assert_eq!(run.out.matches("Assignment").count(), 4);
    let run = folder.run(&format!("{explain} --format bits")).says("Assignment 4 of 4");
    assert_eq!(sorted_lines(&run.out), ["0100", "0101", "1000", "1011"]);
    folder.run("list endless.bnet --explain").exits(2).says("only a small model");
}

#[test]
fn a_converted_mutant_has_the_same_fixed_points() {
    let folder = Folder::new();
    let expected = folder.out("count yeast.bnet --set Sic1=0");
    for target in ["bnet", "aeon", "sbml", "booleannet"] {
        folder.write(
            "converted",
            folder.out(&format!("convert yeast.bnet --set Sic1=0 --to {target}")),
        );
        assert_eq!(folder.out("count converted"), expected, "{target}");
    }
    folder.run("convert yeast.bnet --to cnf").prints("\np cnf ");
    folder
        .write("odd.txt", "Ca2+c* = Ca2+c\n")
        .run("convert odd.txt -o m.aeon")
        .exits(0)
        .says("renamed");
}

#[test]
fn every_command_has_an_example_and_completions() {
    let folder = Folder::new();
    let (help, script) = (folder.out("--help"), folder.out("completions bash"));
    let listed = help.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap();
    let names = listed.lines().filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let names: Vec<&str> = names.filter(|name| !["", "help"].contains(name)).collect();
    assert!(names.len() >= 12, "{names:?}");
    for name in names {
        let help = folder.out(&format!("{name} --help"));
        let examples = help.split("Example").nth(1).unwrap_or_default();
        assert!(examples.contains(&format!("bnfix {name} ")), "{help}");
        assert!(script.contains(name));
    }
}

#[test]
fn the_graph_can_be_coloured_by_a_fixed_point() {
    let folder = Folder::new();
    let picture = folder.out("graph switch.bnet --state 1011");
    assert_eq!(picture.matches(r#"<g class="on""#).count(), 3);
    assert!(picture.contains("<title>B (off)</title>") && !picture.contains("meets every"));
    assert_eq!(folder.out("graph switch.bnet --state 1,0,1,1 -f svg"), picture);
    for (state, cause) in [
        ("1111", "not a fixed point"),
        ("10", "2 levels"),
        ("2011", "`A`"),
        ("x", "0110"),
        ("1011 -f csv", "svg"),
    ] {
        folder.run(&format!("graph switch.bnet --state {state}")).exits(2).says(cause);
    }
}
