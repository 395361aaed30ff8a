//! The size of a union of rows, and which of them meet.
//!
//! The state space is split on one variable at a time, until a single row accounts for all that
//! the rows hold of a region. For disjoint rows that is about as much work as sorting them. Rows
//! that overlap in many ways can take exponential time, as the problem is #P-hard.

use bnfix_network::{Network, State, Stop, Stopped, VarId};
use num_bigint::BigUint;

use super::row::Row;

/// A cube of the state space, and the rows that reach into it, in ascending order.
struct Region {
    /// The variables that the cube fixes, and their values. Like a row, it is kept tightened.
    cube: Row,
    rows: Vec<usize>,
}

/// The number of distinct states in the tightened `rows`, and for each the first row that it meets.
pub(super) fn measure(
    network: &Network,
    rows: &[&Row],
    stop: &Stop,
) -> Result<(BigUint, Vec<usize>), Stopped> {
    let (mut total, mut firsts) = (BigUint::ZERO, Vec::from_iter(0..rows.len()));
    let cube = Row { values: State::zeros(network.len()), known: State::zeros(network.len()) };
    let mut pending = vec![Region { cube, rows: firsts.clone() }];
    while let Some(region) = pending.pop() {
        stop.check()?;
        let Some(&first) = region.rows.first() else { continue };
        if let Some(var) = region.separator(rows) {
            pending.extend(region.split(network, rows, var));
            continue;
        }
        // No variable separates any two of these rows, so they all meet.
        for &row in &region.rows {
            firsts[row] = firsts[row].min(first);
        }
        let narrowing = |row: usize| region.unfixed(rows[row].known.view().words().iter().copied());
        let widest = region.rows.iter().min_by_key(|&&row| ones(narrowing(row)));
        let widest = *widest.expect("the region has a row");
        match first_one(narrowing(widest)).filter(|_| region.rows.len() > 1) {
            Some(var) => pending.extend(region.split(network, rows, var)),
            None => total += region.size_of(network, rows[widest]),
        }
    }
    Ok((total, firsts))
}

impl Region {
    /// A variable that is on in one row and off in another, if possible one without wildcards.
    fn separator(&self, rows: &[&Row]) -> Option<VarId> {
        let stride = self.cube.known.view().words().len();
        let mut fallback = None;
        for at in 0..stride {
            let (mut on, mut off, mut everywhere) = (0, 0, u64::MAX);
            for row in self.rows.iter().map(|&row| rows[row]) {
                let (values, known) = (row.values.view().words()[at], row.known.view().words()[at]);
                (on, off, everywhere) = (on | values, off | known & !values, everywhere & known);
            }
            if let Some(var) = lowest(at, on & off & everywhere) {
                return Some(var);
            }
            fallback = fallback.or(lowest(at, on & off));
        }
        fallback
    }

    fn split(&self, network: &Network, rows: &[&Row], var: VarId) -> [Self; 2] {
        [false, true].map(|value| {
            let mut cube = self.cube.clone();
            let levels = network.species_of(var).variables();
            for decided in levels.filter(|&other| if value { other <= var } else { other >= var }) {
                cube.known.set(decided, true);
                cube.values.set(decided, value);
            }
            let fits =
                |&row: &usize| !rows[row].known.get(var) || rows[row].values.get(var) == value;
            Self { cube, rows: self.rows.iter().copied().filter(fits).collect() }
        })
    }

    fn unfixed(&self, words: impl Iterator<Item = u64>) -> impl Iterator<Item = u64> {
        words.zip(self.cube.known.view().words()).map(|(word, fixed)| word & !fixed)
    }

    /// The number of states of `row` in this region.
    fn size_of(&self, network: &Network, row: &Row) -> BigUint {
        let mut size = BigUint::from(1u8);
        if ones(row.known.view().words().iter().copied()) == network.len() {
            return size;
        }
        let mut doublings = 0usize;
        for species in network.species() {
            let is_free = |&var: &VarId| !row.known.get(var) && !self.cube.known.get(var);
            match species.variables().filter(is_free).count() {
                free @ (0 | 1) => doublings += free,
                free => size *= free + 1,
            }
        }
        size << doublings
    }
}

fn ones(words: impl Iterator<Item = u64>) -> usize {
    words.map(|word| word.count_ones() as usize).sum()
}

fn first_one(words: impl Iterator<Item = u64>) -> Option<VarId> {
    words.enumerate().find_map(|(at, word)| lowest(at, word))
}

fn lowest(at: usize, word: u64) -> Option<VarId> {
    (word != 0).then(|| VarId::new(at * 64 + word.trailing_zeros() as usize))
}
