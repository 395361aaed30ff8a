//! The published models, through the executable. These need the corpus.

use bnfix::BigUint;
use bnfix_testkit::corpus::{real_models, root, table};

use crate::cases::check_table;
use crate::support::{Folder, sorted_lines};

/// Lists into a file, and returns the closing line once the rows are seen to be `rows` and distinct.
fn list(folder: &Folder, model: &str, options: &str, rows: usize) -> String {
    let path = root().join("models").join(model);
    let run = folder.run(&format!("list '{}' -o points.bits {options}", path.display())).exits(0);
    let text = folder.read("points.bits");
    let mut lines = sorted_lines(&text);
    assert_eq!(lines.len(), rows, "{model}");
    lines.dedup();
    assert_eq!(lines.len(), rows, "{model}");
    run.err.lines().last().unwrap().to_owned()
}

#[test]
#[ignore = "needs the corpus"]
fn every_model_with_few_fixed_points_is_listed_and_proved() {
    let (folder, mut listed) = (Folder::new(), 0);
    for row in real_models() {
        let count = row.get::<BigUint>("count").and_then(|count| usize::try_from(count).ok());
        if let Some(count @ ..=100_000) = count {
            let line = list(&folder, &row.name, "", count);
            assert!(line.contains("; proved"), "{}: {line}", row.name);
            listed += 1;
        }
    }
    assert!(listed > 100, "only {listed} models");
}

#[test]
#[ignore = "needs the corpus"]
fn the_models_that_the_paper_could_not_finish_are_listed() {
    let folder = Folder::new();
    assert!(list(&folder, "bbm/002.bnet", "", 32_768).contains("; proved"));
    let line = list(&folder, "bbm/004.bnet", "--limit 100000", 100_000);
    assert!(line.starts_with("incomplete") && line.contains("points checked"), "{line}");
}

#[test]
#[ignore = "needs the corpus"]
fn each_random_network_gives_a_thousand_validated_points() {
    let folder = Folder::new();
    for row in table(&root().join("models")).iter().filter(|row| row.name.starts_with("random/")) {
        let line = list(&folder, &row.name, "--limit 1000", 1000);
        assert!(line.contains("points checked"), "{}: {line}", row.name);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_file_as_its_author_saved_it_gives_its_count() {
    check_table(&root().join("formats"), "count", |name| match name {
        // The table has the count of an SBML twin that lacks this input. The tests of the readers
        // show that the two differ in nothing else.
        "108-source.ginsim.zginml" => "--set Therapy=0",
        _ => "",
    });
}

#[test]
#[ignore = "needs the corpus"]
fn every_file_of_maboss_bma_and_cnet_gives_its_count() {
    check_table(&root().join("more-formats"), "count", |_| "");
}

#[test]
#[ignore = "needs the corpus"]
fn the_counts_of_the_papers_first_table_hold() {
    for (model, count) in [("095", "12\n"), ("040", "3\n"), ("032", "1\n")] {
        let path = root().join(format!("models/bbm/{model}.bnet"));
        assert_eq!(Folder::new().out(&format!("count '{}' --inputs 0", path.display())), count);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_published_model_with_a_small_pfvs_is_listed_by_the_papers_algorithm() {
    let (folder, mut listed) = (Folder::new(), 0);
    for row in real_models() {
        if row.get::<usize>("pfvs_minimum").is_some_and(|size| size <= 14) {
            let line = list(&folder, &row.name, "", row.get("count").unwrap());
            assert!(line.contains("by the FixedPoint algorithm"), "{}: {line}", row.name);
            listed += 1;
        }
    }
    assert!(listed > 100, "only {listed} models");
}

#[test]
#[ignore = "needs the corpus"]
fn every_published_count_and_its_frequencies_are_proved_by_default() {
    let (folder, mut proved) = (Folder::new(), 0);
    for row in real_models() {
        let Some(count) = row.get::<BigUint>("count") else { continue };
        let run = folder.run(&format!("count '{}'", row.path.display())).exits(0).says("; proved");
        assert_eq!(run.out.trim(), count.to_string(), "{}", row.name);
        folder.run(&format!("frequencies '{}'", row.path.display())).exits(0).says("; proved");
        proved += 1;
    }
    assert_eq!(proved, 239);
}
