//! A thread beside the command: it shows progress, turns Ctrl-C into a stop, and ends the process
//! if a stop goes unheeded, as it does while a model is read or a pipe is full.
//!
//! That thread never writes: standard error can be a full pipe too, so others write for it.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::thread::{Builder, sleep};
use std::time::{Duration, Instant};

use bnfix::wording::{of_bounds, of_coverage};
use bnfix::{ErrorKind, Options, Status};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::cli::console::{self, Console};

const TICK: Duration = Duration::from_millis(25);
/// The time that a command gets to end by itself.
const GRACE: Duration = Duration::from_millis(650);
/// The time that the last line of a forced exit gets to be written.
const LAST_WORDS: Duration = Duration::from_millis(200);
/// When progress first shows and how often it changes, on a terminal and in a log.
const ON_TERMINAL: (Duration, Duration) = (Duration::from_millis(500), Duration::from_millis(100));
const IN_LOG: (Duration, Duration) = (Duration::from_secs(30), Duration::from_secs(30));

#[derive(Clone, Debug)]
pub struct Watch {
    console: Console,
    options: Options,
    started: Instant,
    interrupted: Arc<AtomicBool>,
}

impl Watch {
    pub fn start(console: &Console, options: &Options, quiet: bool) -> Self {
        let (console, options) = (console.clone(), options.clone());
        let watch = Self { console, options, started: Instant::now(), interrupted: Arc::default() };
        let watcher = watch.clone();
        // Without the thread or a handler, a signal keeps its usual effect.
        if Builder::new().spawn(move || watcher.run(quiet)).is_ok() {
            for signal in [SIGINT, SIGTERM] {
                let _ = signal_hook::flag::register(signal, watch.interrupted.clone());
            }
        }
        watch
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// Why the stop is due.
    pub fn cause(&self) -> &'static str {
        if self.interrupted.load(Ordering::Relaxed) { "interrupted" } else { "timed out" }
    }

    /// What a stopped run adds to its closing line: the bounds of a count, or advice.
    pub fn last_words(&self) -> String {
        let bounds = self.options.progress.coverage().map(|coverage| of_bounds(&coverage));
        let words = bounds.as_deref().into_iter().chain(self.options.progress.advice());
        words.map(|words| format!("; {words}")).collect()
    }

    fn run(&self, quiet: bool) {
        sleep(TICK);
        if !quiet {
            let watch = self.clone();
            let _ = Builder::new().spawn(move || watch.report_progress());
        }
        while !self.options.stop.is_due() && !self.interrupted.load(Ordering::Relaxed) {
            sleep(TICK);
        }
        self.options.stop.request();
        sleep(GRACE);
        loop {
            self.force_exit();
        }
    }

    fn report_progress(&self) {
        let can_wipe = std::env::var_os("TERM").is_none_or(|kind| kind != "dumb");
        let can_redraw = io::stderr().is_terminal() && can_wipe;
        let (first, period) = if can_redraw { ON_TERMINAL } else { IN_LOG };
        sleep(first.saturating_sub(self.elapsed()));
        while !self.options.stop.is_due() {
            self.show_progress(can_redraw);
            sleep(period);
        }
    }

    fn show_progress(&self, can_redraw: bool) {
        let Some(mut terminal) = self.console.try_hold().filter(|terminal| !terminal.in_last_step)
        else {
            return;
        };
        let mut line = progress_line(self.options.progress.status(), self.elapsed());
        if let Some(covered) = self.options.progress.coverage().as_ref().and_then(of_coverage) {
            line += &format!(": {covered}");
        }
        if can_redraw {
            line.truncate(console::width().unwrap_or(80).saturating_sub(1));
            terminal.show_progress(&line);
        } else {
            console::to_stderr(&format!("{line}\n"));
        }
    }

    /// Returns only if the command has its result and is putting it in place.
    fn force_exit(&self) {
        let terminal = (0..4).find_map(|_| {
            sleep(TICK);
            self.console.try_hold()
        });
        if terminal.as_ref().is_some_and(|terminal| terminal.in_last_step) {
            return;
        }
        let drafts = self.console.drafts();
        drafts.iter().for_each(|draft| drop(std::fs::remove_file(draft)));
        let (cause, stage) = (self.cause(), self.options.progress.status().stage);
        let wipe = terminal.as_ref().map_or("", |terminal| terminal.eraser());
        let line =
            format!("{wipe}incomplete ({cause}): stopped while {stage}{}\n", self.last_words());
        let (writing, written) = mpsc::channel::<()>();
        let _ = Builder::new().spawn(move || {
            console::to_stderr(&line);
            drop(writing);
        });
        let _ = written.recv_timeout(LAST_WORDS);
        std::process::exit(ErrorKind::Stopped as i32);
    }
}

fn progress_line(status: Status, elapsed: Duration) -> String {
    let Status { stage, done, total, .. } = status;
    let rows = match total {
        Some(total) if total > 0 => {
            format!(": {done} of {total} ({:.0}%)", (100.0 * done as f64 / total as f64).floor())
        }
        _ if done > 0 => format!(": {done}"),
        _ => String::new(),
    };
    format!("[{} s] {stage}{rows}", elapsed.as_secs())
}
