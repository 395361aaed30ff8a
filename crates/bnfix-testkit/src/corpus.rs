//! The published models and their reference results. `corpus/README.md` describes them.
//!
//! Everything here panics when the corpus is missing, so that such a test fails.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::str::FromStr;

/// The folder that `BNFIX_CORPUS` names, relative to the repository's root, or else `corpus`.
pub fn root() -> PathBuf {
    let setting = std::env::var_os("BNFIX_CORPUS").unwrap_or("corpus".into());
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(setting);
    let is_fetched = root.join("models/random").is_dir();
    assert!(
        is_fetched,
        "no corpus at {}: run corpus/fetch.py, or set BNFIX_CORPUS",
        root.display()
    );
    root
}

/// One row of an `expected.tsv`.
#[derive(Clone, Debug)]
pub struct Row {
    /// The first column: the file's name within its folder.
    pub name: String,
    /// Where the file is.
    pub path: PathBuf,
    cells: BTreeMap<String, String>,
}

impl Row {
    /// The value in `column`, or `None` where the table does not know it.
    pub fn get<T: FromStr>(&self, column: &str) -> Option<T> {
        let cell = &self.cells[column];
        (cell != "-").then(|| cell.parse().unwrap_or_else(|_| panic!("bad {column}: {cell}")))
    }
}

/// The rows of `expected.tsv` in `folder`.
pub fn table(folder: &Path) -> Vec<Row> {
    let text = std::fs::read_to_string(folder.join("expected.tsv")).expect("expected.tsv");
    let mut lines = text.lines().map(|line| line.split('\t').map(str::to_owned).collect());
    let header: Vec<String> = lines.next().expect("a header");
    let rows: Vec<Row> = lines
        .map(|cells| Row {
            name: cells[0].clone(),
            path: folder.join(&cells[0]),
            cells: header.iter().cloned().zip(cells).collect(),
        })
        .collect();
    assert!(!rows.is_empty(), "no rows in {}", folder.display());
    rows
}

/// The published models: everything in `models/` but the random networks.
pub fn real_models() -> Vec<Row> {
    let mut rows = table(&root().join("models"));
    rows.retain(|row| !row.name.starts_with("random/"));
    rows
}
