//! What a person sees: the executable on a pseudo-terminal.

use std::fs::File;
use std::io::Read;

use rustix::fs::{Mode, OFlags, open};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{Winsize, tcsetwinsize};

use crate::support::{Folder, inputs, intractable};

const WIDTH: usize = 80;

/// All that was sent to the terminal.
fn raw(folder: &Folder, args: &str) -> String {
    let screen = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    let line = open(ptsname(&screen, []).unwrap(), flags, Mode::empty()).unwrap();
    let size = Winsize { ws_row: 24, ws_col: WIDTH as u16, ws_xpixel: 0, ws_ypixel: 0 };
    tcsetwinsize(&line, size).unwrap();
    let mut command = folder.command(args);
    command.env("TERM", "xterm").stdout(line.try_clone().unwrap()).stderr(line);
    let mut child = command.spawn().unwrap();
    drop(command);
    // Linux reports the end of a terminal as an error.
    let mut bytes = Vec::new();
    let _ = File::from(screen).read_to_end(&mut bytes);
    child.wait().unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The lines that stay on the screen.
fn lines(folder: &Folder, args: &str) -> Vec<String> {
    let kept = |line: &str| line.rsplit("\r\x1b[K").next().unwrap().to_owned();
    raw(folder, args).lines().map(kept).collect()
}

#[test]
fn a_short_list_is_a_table_and_one_closing_line() {
    let lines = lines(&Folder::new(), "list switch.bnet");
    assert_eq!((lines.len(), lines[0].as_str()), (6, "A B Out Signal"));
    assert_eq!(
        lines[5],
        "4 fixed points, |P| = 2; proved: each is fixed and none is missing; by the FixedPoint algorithm (Aracena et al.)"
    );
}

#[test]
fn a_long_list_says_that_it_shows_a_part_and_gives_the_total() {
    let folder = Folder::new();
    folder.write("ten.bnet", inputs(10));
    for options in ["--engine search", "--certificate c"] {
        let lines = lines(&folder, &format!("list ten.bnet {options}"));
        let [.., cut, closing] = &lines[..] else { panic!("{lines:?}") };
        assert_eq!(lines.len(), 35, "{options}");
        assert!(
            cut.contains("only the first 32") && closing.contains("1024 fixed points"),
            "{lines:?}"
        );
    }
    folder.run("verify ten.bnet c").prints("1024 fixed points");
    assert_eq!(lines(&folder, "list ten.bnet --format table").len(), 1026);
}

#[test]
fn a_wide_model_gets_a_line_for_each_variable() {
    let lines = lines(&Folder::new(), "list endless.bnet --engine graph");
    assert!(lines[70].starts_with("x69") && lines[..71].iter().all(|line| line.len() <= WIDTH));
    assert!(lines.last().unwrap().contains("1180591620717411303424"), "{lines:?}");
}

#[test]
fn a_long_run_shows_progress_and_wipes_it() {
    let folder = Folder::new();
    folder.write("hard.bn", intractable());
    let text = raw(&folder, "count hard.bn --no-verify --threads 1 --timeout 2");
    assert!(text.contains(" s] searching") && text.contains("\r\x1b[Kincomplete"), "{text:?}");
}

#[test]
fn neither_progress_nor_an_error_runs_into_a_row_of_json() {
    let folder = Folder::new();
    folder.write("hard.bn", intractable());
    let models = "switch.bnet hard.bn absent --threads 1 --model-timeout 1";
    let lines = lines(&folder, &format!("count {models} --format json"));
    assert!(lines.iter().any(|line| line.contains(r#""switch.bnet", "count": "4""#)), "{lines:?}");
    assert!(lines.iter().any(|line| line.starts_with("error: absent")), "{lines:?}");
}

#[test]
fn a_model_without_a_fixed_point_gets_its_reason_unasked() {
    let folder = Folder::new();
    folder.write("ring.bnet", "A, !B\nB, A\n");
    for command in ["list", "count"] {
        let lines = lines(&folder, &format!("{command} ring.bnet"));
        assert_eq!(lines.last().unwrap(), "  negative cycle: A -> B -| A");
    }
}

#[test]
fn many_fixed_points_are_summed_up_on_one_screen() {
    let folder = Folder::new();
    folder.write("many.bnet", inputs(24) + "both, x0 & x1\nyes, 1\nno, 0\nnever, no & x2\n");
    let shown = lines(&folder, "list many.bnet");
    assert_eq!(
        shown[..3],
        [
            "16,777,216 fixed points of 28 variables",
            "always on (1): yes",
            "always off (2): no never"
        ]
    );
    assert!(shown.iter().any(|line| line.contains("both  25.0%")), "{shown:?}");
    assert!(shown.last().unwrap().contains("; proved"));

    folder.write(
        "many.bnet",
        inputs(400) + &(0..99).map(|at| format!("y{at}, 0\n")).collect::<String>(),
    );
    let shown = lines(&folder, "list many.bnet");
    let at = shown.iter().position(|line| line.starts_with("always off (99): y0")).unwrap();
    assert!(
        shown.len() <= 22 && shown[at..shown.len() - 1].iter().all(|line| line.len() <= WIDTH),
        "{shown:?}"
    );
}
