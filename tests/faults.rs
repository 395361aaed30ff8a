//! The files in `faults/`, each of a kind that is easy to misread or to refuse.

use bnfix_testkit::corpus::table;

use crate::misreads::is_as_expected;
use crate::support::{Folder, repository};

#[test]
fn every_command_gives_its_expected_result() {
    // All are copied, since a model may need the file beside it.
    let (source, folder) = (repository().join("tests/faults"), Folder::new());
    for file in std::fs::read_dir(&source).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        folder.copy(&format!("tests/faults/{name}"), &name);
    }
    let mut failed = Vec::new();
    for row in table(&source) {
        let [command, expected] =
            ["command", "expected"].map(|column| row.get::<String>(column).unwrap());
        let (verb, options) = command.split_once(' ').unwrap_or((&command, ""));
        let args = format!("{verb} {} {options}", row.name);
        let run = folder.run(&args);
        if !is_as_expected(&run, &row.name, &expected) {
            failed.push(format!("{args}: expected `{expected}`, found {run:?}"));
        }
    }
    assert!(failed.is_empty(), "\n{}", failed.join("\n"));
}
