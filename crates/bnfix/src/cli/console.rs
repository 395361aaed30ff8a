//! The two standard streams, shared by the command and the thread that watches it.
//!
//! Whoever writes holds the console, so a progress line is wiped before anything else is printed,
//! and a forced exit never falls in the middle of a row.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

/// Whether the result and the messages appear side by side.
static SHARES_TERMINAL: LazyLock<bool> =
    LazyLock::new(|| io::stdout().is_terminal() && io::stderr().is_terminal());

#[derive(Clone, Debug, Default)]
pub struct Console {
    terminal: Arc<Mutex<Terminal>>,
    /// Unfinished files, which a forced exit has to remove.
    drafts: Arc<Mutex<Vec<PathBuf>>>,
}

#[derive(Debug, Default)]
pub struct Terminal {
    shows_progress: bool,
    /// Whether the terminal's last line holds part of the result, as it does between rows of JSON.
    in_line: bool,
    /// Whether the result is in hand, so that the run must no longer be cut short.
    pub in_last_step: bool,
}

impl Console {
    pub fn hold(&self) -> MutexGuard<'_, Terminal> {
        self.terminal.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The console, unless a write is under way. One to a full pipe can take any time.
    pub fn try_hold(&self) -> Option<MutexGuard<'_, Terminal>> {
        self.terminal.try_lock().ok()
    }

    pub fn drafts(&self) -> MutexGuard<'_, Vec<PathBuf>> {
        self.drafts.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Prints a line on standard error.
    pub fn say(&self, line: &str) {
        let mut terminal = self.hold();
        terminal.wipe();
        let start = if std::mem::take(&mut terminal.in_line) { "\n" } else { "" };
        to_stderr(&format!("{start}{line}\n"));
    }

    /// Prints on standard output.
    pub fn print(&self, bytes: &[u8]) -> io::Result<()> {
        let (mut terminal, mut out) = (self.hold(), io::stdout().lock());
        if let Some(&last) = bytes.last().filter(|_| *SHARES_TERMINAL) {
            terminal.wipe();
            terminal.in_line = last != b'\n';
        }
        out.write_all(bytes)?;
        out.flush()
    }
}

impl Terminal {
    /// Shows `line` in place of the last one, but never over a part of the result.
    pub fn show_progress(&mut self, line: &str) {
        if self.in_line {
            return;
        }
        to_stderr(&format!("\r{line}\x1b[K"));
        self.shows_progress = true;
    }

    /// What to print to remove the progress line, if there is one.
    pub fn eraser(&self) -> &'static str {
        if self.shows_progress { "\r\x1b[K" } else { "" }
    }

    pub fn wipe(&mut self) {
        to_stderr(self.eraser());
        self.shows_progress = false;
    }
}

/// A closed standard error is no reason to fail.
pub fn to_stderr(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// The width of the terminal, if there is one.
pub fn width() -> Option<usize> {
    terminal_size::terminal_size().map(|(width, _)| width.0.into())
}
