//! Who may say "proved", and the map of the checker that `docs/verification.md` gives.

use std::fs;
use std::path::{Path, PathBuf};

fn crates() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// Each source file at or below `path`, without its tests.
fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().flat_map(|one| sources(&one.unwrap().path())).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    vec![(path.to_owned(), text.split("\n#[cfg(test)]\nmod").next().unwrap().to_owned())]
}

/// The lines of code in `folder` that `accept` takes, each as `file: line`.
fn lines_in(folder: &str, accept: impl Fn(&str) -> bool) -> Vec<String> {
    let (folder, mut found) = (crates().join(folder), Vec::new());
    for (path, text) in sources(&folder) {
        let name = path.strip_prefix(&folder).unwrap().to_string_lossy().replace('\\', "/");
        let code = text.lines().map(str::trim).filter(|line| !line.starts_with("//"));
        found.extend(code.filter(|line| accept(line)).map(|line| format!("{name}: {line}")));
    }
    found
}

/// Whether `line` has the level as a value, and not in a comparison or a pattern.
fn awards(line: &str) -> bool {
    line.match_indices("::Proved").any(|(at, _)| {
        let before = line[..at].strip_suffix("Level").or(line[..at].strip_suffix("Self"));
        before.is_some_and(|before| !before.ends_with("== ") && !before.ends_with("!= "))
            && !line[at..].contains("=>")
    })
}

#[test]
fn one_function_of_the_driver_awards_the_level() {
    assert!(awards("None => Level::Proved,") && awards("let level = Level::Proved;"));
    let found = [lines_in("bnfix/src", awards), lines_in("bnfix-python/src", awards)].concat();
    assert_eq!(found, ["base/grade.rs: Self { level: Level::Proved, shortfall: None }"]);
    let grade = fs::read_to_string(crates().join("bnfix/src/base/grade.rs")).unwrap();
    assert!(grade.contains("(_: &Proved<T>) -> Self {\n        Self { level: Level::Proved"));
}

#[test]
fn only_rules_make_a_proved_value() {
    let makes = |line: &str| line.contains("Proved::new") || line.contains(".hence(");
    let found = lines_in("bnfix-check/src", makes);
    assert!(found.len() > 10);
    for line in found {
        assert!(line.starts_with("rules/") || line.starts_with("kernel/proved.rs"), "{line}");
    }
}

/// The name of each rule, and its file or folder.
fn rules() -> Vec<(String, PathBuf)> {
    let paths = fs::read_dir(crates().join("bnfix-check/src/rules"))
        .unwrap()
        .map(|one| one.unwrap().path());
    let named = paths.map(|path| (path.file_stem().unwrap().to_str().unwrap().to_owned(), path));
    named.filter(|(name, _)| name != "mod").collect()
}

#[test]
fn each_rule_opens_with_its_claim_its_trust_and_its_reason() {
    for (name, path) in rules() {
        let text =
            fs::read_to_string(if path.is_dir() { path.join("mod.rs") } else { path }).unwrap();
        let opening = text.split("\n\n").next().unwrap();
        for word in ["**Claim:**", "**Trusts:**", "**Sound because**"] {
            assert!(opening.contains(word), "{name} lacks {word}");
        }
    }
}

#[test]
fn the_kernel_is_small_and_the_manual_has_the_size_of_each_part() {
    let size =
        |path: &Path| sources(path).iter().map(|(_, text)| text.lines().count()).sum::<usize>();
    let source = crates().join("bnfix-check/src");
    assert!(size(&source.join("kernel")) <= 3000);
    let layers = ["kernel", "run", "certificate"].map(|name| (name.to_owned(), source.join(name)));
    let network = ("bnfix-network".to_owned(), crates().join("bnfix-network/src"));
    let manual = fs::read_to_string(crates().join("../docs/verification.md")).unwrap();
    let (_, manual) = manual.split_once("## What must still be trusted").unwrap();
    for (name, path) in rules().into_iter().chain(layers).chain([network]) {
        let row = manual.lines().find(|line| line.starts_with(&format!("| `{name}` |")));
        let cell = row.unwrap_or_else(|| panic!("{name} has no row")).split('|').nth(2).unwrap();
        let (stated, lines): (usize, _) =
            (cell.trim().replace(',', "").parse().unwrap(), size(&path));
        assert!(
            stated.abs_diff(lines) <= 10 + lines / 20,
            "{name} has {lines} lines, not {stated}"
        );
    }
}
