//! Rows that may hold wildcards, such as another tool's list. They are never expanded.
//!
//! - **Claim:** which rows hold only fixed points, which of them meet, and how many fixed points they lack.
//! - **Trusts:** the rule `points`; and for what they lack either a proved total, or varisat.
//! - **Sound because** the union of the right rows is measured exactly, and holds nothing but fixed points.

mod cover;
mod row;

use std::collections::BTreeMap;

use bnfix_network::{Network, State, VarId};
use itertools::Itertools;
use num_bigint::BigUint;
use varisat::ExtendFormula;

use crate::kernel::{Listed, Proved, Subject, Total, cnf, sat, show_name};
use crate::rules::list::partition::{Partitions, Step};
use crate::rules::list::{exclusion, refute};
use crate::rules::points::Validator;
use crate::run::store::Store;
use crate::{Disagreement, Error, Options};
pub use row::Row;

/// The verdict of [`compare_rows`](crate::compare_rows). Rows are named by their index.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// The rows that hold a state that is not fixed. They count for nothing in the other fields.
    pub wrong: Vec<WrongRow>,
    /// The rows that share a state with an earlier one.
    pub overlaps: Vec<Overlap>,
    /// The number of distinct fixed points in the rows.
    pub covered: BigUint,
    /// Fixed points that no row holds. If fewer than asked for, there are provably no others.
    pub missing: Vec<State>,
    rows: u64,
    /// Whether `missing` has all that the rows lack.
    is_exhausted: bool,
}

/// A row that holds a state that is not fixed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WrongRow {
    /// The row.
    pub row: usize,
    /// Such a state, and the rule that it breaks.
    pub disagreement: Disagreement,
}

/// Two rows with a state in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Overlap {
    /// The later row.
    pub row: usize,
    /// The first row that shares a state with it.
    pub earlier: usize,
    /// Whether they hold just the same states.
    pub identical: bool,
}

/// Compares `rows` with the fixed points of `network`, and finds up to `missing_examples` that they
/// leave out.
pub fn compare(
    network: &Network,
    rows: &[Row],
    missing_examples: usize,
    options: &Options,
) -> Result<Proved<Comparison>, Error> {
    let mut validator = Validator::for_levels(network, &options.stop);
    let (mut wrong, mut indices) = (Vec::new(), Vec::new());
    // Rows may fill the memory, so only those that tightening changes are held a second time.
    let mut changed = BTreeMap::new();
    for (index, given) in rows.iter().enumerate() {
        options.stop.check()?;
        let invalid = |cause| Error::Invalid(format!("row {} {cause}", index + 1));
        let row = given.tightened(network).map_err(invalid)?;
        if let Some(disagreement) =
            validator.find_fault(network, row.values.view(), Some(row.known.view()))?
        {
            wrong.push(WrongRow { row: index, disagreement });
        } else {
            indices.push(index);
            if row != *given {
                changed.insert(index, row);
            }
        }
    }
    let right: Vec<&Row> = indices.iter().map(|at| changed.get(at).unwrap_or(&rows[*at])).collect();
    let (covered, firsts) = cover::measure(network, &right, &options.stop)?;
    let overlap = |(at, &first): (usize, &usize)| {
        assert!(first <= at, "each row meets itself");
        let (row, earlier) = (indices[at], indices[first]);
        (first < at).then(|| Overlap { row, earlier, identical: right[at] == right[first] })
    };
    let overlaps = firsts.iter().enumerate().filter_map(overlap).collect();
    let missing = match missing_examples {
        0 => Vec::new(),
        most => find_missing(network, &right, most, options)?,
    };
    let (rows, is_exhausted) = (rows.len() as u64, missing.len() < missing_examples);
    let found = Comparison { wrong, overlaps, covered, missing, rows, is_exhausted };
    Ok(Proved::new(found, Subject::of(network)))
}

impl Proved<Comparison> {
    /// How many fixed points the rows lack, if all of those were found or there is a `total`.
    pub fn lacking(&self, total: Option<&Proved<Total>>) -> Result<Option<Proved<BigUint>>, Error> {
        let least = &self.covered + self.missing.len();
        match total.map(|total| total.about(self.subject())).transpose()? {
            Some(Total(all)) if *all < least => Err(Error::bad_proof("a total is too small")),
            Some(Total(all)) => Ok(Some(self.hence(all - &self.covered))),
            None => Ok(self.is_exhausted.then(|| self.hence(self.missing.len().into()))),
        }
    }

    /// That the rows are right, disjoint and complete.
    pub fn complete(&self, total: Option<&Proved<Total>>) -> Result<Proved<Listed>, Error> {
        let is_whole = self.lacking(total)?.is_some_and(|lacking| *lacking == BigUint::ZERO);
        if !is_whole || !self.wrong.is_empty() || !self.overlaps.is_empty() {
            return Err(Error::bad_proof("the rows do not hold each fixed point just once"));
        }
        Ok(self.hence(Listed(self.rows)))
    }
}

impl Row {
    /// The same states, with every bit known that the levels decide, and 0 as a wildcard's value.
    fn tightened(&self, network: &Network) -> Result<Self, String> {
        if [&self.values, &self.known].iter().any(|state| state.view().width() != network.len()) {
            return Err(format!("does not have {} variables", network.len()));
        }
        let mut row =
            Self { values: State::zeros(network.len()), known: State::zeros(network.len()) };
        for species in network.species() {
            let is = |var: VarId, value| self.known.get(var) && self.values.get(var) == value;
            let least = species.variables().rposition(|var| is(var, true)).map_or(0, |at| at + 1);
            let most = species.variables().take_while(|&var| !is(var, false)).count();
            if least > most {
                return Err(format!("gives {} no level", show_name(species.name())));
            }
            for (at, var) in species.variables().enumerate() {
                row.values.set(var, at < least);
                row.known.set(var, at < least || at >= most);
            }
        }
        Ok(row)
    }
}

/// Rows with wildcards become clauses; the others are partitioned like any list.
fn find_missing(
    network: &Network,
    rows: &[&Row],
    most: usize,
    options: &Options,
) -> Result<Vec<State>, Error> {
    let (mut base, mut store) =
        (cnf::fixed_points(network), Store::new(network.len(), options.memory));
    let all_known: State = network.variables().map(|_| true).collect();
    for row in rows.iter().unique_by(|row| (&row.values, &row.known)) {
        if row.known == all_known {
            store.push(row.values.view().words())?;
        } else {
            base.add_clause(&cnf::exclusion(row.values.view(), Some(row.known.view())));
        }
    }
    let (mut partitions, mut missing) = (Partitions::new(network, store, options), Vec::new());
    loop {
        let batch = refute::next_batch(&mut partitions, &base, false, options)?;
        if batch.is_empty() {
            return Ok(missing);
        }
        for (step, outcome) in batch {
            let (Step::Part(part), Some(first)) = (step, outcome.missing) else { continue };
            let (mut formula, mut next) = (exclusion::unlisted(&base, &part), Some(first));
            while let Some(state) = next {
                formula.add_clause(&cnf::exclusion(state.view(), None));
                missing.push(state);
                if missing.len() == most {
                    return Ok(missing);
                }
                next = sat::solve_once(&formula, network.len(), None, &options.stop)?;
            }
        }
    }
}
