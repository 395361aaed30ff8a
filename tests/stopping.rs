//! Timeouts, signals, lack of memory and closed pipes.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;

use rustix::fs::{CWD, Mode, OFlags, mkfifoat};
use rustix::process::{Pid, Signal, kill_process};

use crate::support::{Folder, Run, intractable, wait_until};

#[test]
fn a_count_that_is_stopped_prints_no_number() {
    let folder = Folder::new();
    folder.write("hard.bn", intractable());
    for command in ["count", "count -f json", "count --no-verify", "frequencies"] {
        let run = folder.run(&format!("{command} hard.bn --timeout 0.2 --quiet"));
        assert_eq!(run.exits(3).says("incomplete (timed out)").out, "", "{command}");
    }
}

#[test]
fn a_list_that_is_stopped_is_valid_and_marked() {
    let folder = Folder::new();
    let list =
        folder.run("list endless.bnet --engine search --timeout 0.2 -f json").exits(3).json();
    assert!(list["complete"] == false && list["count"].is_null());
    assert_eq!(list["rows"], list["fixed_points"].as_array().unwrap().len());
}

#[test]
fn a_signal_keeps_the_rows_so_far_under_another_name() {
    for signal in [Signal::INT, Signal::TERM] {
        let folder = Folder::new();
        let child = folder.command("list endless.bnet -o out.csv --certificate c").spawn().unwrap();
        wait_until(|| folder.has_drafts());
        kill_process(Pid::from_child(&child), signal).unwrap();
        Run::of(child).exits(3).says("incomplete (interrupted)").says("out.csv.partial");
        assert!(!folder.has("out.csv") && !folder.has("c") && !folder.has_drafts());
        assert!(folder.read("out.csv.partial").lines().all(|row| row.split(',').count() == 70));
    }
}

#[test]
fn a_timeout_ends_a_run_that_waits_for_input_or_for_its_reader() {
    let folder = Folder::new();
    for args in ["count -", "list endless.bnet --no-verify"] {
        let mut command = folder.command(&format!("{args} --timeout 0.1"));
        let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
        wait_until(|| child.try_wait().unwrap().is_some());
        Run::of(child).exits(3).says("incomplete (timed out)");
    }
}

/// Makes a named pipe that is full, and that stays so while the result lives.
fn full_pipe(folder: &Folder, name: &str) -> File {
    mkfifoat(CWD, folder.path(name), Mode::RWXU).unwrap();
    let pipe = rustix::fs::open(folder.path(name), OFlags::RDWR | OFlags::NONBLOCK, Mode::empty());
    let mut pipe = File::from(pipe.unwrap());
    while pipe.write(b"x").is_ok() {}
    pipe
}

#[test]
fn a_timeout_ends_a_run_whose_result_proof_or_messages_nobody_reads() {
    let folder = Folder::new();
    let _pipe = full_pipe(&folder, "pipe");
    let start = |args: &str| folder.command(&format!("{args} --timeout 0.3"));
    let mut commands = [
        "report switch.bnet -o pipe",
        "count switch.bnet -o pipe",
        "count switch.bnet -o pipe --certificate c",
        "list switch.bnet --certificate pipe",
        "pfvs switch.bnet -o pipe",
        "list endless.bnet -o /dev/null --no-verify",
    ]
    .map(start);
    commands[5].stderr(File::create(folder.path("pipe")).unwrap());
    for mut child in commands.map(|mut command| command.spawn().unwrap()) {
        wait_until(|| child.try_wait().unwrap().is_some());
        Run::of(child).exits(3);
    }
}

#[test]
fn a_signal_ends_a_run_whose_result_nobody_reads() {
    for signal in [Signal::INT, Signal::TERM] {
        let folder = Folder::new();
        let _pipe = full_pipe(&folder, "pipe");
        let mut child =
            folder.command("count switch.bnet -o pipe --certificate c").spawn().unwrap();
        wait_until(|| folder.has("c"));
        kill_process(Pid::from_child(&child), signal).unwrap();
        wait_until(|| child.try_wait().unwrap().is_some());
        Run::of(child).exits(3).says("incomplete (interrupted)");
    }
}

#[test]
fn a_proof_whose_reader_leaves_is_a_failure() {
    let folder = Folder::new();
    folder.out("generate -n 20000 -o large.bnet");
    let mut child =
        folder.command("count large.bnet -o out --certificate /dev/stdout").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    Run::of(child).exits(2).says("/dev/stdout: Broken pipe");
}

#[test]
fn a_graph_that_outgrows_its_memory_gives_no_proof() {
    let folder = Folder::new();
    folder.write("hard.bn", intractable());
    let run = folder.run("count hard.bn --certificate c --max-memory 20k");
    assert_eq!(run.exits(3).says("--max-memory").out, "");
    assert!(!folder.has("c") && !folder.has_drafts());
}

#[test]
fn a_closed_pipe_ends_the_run_quietly_unless_a_proof_is_lost() {
    let folder = Folder::new();
    for (args, code) in [
        ("list endless.bnet", 0),
        ("list endless.bnet --no-verify -f jsonl", 0),
        ("sample endless.bnet -n 1000000000", 0),
        ("screen endless.bnet --pairs", 0),
        ("generate -n 50000", 0),
        ("list endless.bnet --certificate c", 2),
    ] {
        let mut child = folder.command(args).spawn().unwrap();
        BufReader::new(child.stdout.take().unwrap()).take(1 << 12).lines().next().unwrap().unwrap();
        let run = Run::of(child).exits(code);
        assert_eq!(run.err.is_empty(), code == 0, "{args}: {}", run.err);
    }
}
