//! The limits of a query, and running one so that other threads go on and Ctrl-C ends it.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use bnfix::{Error, Stop};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyType;

use crate::error::{InputError, TimeLimitError, raise};

/// How often a waiting thread lets Python handle its signals.
const POLL: Duration = Duration::from_millis(50);

/// The time that work on a file gets to end by itself, once it is told to stop.
const GRACE: Duration = Duration::from_millis(650);

/// The options of one query. Its time runs from when they are made.
#[pyclass(frozen, module = "bnfix._native")]
pub struct Options {
    pub inner: bnfix::Options,
    deadline: Option<Instant>,
    /// As it was given, so that a worker on another machine takes its own default.
    max_memory: Option<i64>,
}

type Arguments = (bool, usize, Option<f64>, Option<i64>);

#[pymethods]
impl Options {
    #[new]
    #[pyo3(signature = (verify=true, threads=0, timeout=None, max_memory=None))]
    fn new(
        verify: bool,
        threads: i64,
        timeout: Option<f64>,
        max_memory: Option<i64>,
    ) -> PyResult<Self> {
        let (mut inner, timeout) = (bnfix::Options::default(), seconds(timeout)?);
        inner.verify = verify;
        inner.threads = natural("threads", threads)?;
        inner.stop = Stop::new().child(timeout);
        if let Some(bytes) = max_memory {
            inner.max_memory = natural("max_memory", bytes)?;
        }
        Ok(Self {
            inner,
            deadline: timeout.and_then(|time| Instant::now().checked_add(time)),
            max_memory,
        })
    }

    fn seconds_left(&self) -> Option<f64> {
        Some(self.deadline?.saturating_duration_since(Instant::now()).as_secs_f64())
    }

    /// Ends the work that has these options, in this process.
    fn cancel(&self) {
        self.inner.stop.request();
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, Arguments) {
        let bnfix::Options { verify, threads, .. } = self.inner;
        (py.get_type::<Self>(), (verify, threads, self.seconds_left(), self.max_memory))
    }
}

impl Options {
    /// The exception for `error`, with the advice of a query that was stopped.
    fn raise(&self, error: Error) -> PyErr {
        match (error, self.inner.progress.advice()) {
            (Error::Stopped, Some(advice)) => {
                TimeLimitError::new_err(format!("the time ran out; {advice}"))
            }
            (error, _) => raise(error),
        }
    }

    /// Runs `work` without the GIL. It gets a thread of its own, since Python handles a signal only
    /// when its main thread asks.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&bnfix::Options) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        py.detach(|| {
            thread::scope(|scope| {
                let (alive, ended) = mpsc::channel::<()>();
                let worker = thread::Builder::new().spawn_scoped(scope, move || {
                    let _alive = alive;
                    work(&self.inner)
                })?;
                receive(&ended, &self.inner.stop)?;
                worker
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                    .map_err(|error| self.raise(error))
            })
        })
    }

    /// [`Self::run`] for work that opens a path. That may be a pipe, on which the work would wait
    /// for ever, so a thread that does not heed the stop is left behind.
    pub fn run_on_file<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&bnfix::Options) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let (options, stop) = (self.inner.clone(), &self.inner.stop);
        py.detach(|| {
            let (sender, result) = mpsc::channel();
            thread::Builder::new().spawn(move || drop(sender.send(work(&options))))?;
            let mut signalled = Ok(());
            loop {
                let is_due = stop.is_due();
                match result.recv_timeout(if is_due { GRACE } else { POLL }) {
                    Ok(done) => return signalled.and(done.map_err(|error| self.raise(error))),
                    Err(RecvTimeoutError::Disconnected) => {
                        return Err(PyRuntimeError::new_err("the query panicked"));
                    }
                    Err(_) if is_due => return signalled.and(Err(self.raise(Error::Stopped))),
                    Err(_) => signalled = Python::attach(|py| heed_signals(py, stop)),
                }
            }
        })
    }
}

impl From<bnfix::Options> for Options {
    fn from(inner: bnfix::Options) -> Self {
        Self { inner, deadline: None, max_memory: None }
    }
}

/// Waits, without the GIL, for a message or for the sender's end. An exception from a signal
/// handler requests `stop`.
pub fn receive<T>(receiver: &Receiver<T>, stop: &Stop) -> PyResult<Option<T>> {
    loop {
        match receiver.recv_timeout(POLL) {
            Err(RecvTimeoutError::Timeout) => Python::attach(|py| heed_signals(py, stop))?,
            message => return Ok(message.ok()),
        }
    }
}

pub fn heed_signals(py: Python<'_>, stop: &Stop) -> PyResult<()> {
    py.check_signals().inspect_err(|_| stop.request())
}

pub fn seconds(seconds: Option<f64>) -> PyResult<Option<Duration>> {
    let convert = |seconds: f64| match seconds >= 0.0 {
        true => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        false => Err(InputError::new_err(format!("a timeout cannot be {seconds} seconds"))),
    };
    seconds.map(convert).transpose()
}

/// `value` as an unsigned number, with an error that names the argument.
pub fn natural<T: TryFrom<i128>>(name: &str, value: impl Into<i128>) -> PyResult<T> {
    let value = value.into();
    T::try_from(value).map_err(|_| InputError::new_err(format!("{name} cannot be {value}")))
}
