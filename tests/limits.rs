//! Large inputs end with an answer, a refusal or exit status 3, within the memory that they are given.

use std::fs::File;
use std::process::{Command, Stdio};

use bnfix_formats::limits;

use crate::support::{BNFIX, Folder, Run, inputs};

/// Runs a shell `line` in which `bnfix` has `mib` of address space. Only Linux enforces that.
fn capped(folder: &Folder, mib: usize, line: &str) -> Run {
    let cap =
        if cfg!(target_os = "linux") { format!("ulimit -v {}", mib << 10) } else { ":".into() };
    let script = format!(r#"bnfix() {{ ({cap}; exec "$0" "$@" --threads 1); }}; {line}"#);
    let mut command = Command::new("sh");
    command.args(["-c", &script, BNFIX]).current_dir(folder.path("")).stdin(Stdio::null());
    command.output().unwrap().into()
}

fn switches(len: usize) -> String {
    (0..len).map(|index| format!("a{index}, !b{index}\nb{index}, !a{index}\n")).collect()
}

#[test]
fn frequencies_that_outgrow_the_memory_limit_stop() {
    let folder = Folder::new();
    for model in [inputs(100_000), switches(30_000)] {
        folder.write("m.bnet", model);
        let run = capped(&folder, 400, "bnfix frequencies m.bnet --max-memory 100M -o f.csv");
        run.exits(3).says("raise --max-memory");
        assert!(!folder.has("f.csv") && !folder.has_drafts());
    }
}

#[test]
fn the_digits_of_long_frequencies_are_not_held() {
    let folder = Folder::new();
    folder.write("m.bnet", inputs(14_000));
    // The counts take 25 MB, and their digits 59 MB.
    for (format, lines) in [("csv", 14_001), ("table", 14_001), ("jsonl", 14_000)] {
        let line = format!("bnfix frequencies m.bnet --no-verify -f {format} | wc -l");
        assert_eq!(capped(&folder, 100, &line).out.trim(), lines.to_string(), "{format}");
    }
}

#[test]
fn a_report_shows_a_sample_if_the_frequencies_do_not_fit() {
    let folder = Folder::new();
    folder.write("m.bnet", inputs(30_000));
    capped(&folder, 400, "bnfix report m.bnet --max-memory 50M -o r.html").exits(0);
    let page = folder.read("r.html");
    assert!(page.contains("only a sample: 8 fixed points") && page.contains("too much memory"));
}

#[test]
fn a_report_gives_long_counts_as_shares() {
    let folder = Folder::new();
    folder.write("m.bnet", inputs(2000));
    assert!(
        folder.out("report m.bnet").contains("<title>x7: in 50.0% of the fixed points</title>")
    );
}

#[test]
fn a_rule_is_refused_where_it_passes_the_limit() {
    let folder = Folder::new();
    folder.write("m.bnet", format!("y, {}a", "a^b^".repeat(15_000_000)));
    let run = capped(&folder, 1024, "bnfix count m.bnet").exits(2);
    run.says("m.bnet:1:66666").says("past the limit of 10000000 operations");
}

#[test]
fn xml_is_refused_within_the_same_memory() {
    let folder = Folder::new();
    folder.write("m.sbml", format!("<sbml>{}</sbml>", "<a/>".repeat(15_000_000)));
    capped(&folder, 800, "bnfix count m.sbml").exits(2).says("10000000 XML elements");
}

#[test]
fn too_large_a_file_of_states_is_not_read() {
    let folder = Folder::new();
    let file = File::create(folder.path("s.csv")).unwrap();
    file.set_len(limits::STATE_FILE_BYTES as u64 + 1).unwrap();
    for line in ["bnfix verify switch.bnet s.csv", "bnfix verify switch.bnet - < s.csv"] {
        capped(&folder, 100, line).exits(2).says("past the limit of 1024 MiB");
    }
}

#[test]
fn too_many_rows_of_states_are_not_held() {
    let folder = Folder::new();
    folder.write("m.bnet", inputs(1)).write("s.txt", "0\n".repeat(limits::STATES + 100));
    for (mib, line) in [(100, "bnfix verify m.bnet s.txt"), (400, "yes 0 | bnfix verify m.bnet -")]
    {
        capped(&folder, mib, line).exits(2).says("past the limit of 100000000 states");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_hard_count_fits_under_a_limit_on_the_address_space() {
    let script =
        format!("ulimit -v 200000; exec '{}' count grid.bnet --threads 4", crate::support::BNFIX);
    let (folder, mut shell) = (crate::pieces::folder(), std::process::Command::new("bash"));
    let output = shell.args(["-c", &script]).current_dir(folder.path("")).output().unwrap();
    assert_eq!(
        crate::support::Run::from(output).exits(0).says("; proved").out,
        crate::pieces::GRID
    );
}
