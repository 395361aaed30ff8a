//! From arithmetic on levels to Boolean conditions, without going through the states.
//!
//! Each part of a formula is a [`Number`]: the sorted values that it may take. "It is at least its
//! kth value" is a condition on the same thresholds of its operands, and only the thresholds that
//! the result needs are built. So the work grows with the values of each part, and not with the
//! combinations of the regulators. A monotone operation gives a monotone condition.
//!
//! Operands are taken to be independent, so a number may list a value that no state gives it. The
//! condition for such a value never holds.

use std::collections::BTreeSet;
use std::ops::Range;

use bnfix_network::{Expr, NetworkBuilder, VarId};
use rustc_hash::FxHashMap;

use crate::error::{Fault, Parsed};
use crate::limits;
use crate::logic::{all, any};
use crate::model::check_room;

/// Steps for a file. Working out one value counts as [`CELL_STEPS`].
const BUDGET: usize = 2_000_000_000;
const CELL_STEPS: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Number(usize);

/// "The number is at least its value of this rank".
type Threshold = (Number, usize);
/// A conjunction of thresholds, each of which is to hold or not to hold.
type Term = Vec<(Threshold, bool)>;

enum Source {
    Constant,
    Level(VarId),
    Table(Table),
    /// A condition with two values, then the results for its higher and its lower one.
    Choice([Number; 3]),
}

/// The rank of the result for each pair of values. The operand with fewer values gives the rows.
struct Table {
    rows: Number,
    columns: Number,
    ranks: Vec<u32>,
    width: usize,
    /// Whether each row only rises or only falls.
    monotone: bool,
}

/// The numbers of one formula, each after its operands.
pub(crate) struct Arithmetic<'a, T> {
    /// Where the formula stands.
    at: &'a str,
    numbers: Vec<(Vec<T>, Source)>,
    cells: usize,
    spent: usize,
}

impl<'a, T: Ord + Copy> Arithmetic<'a, T> {
    pub(crate) fn new() -> Self {
        Self { at: "", numbers: Vec::new(), cells: 0, spent: 0 }
    }

    /// Drops all numbers, to begin the formula that stands `at` this place.
    pub(crate) fn start(&mut self, at: &'a str) {
        self.numbers.clear();
        (self.at, self.cells) = (at, 0);
    }

    pub(crate) fn values(&self, number: Number) -> &[T] {
        &self.numbers[number.0].0
    }

    pub(crate) fn constant(&mut self, value: T) -> Number {
        self.add(vec![value], Source::Constant)
    }

    /// The level of `species`, given a rising value for each level.
    pub(crate) fn level(&mut self, species: VarId, values: Vec<T>) -> Number {
        self.add(values, Source::Level(species))
    }

    pub(crate) fn map(&mut self, of: Number, function: impl Fn(T) -> T) -> Parsed<'a, Number> {
        let unread = self.constant(self.values(of)[0]);
        self.combine(unread, of, |_, value| function(value))
    }

    pub(crate) fn combine(
        &mut self,
        left: Number,
        right: Number,
        operation: impl Fn(T, T) -> T,
    ) -> Parsed<'a, Number> {
        let swapped = self.values(left).len() > self.values(right).len();
        let (rows, columns) = if swapped { (right, left) } else { (left, right) };
        let width = self.values(columns).len();
        self.take_cells(self.values(rows).len().saturating_mul(width))?;
        let mut results = Vec::new();
        for &row in self.values(rows) {
            results.extend(self.values(columns).iter().map(|&column| match swapped {
                true => operation(column, row),
                false => operation(row, column),
            }));
        }
        let values = distinct(results.clone());
        let rank = |result: &T| values.partition_point(|value| value < result) as u32;
        let ranks: Vec<u32> = results.iter().map(rank).collect();
        let monotone =
            ranks.chunks(width).all(|row| row.is_sorted() || row.iter().rev().is_sorted());
        Ok(self.add(values, Source::Table(Table { rows, columns, ranks, width, monotone })))
    }

    /// `yes` where `condition`, which has two values, takes the higher; elsewhere `no`.
    pub(crate) fn choose(
        &mut self,
        condition: Number,
        yes: Number,
        no: Number,
    ) -> Parsed<'a, Number> {
        let values = [self.values(yes), self.values(no)].concat();
        self.take_cells(values.len())?;
        Ok(self.add(distinct(values), Source::Choice([condition, yes, no])))
    }

    /// For each of `bounds`, the condition that `number` reaches it.
    pub(crate) fn reaches(
        &mut self,
        builder: &mut NetworkBuilder,
        number: Number,
        bounds: &[T],
    ) -> Parsed<'a, Vec<Expr>> {
        let wanted: Vec<_> = bounds.iter().map(|&bound| self.threshold(number, bound)).collect();
        // Downwards to find the thresholds that are needed, then upwards to build them.
        let mut pending = BTreeSet::from_iter(wanted.iter().copied());
        let (mut recipes, mut size) = (Vec::new(), 0);
        while let Some(threshold) = pending.pop_last() {
            if self.settled(threshold).is_some() {
                continue;
            }
            let (terms, work) = self.terms(threshold);
            size += terms.len() + 1;
            self.spend(work)?;
            check_room(builder, self.at, size)?;
            pending.extend(terms.iter().flatten().map(|&(operand, _)| operand));
            recipes.push((threshold, terms));
        }
        let mut built = FxHashMap::default();
        let condition = |built: &FxHashMap<Threshold, Expr>, threshold| {
            self.settled(threshold).map_or_else(|| built[&threshold], Expr::constant)
        };
        for (threshold @ (number, rank), terms) in recipes.into_iter().rev() {
            let expr = if let Source::Level(species) = self.numbers[number.0].1 {
                builder.at_least(species, rank as u32)
            } else {
                let literal = |(of, holds): (_, bool)| condition(&built, of).negate_if(!holds);
                let terms =
                    terms.into_iter().map(|term| all(builder, term.into_iter().map(literal)));
                let terms: Vec<Expr> = terms.collect();
                any(builder, terms)
            };
            built.insert(threshold, expr);
        }
        Ok(wanted.into_iter().map(|threshold| condition(&built, threshold)).collect())
    }

    fn threshold(&self, number: Number, bound: T) -> Threshold {
        (number, self.values(number).partition_point(|&value| value < bound))
    }

    /// The truth of a threshold that every value reaches, or none.
    fn settled(&self, (number, rank): Threshold) -> Option<bool> {
        (rank == 0 || rank == self.values(number).len()).then_some(rank == 0)
    }

    /// A threshold as a disjunction over those of its operands, and the work that this took.
    fn terms(&self, (number, rank): Threshold) -> (Vec<Term>, usize) {
        match self.numbers[number.0].1 {
            Source::Constant | Source::Level(_) => (Vec::new(), 1),
            Source::Table(ref table) => table.terms(rank as u32),
            Source::Choice([condition, yes, no]) => {
                let [yes, no] = [yes, no].map(|of| self.threshold(of, self.values(number)[rank]));
                // If the other branch always reaches the bound, this one needs no guard.
                let term = |own, other, taken| match self.settled(other) {
                    Some(true) => vec![(own, true)],
                    _ => vec![((condition, 1), taken), (own, true)],
                };
                (vec![term(yes, no, true), term(no, yes, false)], 1)
            }
        }
    }

    fn add(&mut self, values: Vec<T>, source: Source) -> Number {
        self.numbers.push((values, source));
        Number(self.numbers.len() - 1)
    }

    fn take_cells(&mut self, cells: usize) -> Parsed<'a, ()> {
        self.cells = self.cells.saturating_add(cells);
        if self.cells > limits::OPERATIONS {
            return Err(Fault::limit(self.at, limits::OPERATIONS, "values within one formula"));
        }
        self.spend(cells * CELL_STEPS)
    }

    fn spend(&mut self, work: usize) -> Parsed<'a, ()> {
        self.spent = self.spent.saturating_add(work);
        if self.spent > BUDGET {
            return Err(Fault::limit(self.at, BUDGET, "steps of arithmetic in a file"));
        }
        Ok(())
    }
}

impl Table {
    /// Covers the cells of at least `rank` with rectangles: each run of them in a row, stretched
    /// over the neighbouring rows that hold it too.
    fn terms(&self, rank: u32) -> (Vec<Term>, usize) {
        let runs: Vec<_> = self.ranks.chunks(self.width).map(|row| self.runs(row, rank)).collect();
        let mut work = if self.monotone { runs.len() } else { self.ranks.len() };
        let mut rectangles = BTreeSet::new();
        for (row, own) in runs.iter().enumerate() {
            for run in own {
                let holds = |others: &&Vec<Range<usize>>| {
                    let next = others.partition_point(|other| other.end < run.end);
                    others.get(next).is_some_and(|other| other.start <= run.start)
                };
                let top = row - runs[..row].iter().rev().take_while(holds).count();
                let end = row + runs[row..].iter().take_while(holds).count();
                work += end - top;
                rectangles.insert([top, end, run.start, run.end]);
            }
        }
        let term = |[top, end, left, right]: [usize; 4]| {
            let sides = |of, from, to| [((of, from), true), ((of, to), false)];
            [sides(self.rows, top, end), sides(self.columns, left, right)].concat()
        };
        (rectangles.into_iter().map(term).collect(), work)
    }

    /// The longest runs of cells of at least `rank`, in order.
    fn runs(&self, row: &[u32], rank: u32) -> Vec<Range<usize>> {
        if self.monotone {
            let run = match row[0] < row[row.len() - 1] {
                true => row.partition_point(|&own| own < rank)..row.len(),
                false => 0..row.partition_point(|&own| own >= rank),
            };
            return Vec::from_iter((!run.is_empty()).then_some(run));
        }
        let (mut runs, mut start) = (Vec::new(), 0);
        for cells in row.chunk_by(|&left, &right| (left >= rank) == (right >= rank)) {
            runs.extend((cells[0] >= rank).then_some(start..start + cells.len()));
            start += cells.len();
        }
        runs
    }
}

fn distinct<T: Ord>(mut values: Vec<T>) -> Vec<T> {
    values.sort();
    values.dedup();
    values
}
