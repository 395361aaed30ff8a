//! Fixed points that a thread produces a little ahead of the Python loop that takes them.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver};
use std::thread;

use bnfix::{Algorithm, Error, Level, Network, Outcome, StateRef, States, Stop};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use crate::error::raise;
use crate::options::{Options, heed_signals, receive};

type Sink<'a> = &'a mut dyn FnMut(&States) -> ControlFlow<()>;

enum Message {
    Points(States),
    End(Result<Outcome, Error>),
}

enum Phase {
    /// The lock is never contended. It only makes the class `Sync`.
    Running(Mutex<Receiver<Message>>),
    Ended(Outcome),
    /// Closed, interrupted or failed. Asking for more is an error, never a quiet end.
    Broken,
}

#[pyclass(module = "bnfix._native")]
pub struct Stream {
    model: bnfix::Model,
    names: Vec<Py<PyString>>,
    stop: Stop,
    verify: bool,
    phase: Phase,
    block: States,
    taken: usize,
}

impl Stream {
    pub fn start(
        py: Python<'_>,
        model: &bnfix::Model,
        options: &Options,
        produce: impl FnOnce(&bnfix::Model, &bnfix::Options, Sink<'_>) -> Result<Outcome, Error>
        + Send
        + 'static,
    ) -> PyResult<Self> {
        let (sender, receiver) = mpsc::sync_channel(1);
        let (own, limits) = (model.clone(), options.inner.clone());
        thread::Builder::new().spawn(move || {
            let mut sink = |points: &States| match sender.send(Message::Points(points.clone())) {
                Ok(()) => ControlFlow::Continue(()),
                Err(_) => ControlFlow::Break(()),
            };
            let end = produce(&own, &limits, &mut sink).and_then(Outcome::uncut);
            drop(sender.send(Message::End(end)));
        })?;
        let species = model.network().species().iter();
        Ok(Self {
            model: model.clone(),
            names: species.map(|one| PyString::new(py, one.name()).unbind()).collect(),
            stop: options.inner.stop.clone(),
            verify: options.inner.verify,
            phase: Phase::Running(Mutex::new(receiver)),
            block: States::new(0),
            taken: 0,
        })
    }

    /// Waits until the block has a point that is not taken yet. False at the end.
    fn fill(&mut self, py: Python<'_>) -> PyResult<bool> {
        while self.taken == self.block.len() {
            let receiver = match std::mem::replace(&mut self.phase, Phase::Broken) {
                Phase::Running(receiver) => receiver.into_inner().expect("it is never locked"),
                Phase::Ended(outcome) => {
                    self.phase = Phase::Ended(outcome);
                    return Ok(false);
                }
                Phase::Broken => return Err(PyValueError::new_err("the list was cut short")),
            };
            heed_signals(py, &self.stop)?;
            let stop = &self.stop;
            let (message, receiver) = py.detach(move || (receive(&receiver, stop), receiver));
            match message?.ok_or_else(|| PyRuntimeError::new_err("the search panicked"))? {
                Message::Points(points) => {
                    (self.block, self.taken) = (points, 0);
                    self.phase = Phase::Running(Mutex::new(receiver));
                }
                Message::End(end) => self.phase = Phase::Ended(end.map_err(raise)?),
            }
        }
        Ok(true)
    }
}

#[pymethods]
impl Stream {
    /// The next point, or nothing at the end.
    fn take<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyDict>>> {
        if !self.fill(py)? {
            return Ok(None);
        }
        let (state, point) = (self.block.get(self.taken).expect("just filled"), PyDict::new(py));
        for (name, level) in self.names.iter().zip(levels(self.model.network(), state)) {
            point.set_item(name, level)?;
        }
        self.taken += 1;
        Ok(Some(point))
    }

    /// The number of some next points, 0 at the end, and their levels, row by row.
    fn take_block(&mut self, py: Python<'_>) -> PyResult<(usize, Vec<u8>)> {
        self.fill(py)?;
        let start = std::mem::replace(&mut self.taken, self.block.len());
        let (network, rest) = (self.model.network(), self.block.iter().skip(start));
        Ok((rest.len(), rest.flat_map(|state| levels(network, state)).collect()))
    }

    /// What has been checked so far, and whether the points taken are all.
    fn status(&self) -> Status {
        match self.phase {
            Phase::Ended(outcome) => status(outcome),
            _ => (if self.verify { Level::Points } else { Level::None }.name(), false, None, None),
        }
    }

    /// The number of all points, once they are out.
    fn rows(&self) -> Option<u64> {
        if let Phase::Ended(outcome) = self.phase { Some(outcome.rows) } else { None }
    }

    fn close(&mut self) {
        self.stop.request();
        if matches!(self.phase, Phase::Running(_)) {
            (self.phase, self.taken) = (Phase::Broken, self.block.len());
        }
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        self.stop.request();
    }
}

/// The verification level of some rows, whether they are all, the algorithm that found them, and why
/// they are not proved.
pub type Status = (&'static str, bool, Option<&'static str>, Option<&'static str>);

pub fn status(outcome: Outcome) -> Status {
    let algorithm = outcome.algorithm.map(Algorithm::name);
    (outcome.level.name(), outcome.is_complete(), algorithm, outcome.shortfall)
}

/// The level of each species.
pub fn levels<'a>(network: &'a Network, state: StateRef<'a>) -> impl Iterator<Item = u8> + 'a {
    const { assert!(bnfix_formats::limits::LEVEL <= u8::MAX as u32) };
    network.species().iter().map(move |species| species.level(state) as u8)
}
