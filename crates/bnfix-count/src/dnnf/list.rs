//! Listing by rank, with no dead ends.
//!
//! A point is a sequence of binary choices, which advances like an odometer. In an arm, the parts
//! come first and the free inputs last; the last choice varies fastest, and 0 comes before 1.

use num_bigint::BigUint;
use num_integer::Integer;

use super::complete::{Completer, Partial};
use super::{DecisionGraph, Dnnf, DnnfArm};
use crate::{Error, Options, Sink};

impl DecisionGraph {
    /// Sends the points of rank `start..end` to `sink`, in order. Ranks past the count are ignored.
    ///
    /// # Errors
    /// If the run is stopped.
    pub fn list(
        &self,
        start: &BigUint,
        end: &BigUint,
        options: &Options,
        sink: Sink<'_>,
    ) -> Result<(), Error> {
        let end = end.min(&self.count);
        if start >= end {
            return Ok(());
        }
        // No run will ever get through 2^128 points.
        let total = u128::try_from(end - start).unwrap_or(u128::MAX);
        let produce = |first: u128, count: usize, completer: &mut Completer| {
            let mut cursor = Cursor::at(self, start + first);
            completer.push(&cursor.partial)?;
            (1..count).try_for_each(|_| {
                cursor.advance();
                completer.push(&cursor.partial)
            })
        };
        self.stream(total, options, produce, sink)
    }
}

#[derive(Clone, Copy)]
enum Choice {
    Decision(u32),
    Input(u32),
}

/// A cell of the list of choices still to make. Lists share their tails.
#[derive(Clone, Copy)]
struct Cell {
    choice: Choice,
    next: Option<u32>,
}

/// A choice that was made.
struct Digit {
    cell: Cell,
    value: bool,
    /// How many cells there were before it.
    cells: usize,
}

struct Cursor<'a> {
    record: &'a Dnnf,
    partial: Partial,
    cells: Vec<Cell>,
    digits: Vec<Digit>,
}

impl<'a> Cursor<'a> {
    /// The cursor at `rank`, which is below the count.
    fn at(graph: &'a DecisionGraph, rank: BigUint) -> Self {
        let record = &graph.record;
        let mut cursor =
            Self { record, partial: Partial::new(graph), cells: Vec::new(), digits: Vec::new() };
        // One rank for each cell of the list, in reverse.
        let mut ranks = Vec::new();
        let mut next = cursor.enter(&record.root, None);
        divide(record, &record.root, rank, &mut ranks);
        while let (Some(index), Some(rank)) = (next, ranks.pop()) {
            let cell = cursor.cells[index as usize];
            let value = match cell.choice {
                Choice::Input(_) => rank.is_odd(),
                Choice::Decision(decision) => {
                    let arms = &record.decisions[decision as usize].arms;
                    let first = arms[0].count.big();
                    let second = rank >= *first;
                    let rank = if second { rank - &*first } else { rank };
                    divide(record, &arms[usize::from(second)], rank, &mut ranks);
                    second
                }
            };
            next = cursor.choose(cell, value);
        }
        cursor
    }

    /// Moves to the next rank, if there is one.
    #[inline]
    fn advance(&mut self) {
        let mut next = loop {
            let Some(Digit { cell, value, cells }) = self.digits.pop() else { return };
            self.cells.truncate(cells);
            match cell.choice {
                Choice::Input(var) => self.partial.unset(var as usize),
                Choice::Decision(decision) => {
                    let forced = self.record.forced(self.arm(decision, value));
                    forced.iter().for_each(|setting| self.partial.unset(setting.var()));
                }
            }
            if !value && self.allows(cell.choice, true) {
                break self.choose(cell, true);
            }
        };
        while let Some(index) = next {
            let cell = self.cells[index as usize];
            next = self.choose(cell, !self.allows(cell.choice, false));
        }
    }

    #[inline]
    fn arm(&self, decision: u32, value: bool) -> &'a DnnfArm {
        &self.record.decisions[decision as usize].arms[usize::from(value)]
    }

    #[inline]
    fn allows(&self, choice: Choice, value: bool) -> bool {
        match choice {
            Choice::Input(_) => true,
            Choice::Decision(decision) => !self.arm(decision, value).count.is_zero(),
        }
    }

    /// Makes a choice, and returns the list of those that are left.
    #[inline]
    fn choose(&mut self, cell: Cell, value: bool) -> Option<u32> {
        self.digits.push(Digit { cell, value, cells: self.cells.len() });
        match cell.choice {
            Choice::Input(var) => {
                self.partial.set(var as usize, value);
                cell.next
            }
            Choice::Decision(decision) => self.enter(self.arm(decision, value), cell.next),
        }
    }

    /// Puts the choices of `arm` in front of the list `next`.
    fn enter(&mut self, arm: &DnnfArm, mut next: Option<u32>) -> Option<u32> {
        self.partial.apply(self.record.forced(arm));
        let inputs =
            self.record.free(arm).iter().rev().map(|input| Choice::Input(input.var() as u32));
        let parts = self.record.parts(arm).iter().rev().map(|&part| Choice::Decision(part));
        for choice in inputs.chain(parts) {
            self.cells.push(Cell { choice, next });
            next = Some(self.cells.len() as u32 - 1);
        }
        next
    }
}

/// Pushes the digits of `rank` within `arm`, in the order in which `Cursor::enter` adds choices.
fn divide(record: &Dnnf, arm: &DnnfArm, mut rank: BigUint, ranks: &mut Vec<BigUint>) {
    let inputs = record.free(arm).len() as u64;
    ranks.extend((0..inputs).map(|bit| BigUint::from(rank.bit(bit))));
    rank >>= inputs;
    for &part in record.parts(arm).iter().rev() {
        let (rest, digit) = rank.div_rem(&record.decisions[part as usize].count.big());
        ranks.push(digit);
        rank = rest;
    }
}
