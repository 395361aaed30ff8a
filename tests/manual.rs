//! Runs the `console` blocks of the README and the manual.
//!
//! A block holds `$ command` lines, each followed by its exact output: standard output, then
//! standard error. A line `...` stands for any lines, and a command goes on after a closing `\`.
//! The commands of one page run in order, in a scratch folder with a copy of `examples/`.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::TempDir;

use crate::support::{BNFIX, Run, repository};

struct Step<'a> {
    line: usize,
    command: String,
    output: Vec<&'a str>,
}

fn steps(page: &str) -> Vec<Step<'_>> {
    let (mut steps, mut opened_at) = (Vec::<Step<'_>>::new(), None);
    for (line, text) in (1..).zip(page.lines()) {
        let Some(start) = opened_at.filter(|_| text != "```") else {
            opened_at = (text == "```console").then_some(line);
            continue;
        };
        match (text.strip_prefix("$ "), steps.last_mut().filter(|step| step.line > start)) {
            (Some(command), _) => {
                steps.push(Step { line, command: command.into(), output: vec![] })
            }
            (_, Some(step)) if step.command.ends_with('\\') => step.command += &format!("\n{text}"),
            (_, Some(step)) => step.output.push(text),
            (_, None) => panic!("line {line}: a console block must start with a command"),
        }
    }
    steps
}

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.is_empty(),
        ["...", rest @ ..] => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        [line, rest @ ..] => actual.first() == Some(line) && matches(rest, &actual[1..]),
    }
}

/// A description of each step of `page` whose output differs.
pub fn failures(name: &str, page: &str) -> Vec<String> {
    failures_by(name, page, matches)
}

/// [`failures`] with another test of whether the lines shown are those printed.
pub fn failures_by(name: &str, page: &str, matches: fn(&[&str], &[&str]) -> bool) -> Vec<String> {
    let scratch = TempDir::new().unwrap();
    let copy = Command::new("cp")
        .arg("-R")
        .arg(repository().join("examples"))
        .arg(scratch.path())
        .status();
    assert!(copy.unwrap().success());
    let binaries = Path::new(BNFIX).parent().unwrap().display();
    let path = format!("{binaries}:{}", std::env::var("PATH").unwrap());
    let failure = |Step { line, command, output }: Step<'_>| {
        let mut bash = Command::new("bash");
        bash.args(["-c", &command]).env("PATH", &path).env("LC_ALL", "C").stdin(Stdio::null());
        let run = Run::from(bash.current_dir(scratch.path()).output().unwrap());
        let actual = run.out + &run.err;
        let differs = !matches(&output, &actual.lines().collect::<Vec<_>>());
        let expected = output.join("\n");
        differs.then(|| {
            format!(
                "{name}:{line}: $ {command}\n--- shown\n{expected}\n--- printed\n{actual:.4000}"
            )
        })
    };
    steps(page).into_iter().filter_map(failure).collect()
}

#[test]
fn the_commands_in_the_manual_print_what_it_shows() {
    let docs = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let (mut failed, mut commands) = (Vec::new(), 0);
    for path in docs.chain([repository().join("README.md")]) {
        if path.is_file() && path.extension().is_some_and(|extension| extension == "md") {
            let page = fs::read_to_string(&path).unwrap();
            commands += steps(&page).len();
            failed.extend(failures(&path.file_name().unwrap().to_string_lossy(), &page));
        }
    }
    assert!(commands > 0, "the manual shows no command");
    assert!(failed.is_empty(), "\n{}", failed.join("\n"));
}

#[test]
fn only_the_exact_output_passes() {
    let passes =
        |output| failures("", &format!("```console\n$ seq \\\n  3\n{output}```\n")).is_empty();
    assert!(["1\n2\n3\n", "1\n...\n", "...\n2\n...\n3\n"].map(passes) == [true; 3]);
    assert!(["1\n2\n", "1\n3\n2\n", "...\n2\n", ""].map(passes) == [false; 4]);
}
