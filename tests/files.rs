//! `-o` leaves a whole file or the old one, whatever the path leads to.

use std::fs::{self, Permissions};
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

use rustix::fs::{CWD, Mode, mkfifoat};

use crate::support::{Folder, Run, inputs};

#[test]
fn the_extension_picks_the_format_unless_one_is_given() {
    let folder = Folder::new();
    for (name, options, format) in [
        ("a.json", "", "json"),
        ("a.TSV", "", "tsv"),
        ("a.txt", "", "csv"),
        ("a.csv", "-f bits", "bits"),
    ] {
        assert_eq!(folder.out(&format!("list yeast.bnet -o {name} {options}")), "");
        assert_eq!(folder.read(name), folder.out(&format!("list yeast.bnet -o - -f {format}")));
    }
    assert!(!folder.has_drafts());
}

#[test]
fn a_run_that_fails_or_is_stopped_keeps_the_old_file() {
    let folder = Folder::new();
    folder.write("out.csv", "old");
    folder.run("list endless.bnet --engine sweep --explain -o out.csv").exits(2);
    folder.run("list endless.bnet --limit 1 --certificate c -o out.csv").exits(2);
    folder.run("list endless.bnet --timeout 0.3 -o out.csv").exits(3).says("incomplete");
    assert_eq!(folder.read("out.csv"), "old");
    assert!(!folder.has_drafts());
}

#[test]
fn a_link_stays_a_link_and_a_file_keeps_its_mode() {
    let folder = Folder::new();
    symlink("target", folder.path("link")).unwrap();
    folder.out("count yeast.bnet -o link");
    fs::set_permissions(folder.path("target"), Permissions::from_mode(0o600)).unwrap();
    folder.out("count switch.bnet -o link");
    assert!(folder.path("link").is_symlink());
    assert_eq!(folder.read("target"), "4\n");
    assert_eq!(folder.path("target").metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
#[cfg(target_os = "linux")]
fn devices_and_named_pipes_are_written_in_place() {
    let folder = Folder::new();
    mkfifoat(CWD, folder.path("pipe"), Mode::RWXU).unwrap();
    let child = folder.command("screen switch.bnet -o pipe").spawn().unwrap();
    assert_eq!(folder.read("pipe"), folder.out("screen switch.bnet"));
    Run::of(child).exits(0);
    assert!(folder.path("pipe").metadata().unwrap().file_type().is_fifo());

    folder.run("list yeast.bnet -o /dev/null --certificate /dev/null").exits(0).says("proved");
    assert_eq!(folder.out("count yeast.bnet -o /dev/stdout"), "7\n");
    folder.run("list yeast.bnet -o /dev/full").exits(2).says("No space left");
}

#[test]
fn no_output_replaces_an_input_or_another_output() {
    let folder = Folder::new();
    let model = folder.read("switch.bnet");
    for args in ["-o ./switch.bnet", "--certificate switch.bnet", "-o same --certificate same"] {
        folder.run(&format!("list switch.bnet {args}")).exits(2).says("would be overwritten");
    }
    assert_eq!(folder.read("switch.bnet"), model);
    assert!(!folder.has("same") && !folder.has_drafts());
}

#[test]
fn an_extension_that_the_command_cannot_honour_gets_a_note() {
    let folder = Folder::new();
    folder.run("graph switch.bnet -o a.png").exits(0).says("will not be png");
    folder.run("report switch.bnet -o a.PDF").exits(0).says("writes html");
    for (args, notes) in [
        ("count switch.bnet yeast.bnet -o a.xlsx", 1),
        ("graph switch.bnet -o a.svg", 0),
        ("list switch.bnet -o a.txt", 0),
    ] {
        assert_eq!(folder.run(args).exits(0).err.matches("will not be").count(), notes, "{args}");
    }
}

#[test]
fn no_derived_name_link_or_redirection_replaces_an_input() {
    let folder = Folder::new();
    let model = folder.read("endless.bnet");
    folder.write("out.partial", &model);
    symlink("endless.bnet", folder.path("soft.partial")).unwrap();
    fs::hard_link(folder.path("endless.bnet"), folder.path("hard.partial")).unwrap();
    symlink("out", folder.path("link")).unwrap();
    for args in [
        "screen out.partial -o out --restart",
        "screen endless.bnet -o soft --restart",
        "screen endless.bnet -o hard --restart",
        "list out.partial -o out",
        "list out.partial -o link",
        "list out.partial -o out --project x0",
        "list endless.bnet -o new --certificate new.partial",
        "sample out.partial -o out -n 1000000000",
        "count switch.bnet out.partial -o out",
    ] {
        folder.run(&format!("{args} --timeout 0.5")).exits(2).says("would be overwritten");
    }
    for args in ["count - -o out.partial", "screen - -o out --restart"] {
        folder.run_with(args, "out.partial").exits(2).says("would be overwritten");
    }
    for args in ["count out.partial", "count out.partial -o /dev/stdout"] {
        let end = fs::File::options().append(true).open(folder.path("out.partial")).unwrap();
        let run = Run::from(folder.command(args).stdout(end).output().unwrap());
        run.exits(2).says("both read and written");
    }
    assert_eq!([folder.read("out.partial"), folder.read("endless.bnet")], [&*model, &*model]);
    assert!(!folder.has("out") && !folder.has_drafts());

    // A single count then does without its journal.
    folder.out("count out.partial -o out");
}

#[test]
#[cfg(target_os = "linux")]
fn a_failed_write_names_its_own_file() {
    let folder = Folder::new();
    folder.write("out.json", "old");
    for args in [
        "count yeast.bnet --certificate /dev/full",
        "list yeast.bnet --certificate /dev/full",
        "list yeast.bnet --cnf /dev/full --drat drat",
        "list yeast.bnet --cnf cnf --drat /dev/full",
    ] {
        let run = folder.run(&format!("{args} -o out.json")).exits(2).says("/dev/full: No space");
        assert!(!run.err.contains("out.json"), "{}", run.err);
    }

    // These points are more than the checker keeps in memory.
    let constants: String = (0..4000).map(|index| format!("c{index}, 0\n")).collect();
    folder.write("wide.bnet", inputs(18) + &constants);
    let mut command = folder.command("list wide.bnet -f bits -o /dev/null");
    let run = Run::from(command.env("TMPDIR", "absent").output().unwrap());
    assert!(!run.exits(2).says("absent").says("TMPDIR").err.contains("/dev/null"));
    assert_eq!(folder.read("out.json"), "old");
}
