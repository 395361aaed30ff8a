//! The files in `misreads/`, each of which the tool that owns its format reads in a certain way.

use bnfix_testkit::corpus::table;

use crate::support::{Folder, Run, repository};

/// A folder with the named files of `misreads/`.
fn with(names: &[&str]) -> Folder {
    let folder = Folder::new();
    for name in names {
        folder.copy(&format!("tests/misreads/{name}"), name);
    }
    folder
}

/// Whether a `run` on the file `name` did what its cell in an `expected.tsv` says.
pub fn is_as_expected(run: &Run, name: &str, expected: &str) -> bool {
    // The file's name must not be what holds the words.
    let err = run.err.replace(name, "");
    match expected.split_once(' ').unwrap() {
        ("count" | "prints", value) => run.code == Some(0) && run.out.trim_end() == value,
        ("note", words) => {
            run.code == Some(0)
                && err.lines().any(|line| line.starts_with("note: ") && line.contains(words))
        }
        ("error", words) => run.code == Some(2) && err.contains(words),
        _ => panic!("{name}: {expected}"),
    }
}

#[test]
fn every_file_gives_its_expected_result() {
    for row in table(&repository().join("tests/misreads")) {
        let (name, expected) = (&row.name, row.get::<String>("expected").unwrap());
        let (kind, value) = expected.split_once(' ').unwrap();
        let folder = with(&[name]);
        match kind {
            "points" => {
                let rows = folder.out(&format!("list {name} -f csv")).replace(',', "");
                let mut points: Vec<_> = rows.lines().skip(1).collect();
                points.sort_unstable();
                assert_eq!(points.join(" "), value, "{name}");
            }
            "verify" => {
                let run = with(&[name, value]).run(&format!("verify {value} {name}"));
                run.exits(0).prints("accepted").prints("proved");
            }
            _ => {
                let run = folder.run(&format!("count {name}"));
                assert!(is_as_expected(&run, name, &expected), "{name}: {run:?}");
            }
        }
    }
}

#[test]
fn verify_says_which_order_it_used() {
    let folder = with(&["four-genes.bnet", "four-genes.pyboolnet.txt"]);
    folder.run("verify four-genes.bnet four-genes.pyboolnet.txt").exits(0).says("sorted order");
    folder.write("own", folder.out("list four-genes.bnet -f csv").split_once('\n').unwrap().1);
    folder.run("verify four-genes.bnet own").exits(0).says("the model's order");
    folder.write("short", "['1101', '1111', '0101', '0111', '1000', '1011']");
    folder.run("verify four-genes.bnet short").exits(1).prints("1 row not fixed, 1 fixed point");
}

#[test]
fn a_cyclic_attractor_is_reported_and_stands_for_no_fixed_point() {
    let folder = with(&["four-genes.bnet", "four-genes.boolnet.txt"]);
    let cycle = "Attractor 7 is a simple attractor consisting of 2 state(s):\n 1010 |\n 0110 |\n";
    folder.write("all", cycle.to_owned() + &folder.read("four-genes.boolnet.txt"));
    let run = folder.run("verify four-genes.bnet all").exits(0);
    run.prints("line 1: a cyclic attractor").prints("accepted: 6 rows");
    assert_eq!(folder.run("verify four-genes.bnet all -f json").json()["cycles"][0], "line 1");
    folder
        .write("only", cycle)
        .run("verify four-genes.bnet only")
        .exits(1)
        .prints("6 fixed points");
}

#[test]
fn an_id_stands_for_its_name() {
    let folder = with(&["names-differ-from-ids.sbml"]);
    for change in ["--set Lig=1", "--where 'Lig & Out >= 1'"] {
        let list = folder.out(&format!("list names-differ-from-ids.sbml -f csv {change}"));
        assert_eq!(list, "Growth factor,Division\n1,1\n");
    }
}

#[test]
fn a_written_disjunction_of_a_high_level_has_two_operands() {
    let folder = with(&["convert-three-way-or.ginml"]);
    let sbml = folder.out("convert convert-three-way-or.ginml --to sbml");
    let term = sbml.lines().find(|line| line.contains(r#"resultLevel="2""#)).unwrap();
    assert_eq!((term.matches("<or/>").count(), term.matches("<ci>").count()), (2, 3));
    folder.write("z.sbml", &sbml);
    assert_eq!(folder.out("count z.sbml --where Z=2"), "7\n");
}

fn latch() -> Folder {
    let folder = Folder::new();
    folder.write("latch.bnd", "node a { rate_down = $leak; }");
    folder.write("latch.cfg", "$leak = 0;").write("leaky.cfg", "$leak = 1;");
    folder
}

#[test]
fn the_cfg_is_found_or_given() {
    let folder = latch();
    assert_eq!(folder.out("count latch.bnd"), "2\n");
    assert_eq!(folder.out("count latch.bnd --from maboss --cfg latch.cfg --cfg leaky.cfg"), "1\n");
    assert_eq!(folder.run_with("count - --cfg leaky.cfg", "latch.bnd").exits(0).out, "1\n");
    folder.run("count latch.bnd latch.bnd --cfg leaky.cfg").exits(0).prints("latch.bnd,1,");
    folder.run("count latch.bnd switch.bnet").exits(0).prints("latch.bnd,2,");
    folder.run_with("count -", "latch.bnd").exits(2).says("--cfg");
    folder.run("count switch.bnet --cfg leaky.cfg").exits(2).says("only a MaBoSS model");
    folder.run("count latch.cfg").exits(2).says("this is a MaBoSS `.cfg`");
}

#[test]
fn no_output_overwrites_a_cfg() {
    let folder = latch();
    for args in [
        "list latch.bnd -o latch.cfg",
        "count latch.bnd --certificate latch.cfg",
        "count switch.bnet latch.bnd -o latch.cfg",
        "count latch.bnd --cfg leaky.cfg -o leaky.cfg",
    ] {
        folder.run(args).exits(2).says("overwritten");
    }
    assert_eq!(folder.read("latch.cfg") + &folder.read("leaky.cfg"), "$leak = 0;$leak = 1;");
}
