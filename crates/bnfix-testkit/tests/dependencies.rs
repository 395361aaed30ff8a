//! What each crate may pull in, directly or not. `docs/architecture.md` gives the reasons.

use std::collections::BTreeSet;
use std::process::Command;

/// The crates that `package` is built with, itself left out.
fn compiled_for(package: &str, flags: &[&str]) -> BTreeSet<String> {
    let output = Command::new(env!("CARGO"))
        .args(["tree", "--locked", "--edges", "normal,build", "--prefix", "none", "-p", package])
        .args(flags)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let lines = String::from_utf8(output.stdout).unwrap();
    let names = lines.lines().filter_map(|line| line.split(' ').next());
    names.filter(|&name| name != package).map(str::to_owned).collect()
}

/// The short names of the workspace's crates and of the heavy libraries among `crates`.
fn notable(crates: &BTreeSet<String>) -> BTreeSet<&str> {
    let kinds = [
        ("bdd", "BDD"),
        ("varisat", "SAT"),
        ("xml", "XML"),
        ("zip", "zip"),
        ("clap", "CLI"),
        ("pyo3", "Python"),
    ];
    let short = crates.iter().filter_map(|name| match name.strip_prefix("bnfix") {
        Some(rest) => Some(rest.strip_prefix('-').unwrap_or("bnfix")),
        None => kinds.iter().find(|(part, _)| name.contains(part)).map(|&(_, kind)| kind),
    });
    short.collect()
}

fn assert_compiles_just(package: &str, flags: &[&str], expected: &str) {
    let crates = compiled_for(package, flags);
    assert_eq!(notable(&crates), expected.split_whitespace().collect(), "{package} {flags:?}");
}

#[test]
fn each_crate_compiles_only_what_its_job_needs() {
    for (name, expected) in [
        ("network", ""),
        ("formats", "network XML zip"),
        ("signs", "network work circuit proof BDD"),
        ("work", "network"),
        ("pfvs", "network work"),
        ("circuit", "network proof"),
        ("enumerate", "network work pfvs circuit proof"),
        ("proof", "network"),
        ("count", "network work circuit proof"),
        ("control", "network circuit proof"),
        ("check", "network proof SAT"),
        ("draw", "network work pfvs"),
        ("generate", "network"),
    ] {
        assert_compiles_just(&format!("bnfix-{name}"), &[], expected);
    }
}

#[test]
fn heavy_libraries_are_optional() {
    let lean = ["--no-default-features"];
    assert_compiles_just("bnfix-formats", &lean, "network");
    let core = "network work formats signs pfvs circuit enumerate count proof control check draw generate BDD SAT";
    assert_compiles_just("bnfix", &lean, core);
    assert_compiles_just("bnfix", &[], &format!("{core} XML zip CLI"));
}
