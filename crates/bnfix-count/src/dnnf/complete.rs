//! Turning paths through the graph into whole states, a block at a time and on all threads.
//!
//! A path sets some variables; the others were stripped. With the set ones clamped, the stripped
//! ones have no cycle left among them, so repeating their rules until nothing changes finds them.

use std::ops::ControlFlow;

use bnfix_circuit::{LANES, Lanes, Memory, Program, WORDS, lanes_to_rows, rows_to_lanes};
use bnfix_network::{States, Stop, Stopped};
use bnfix_work::in_order;

use super::DecisionGraph;
use super::record::Setting;
use crate::tuning;
use crate::{Error, Options, Sink};

/// The variables that one path sets, as packed rows. Values outside `known` mean nothing.
#[derive(Clone)]
pub(super) struct Partial {
    known: Vec<u64>,
    values: Vec<u64>,
}

impl Partial {
    pub(super) fn new(graph: &DecisionGraph) -> Self {
        let stride = States::new(graph.rules.width()).stride();
        let mut partial = Self { known: vec![0; stride], values: vec![0; stride] };
        partial.apply(graph.record.forced(&graph.record.root));
        partial
    }

    #[inline]
    pub(super) fn set(&mut self, var: usize, value: bool) {
        let (word, bit) = (var / 64, var % 64);
        self.known[word] |= 1 << bit;
        self.values[word] = self.values[word] & !(1 << bit) | u64::from(value) << bit;
    }

    #[inline]
    pub(super) fn unset(&mut self, var: usize) {
        self.known[var / 64] &= !(1 << (var % 64));
    }

    #[inline]
    pub(super) fn apply(&mut self, settings: &[Setting]) {
        settings.iter().for_each(|setting| self.set(setting.var(), setting.value()));
    }

    pub(super) fn reset_to(&mut self, other: &Self) {
        self.known.copy_from_slice(&other.known);
        self.values.copy_from_slice(&other.values);
    }
}

/// Collects partial states and completes them.
pub(super) struct Completer<'a> {
    program: &'a Program,
    stop: &'a Stop,
    rows: Partial,
    memory: Memory<WORDS>,
    clamped: Vec<Lanes>,
    points: States,
}

impl Completer<'_> {
    #[inline]
    pub(super) fn push(&mut self, partial: &Partial) -> Result<(), Stopped> {
        for (&known, &value) in partial.known.iter().zip(&partial.values) {
            self.rows.known.push(known);
            self.rows.values.push(value);
        }
        if self.rows.known.len() == LANES * partial.known.len() { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<(), Stopped> {
        let (width, stride) = (self.points.width(), self.points.stride());
        let count = self.rows.known.len() / stride;
        if count == 0 {
            return Ok(());
        }
        // Spare lanes are clamped throughout: left to run, they might never settle.
        self.rows.known.resize(LANES * stride, u64::MAX);
        rows_to_lanes(&self.rows.known, stride, &mut self.clamped);
        rows_to_lanes(&self.rows.values, stride, &mut self.memory[..width]);
        while self.program.update_unclamped(&mut self.memory, &self.clamped) != [0; WORDS] {
            self.stop.check()?;
        }
        lanes_to_rows(&self.memory[..width], count, &mut self.points);
        self.rows.known.clear();
        self.rows.values.clear();
        Ok(())
    }
}

impl DecisionGraph {
    /// Sends `total` points to `sink`. `produce(first, count, completer)` pushes those from
    /// position `first` on; the chunks that it is asked for do not depend on the threads.
    pub(super) fn stream(
        &self,
        total: u128,
        options: &Options,
        produce: impl Fn(u128, usize, &mut Completer) -> Result<(), Stopped> + Sync,
        sink: Sink<'_>,
    ) -> Result<(), Error> {
        let (width, root) = (self.rules.width(), Partial::new(self));
        let is_open = |var: usize| root.known[var / 64] >> (var % 64) & 1 == 0;
        let program = Program::downstream(&self.rules, |var| is_open(var.index()));
        let per_chunk =
            (tuning::CHUNK_WORDS / root.known.len()).next_multiple_of(LANES).max(LANES) as u128;
        let worker = || {
            let mut completer = Completer {
                program: &program,
                stop: &options.stop,
                rows: Partial { known: Vec::new(), values: Vec::new() },
                memory: Program::memory(&[&program]),
                clamped: vec![[0; WORDS]; width],
                points: States::new(width),
            };
            let produce = &produce;
            move |chunk: u128| {
                options.stop.check()?;
                let first = chunk * per_chunk;
                produce(first, per_chunk.min(total - first) as usize, &mut completer)?;
                completer.flush()?;
                Ok(std::mem::replace(&mut completer.points, States::new(width)))
            }
        };
        let flow =
            in_order(total.div_ceil(per_chunk), options.threads, worker, |points| match points {
                Ok(points) => sink(&points).map_break(Ok),
                Err(Stopped) => ControlFlow::Break(Err(Error::Stopped)),
            });
        flow.break_value().unwrap_or(Ok(()))
    }
}
