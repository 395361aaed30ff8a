//! One run of the program: its options, what it tells the user, and how it ends.

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::time::Duration;

use bnfix::{End, Error, ErrorKind, Inputs, Model, Options, Outcome};

use crate::base::tuning::EXTRA_TIME;
use crate::cli::args::{Common, ModelArgs};
use crate::cli::claims::Claims;
use crate::cli::console::{self, Console};
use crate::cli::watch::Watch;

/// File extensions from which a reader would expect a certain format.
const KNOWN_EXTENSIONS: &[&str] = &[
    "csv", "tsv", "json", "jsonl", "dot", "svg", "html", "png", "jpg", "pdf", "xls", "xlsx",
    "parquet", "gz", "zip",
];

/// How a command ended, once it has told the user all there is to tell: well, or with this fault.
pub type Exit = Option<ErrorKind>;

#[derive(Debug)]
pub struct Session {
    pub options: Options,
    pub console: Console,
    pub claims: RefCell<Claims>,
    common: Common,
    watch: Watch,
    stats: RefCell<Vec<(&'static str, String)>>,
}

impl Session {
    pub fn start(common: Common) -> Self {
        let mut options = Options::default();
        options.verify = !common.no_verify;
        options.threads = common.threads.unwrap_or(0).into();
        options.max_memory = common.max_memory.unwrap_or(options.max_memory);
        options.stop = options.stop.child(common.timeout);
        options.progress.enter("reading");
        let console = Console::default();
        let watch = Watch::start(&console, &options, common.quiet);
        Self {
            options,
            console,
            claims: RefCell::default(),
            common,
            watch,
            stats: RefCell::default(),
        }
    }

    /// The file named by `-o`.
    pub fn output_path(&self) -> Option<&Path> {
        self.common.output.as_deref().filter(|&path| path != "-")
    }

    /// Says so if the name of the `-o` file promises a format that it will not have.
    pub fn note_wrong_extension(&self, formats: &[&str]) {
        let Some(extension) = self.output_path().and_then(Path::extension) else { return };
        let extension = extension.to_string_lossy().to_ascii_lowercase();
        if KNOWN_EXTENSIONS.contains(&&*extension) && !formats.contains(&&*extension) {
            let formats = formats.join(", ");
            self.note(&format!("the file will not be {extension}; this command writes {formats}"));
        }
    }

    /// Whether the result goes straight to a person.
    pub fn on_terminal(&self) -> bool {
        self.output_path().is_none() && io::stdout().is_terminal()
    }

    /// The width of the terminal, if the result goes to one.
    pub fn line_width(&self) -> Option<usize> {
        self.on_terminal().then(console::width).flatten()
    }

    /// Reads and changes the model, and passes on the reader's notes.
    pub fn load(&self, args: &ModelArgs) -> Result<Model, Error> {
        self.claims.borrow_mut().read_model(&args.path, args.changes.from, &args.changes.cfg);
        let model = Model::load_with_cfg(&args.path, args.changes.from, &args.changes.cfg)?;
        let mut model = model.with_changes(&args.changes.to_changes())?;
        if args.changes.inputs == Some(Inputs::Free) {
            model = model.with_inputs(Inputs::Free);
        }
        model.reading_notes().iter().for_each(|note| self.note(note));
        Ok(model)
    }

    /// [`Self::load`], with the notes on signs if they are quick to find.
    pub fn load_with_sign_notes(&self, args: &ModelArgs) -> Result<Model, Error> {
        let model = self.load(args)?;
        let notes = self.if_quick(|options| model.quick_sign_notes(options));
        notes.iter().flatten().for_each(|note| self.note(note));
        Ok(model)
    }

    /// [`Self::load`] for a command about the signed graph, to which the notes on signs belong.
    pub fn load_structure(&self, args: &ModelArgs) -> Result<Model, Error> {
        args.changes.refuse_filters()?;
        let model = self.load(args)?;
        model.sign_notes(&self.options)?.iter().for_each(|note| self.note(note));
        if !model.network().is_boolean() {
            self.note("a multi-valued variable has a vertex for each level: A>=1, A>=2 and so on");
        }
        Ok(model)
    }

    /// Works out something that only adds to a message, if that is quick. A quiet run, or an
    /// unchecked one into a pipe or a file, spends nothing on it.
    pub fn if_quick<T>(&self, work: impl FnOnce(&Options) -> Result<T, Error>) -> Option<T> {
        if self.common.quiet || !(self.options.verify || self.on_terminal()) {
            return None;
        }
        let mut options = self.options.clone();
        options.stop = options.stop.child(Some(EXTRA_TIME));
        work(&options).ok()
    }

    pub fn note(&self, note: &str) {
        self.summary(&format!("note: {note}"));
    }

    /// Says why a result is less than proved, if it is. This comes just before the closing line.
    pub fn explain(&self, shortfall: Option<&str>) {
        if let Some(shortfall) = shortfall {
            self.note(&format!("not proved: {shortfall}"));
        }
    }

    /// [`Self::explain`] and [`Self::conclude`] for the rows of a query.
    pub fn conclude_rows(&self, outcome: Outcome, line: &str) -> Exit {
        self.explain(outcome.shortfall.filter(|_| outcome.end != End::Closed));
        self.conclude(outcome.end, line)
    }

    /// The closing line of a run that did all that was asked.
    pub fn summary(&self, line: &str) {
        if !self.common.quiet {
            self.console.say(line);
        }
    }

    /// The closing line of a stream of rows, and the exit that goes with its end.
    pub fn conclude(&self, end: End, line: &str) -> Exit {
        match end {
            End::Complete => self.summary(line),
            End::Closed => {}
            _ => self.console.say(&format!("incomplete ({}): {line}", self.cause(end))),
        }
        matches!(end, End::Stopped | End::Memory).then_some(ErrorKind::Stopped)
    }

    /// Why rows are missing.
    pub fn cause(&self, end: End) -> &'static str {
        match end {
            End::Limit => "limit reached",
            End::Memory => "out of memory; raise --max-memory",
            _ => self.watch.cause(),
        }
    }

    /// From here on, the run is not cut short: the result is written, and only has to be put in
    /// place. Nothing that can block may follow, except through the console.
    pub fn enter_last_step(&self) {
        self.console.hold().in_last_step = true;
    }

    /// Adds a line to what `--stats` prints.
    pub fn stat(&self, label: &'static str, value: impl ToString) {
        self.stats.borrow_mut().push((label, value.to_string()));
    }

    pub fn end(self, result: Result<Exit, Error>) -> u8 {
        self.enter_last_step();
        let exit = result.unwrap_or_else(|error| self.report(&error));
        if self.common.stats {
            self.print_stats();
        }
        self.console.hold().wipe();
        exit.map_or(0, |kind| kind as u8)
    }

    fn report(&self, error: &Error) -> Exit {
        let stopped = |end| {
            let (cause, stage) = (self.cause(end), self.options.progress.status().stage);
            format!(
                "incomplete ({cause}): stopped while {stage}, with no result{}",
                self.watch.last_words()
            )
        };
        self.console.say(&match error {
            Error::Io(error) if error.kind() == io::ErrorKind::BrokenPipe => return None,
            Error::Stopped => stopped(End::Stopped),
            Error::Memory => stopped(End::Memory),
            _ => format!("error: {error}"),
        });
        Some(error.kind())
    }

    fn print_stats(&self) {
        let milliseconds = |time: Duration| format!("{:.1} ms", time.as_secs_f64() * 1e3);
        let times =
            self.options.progress.times().into_iter().chain([("total", self.watch.elapsed())]);
        let times = times.map(|(stage, time)| (stage, milliseconds(time)));
        for (label, value) in self.stats.take().into_iter().chain(times) {
            self.console.say(&format!("{label:<26}{value:>14}"));
        }
    }
}
