//! `verify`, on other tools' lists and on certificates.

use std::io::{self, Read};

use bnfix::Verdict;
use serde_json::json;

use crate::support::{Folder, inputs};

#[test]
fn the_output_of_mpbn_saved_by_pandas_verifies_as_it_is() {
    let folder = Folder::new();
    folder.copy("tests/fixtures/mpbn-yeast.csv", "states.csv");
    folder.run("verify yeast.bnet states.csv").exits(0).prints("accepted: 7 rows").prints("proved");
}

#[test]
fn the_list_that_pyboolnet_cuts_at_a_thousand_misses_24() {
    let folder = Folder::new();
    folder
        .write("ten.bnet", inputs(10))
        .copy("tests/fixtures/pyboolnet-ten-inputs.csv", "states.csv");
    folder
        .run("verify ten.bnet states.csv")
        .exits(1)
        .prints("24 fixed points missing")
        .prints("missing: x0=");
    assert_eq!(folder.run("verify ten.bnet states.csv -f json").exits(1).json()["missing"], "24");
    let partial = folder.run("verify ten.bnet states.csv --partial -f json").exits(0).json();
    assert_eq!(partial["verification"]["level"], "points");
}

#[test]
fn wrong_repeated_and_missing_rows_are_each_named() {
    let folder = Folder::new();
    folder.write("states.csv", "Signal,A,B,Out\n*,0,1,0\n1,1,0,0\n0,0,1,0\n0,1,0,0\n");
    let run = folder.run("verify switch.bnet states.csv").exits(1);
    let run = run.prints("line 3: not a fixed point: Out is 0").prints("line 4: overlaps line 2");
    run.prints("rejected: 1 row not fixed, 1 row repeated, 1 fixed point missing");
    let verdict = folder.run("verify switch.bnet states.csv -f json").json();
    assert_eq!(verdict["missing_examples"], json!([{"A": 1, "B": 0, "Out": 1, "Signal": 1}]));
    folder.run("verify switch.bnet states.csv --partial").exits(1);

    folder.write("states.csv", "A,B,Out,Other\n0,1,0,0\n");
    folder.run("verify switch.bnet states.csv").exits(2).says("Other").says("Signal");
}

#[test]
fn every_format_of_our_own_verifies_from_standard_input() {
    let folder = Folder::new();
    for format in ["table", "csv", "tsv", "json", "jsonl", "bits"] {
        folder.write("points", folder.out(&format!("list yeast.bnet -f {format}")));
        folder.run_with("verify yeast.bnet -", "points").exits(0);
        folder.run_with("verify yeast.bnet - --set Cln3=1", "points").exits(1);
    }
}

#[test]
fn a_certificate_carries_its_settings_and_fits_no_other_model() {
    let folder = Folder::new();
    folder.write("other.bnet", folder.read("switch.bnet").replace('&', "|"));
    for command in ["list", "count"] {
        folder
            .out(&format!("{command} switch.bnet --inputs 1 --set B=0 --where A --certificate c"));
        let run = folder.run("verify switch.bnet c").exits(0);
        run.prints(&format!("the {command} of 1 fixed point"))
            .prints("--set B=0")
            .prints("--where A");
        folder.run("verify switch.bnet c --inputs 1 --set B=0 --where A").exits(0);
        folder.run("verify switch.bnet c --set B=1").exits(1);
        folder.run("verify other.bnet c").exits(1);

        let whole = folder.read("c");
        folder.write("cut", &whole[..whole.len() - 8]);
        assert!(matches!(folder.run("verify switch.bnet cut").code, Some(1 | 2)));
    }
}

#[test]
fn a_certificate_verifies_in_any_encoding_and_with_any_line_ends() {
    let folder = Folder::new();
    folder.write("m.bnet", inputs(9) + "NF-κB, x0 & !x1\n");
    let model = bnfix::Model::load(folder.path("m.bnet")).unwrap();
    for command in ["list", "count"] {
        folder.out(&format!("{command} m.bnet --certificate c"));
        for end in ["\n", "\r\n", "\r", "\r\r\n"] {
            let text = folder.read("c").replace('\n', end);
            for text in [format!("\u{feff}{text}"), text] {
                let wide =
                    |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
                for bytes in
                    [text.clone().into_bytes(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)]
                {
                    folder.write("saved", &bytes);
                    folder.run("verify m.bnet saved").exits(0).prints("of 512 fixed points");
                    let verdict =
                        model.verify_reader(Trickle(&bytes), "c", false, &Default::default());
                    assert!(
                        matches!(verdict, Ok(Verdict::Certificate(own)) if own.count == 512u32.into())
                    );
                    folder.write("cut", &bytes[..bytes.len() - 11]);
                    assert!(matches!(folder.run_with("verify m.bnet -", "cut").code, Some(1 | 2)));
                }
            }
        }
    }
}

/// Gives one byte at a time, so that every character and line end is split between two reads.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(1).read(buffer)
    }
}

#[test]
fn a_proof_is_saved_only_for_a_complete_list() {
    let folder = Folder::new();
    let list = "list yeast.bnet --cnf f.cnf --drat f.drat --certificate c";
    folder.run(&format!("{list} --limit 2")).exits(2).says("no proof was saved");
    assert!(!folder.has("c") && !folder.has("f.cnf") && !folder.has_drafts());
    folder.out(list);
    assert!(folder.read("f.cnf").contains("p cnf"));
    assert_eq!(folder.read("f.drat").lines().last().map(str::trim), Some("0"));
}

#[test]
fn a_mutant_certificate_of_another_model_is_rejected_as_such() {
    let folder = Folder::new();
    folder.out("count yeast.bnet --set Cdh1=0 --certificate c");
    folder.run("verify switch.bnet c").exits(1).says("another model");
}

#[test]
fn an_option_given_with_its_default_value_is_still_given() {
    let folder = Folder::new();
    folder.out("count switch.bnet --inputs 0 --certificate fixed");
    folder.run("verify switch.bnet fixed").exits(0).prints("--inputs 0");
    folder.run("verify switch.bnet fixed --inputs free").exits(1);
    folder.out("count switch.bnet --certificate free");
    folder.run("verify switch.bnet free --inputs free").exits(0);
}
