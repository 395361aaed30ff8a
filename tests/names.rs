//! Names stay text in every output.

use crate::support::Folder;

const NAMES: [&str; 4] =
    ["=1+1", "<script>", "a,\"b\"", "\u{9b}31m\u{202e}\u{200f}\u{2028}\u{61c}"];

fn folder() -> Folder {
    let species = NAMES.iter().enumerate().map(|(index, name)| {
        let name = name.replace('<', "&lt;").replace('"', "&quot;");
        format!(r#"<qual:qualitativeSpecies qual:id="s{index}" qual:name="{name}" qual:constant="true"/>"#)
    });
    let model = format!(
        r#"<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1"
        xmlns:qual="http://www.sbml.org/sbml/level3/version1/qual/version1"><model>
        <qual:listOfQualitativeSpecies>{}</qual:listOfQualitativeSpecies></model></sbml>"#,
        species.collect::<String>()
    );
    let folder = Folder::new();
    folder.write("m.sbml", model);
    folder
}

#[test]
fn no_output_holds_a_control_sequence_a_formula_or_a_tag() {
    let folder = folder();
    let rows = ["table", "csv", "tsv", "json", "jsonl"];
    let commands =
        ["list", "sample", "frequencies", "screen --pairs", "graph", "list --project =1+1"];
    let all =
        commands.iter().flat_map(|command| rows.map(|format| format!("{command} -f {format}")));
    let others =
        ["pfvs", "pfvs -f json", "graph -f dot", "graph -f svg", "list --explain", "report"];
    for args in all.chain(others.map(str::to_owned)) {
        let run = folder.run(&format!("{args} m.sbml")).exits(0);
        let unprintable = ['\u{9b}', '\u{202e}', '\u{200f}', '\u{2028}', '\u{61c}'];
        assert!(!format!("{}{}", run.out, run.err).contains(unprintable), "{args}");
        if args.ends_with("sv") {
            let mut cells =
                run.out.split([',', '\t', '\n']).map(|cell| cell.trim_start_matches('"'));
            assert!(
                run.out.contains("'=1+1") && !cells.any(|cell| cell.starts_with('=')),
                "{args}"
            );
        }
        assert!(!args.ends_with("svg") || !run.out.contains("<script"));
    }
}

#[test]
fn odd_names_can_be_typed_and_read_back() {
    let folder = folder();
    assert_eq!(folder.out("count m.sbml --set '=1+1=0,a,\"b\"=1' --where '\"<script>\"'"), "2\n");
    for format in ["csv", "tsv", "json", "jsonl"] {
        folder.write("points", folder.out(&format!("list m.sbml -f {format}")));
        folder.run("verify m.sbml points").exits(0);
    }
    let variables = &folder.run("list m.sbml -f json").json()["variables"];
    assert_eq!(*variables, serde_json::json!(NAMES));
}

#[test]
fn a_variable_called_count_does_not_hide_the_count_of_a_pattern() {
    let folder = Folder::new();
    folder.write("m.bnet", "count, 1\nA, A\n");
    assert_eq!(
        folder.out("list m.bnet --project count -f jsonl"),
        "{\"count\": 1, \"count_\": \"2\"}\n"
    );
}
