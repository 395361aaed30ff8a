//! The verdict on another tool's list.

use std::io::Read;

use bnfix_check::internal::{Proved, rows};
use bnfix_check::{Comparison, Disagreement, Row};
use bnfix_network::{State, States};
use num_bigint::BigUint;

use crate::base::{Error, Grade, Level, Options, expect_equal};
use crate::model::definition::Model;
use crate::solve::{Count, count};

/// How many missing fixed points are looked for one by one. Beyond that they are counted.
const EXAMPLES: usize = 5;

/// What is right and wrong with a list of states.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StatesVerdict {
    /// The number of rows. One with wildcards stands for several states.
    pub rows: usize,
    /// The number of distinct fixed points in the rows that are right.
    pub covered: BigUint,
    /// The rows that hold a state that is not fixed.
    pub wrong: Vec<WrongRow>,
    /// The rows that hold a state of an earlier row.
    pub repeated: Vec<RepeatedRow>,
    /// Where the file has a cyclic attractor, such as `line 12`. That is no claim about fixed
    /// points, so it is neither checked nor a row.
    pub cycles: Vec<String>,
    /// Some fixed points that the list leaves out. If completeness was examined and there is none
    /// here, there is none at all.
    pub missing_examples: Vec<State>,
    /// How many it leaves out, unless completeness was not examined or counting them was stopped.
    pub missing: Option<Count>,
    /// Remarks on how the file was read.
    pub notes: Vec<String>,
}

/// A row that holds a state that is not fixed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WrongRow {
    /// Its position among the rows, from 0.
    pub row: usize,
    /// Where it is in the file, such as `line 5`.
    pub place: String,
    /// The state, and the rule that it breaks.
    pub disagreement: Disagreement,
}

/// A row that holds a state of an earlier row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RepeatedRow {
    /// Its position among the rows, from 0.
    pub row: usize,
    /// Where it is in the file.
    pub place: String,
    /// Where the earlier row is.
    pub earlier: String,
    /// Whether the two hold just the same states.
    pub identical: bool,
}

impl StatesVerdict {
    /// Whether no row is wrong or repeated and, where that was examined, none is missing.
    pub fn is_accepted(&self) -> bool {
        self.wrong.is_empty() && self.repeated.is_empty() && self.missing_examples.is_empty()
    }

    /// What was established of the list; [`Level::None`] if it is not accepted.
    pub fn level(&self) -> Level {
        self.grade().level
    }

    pub(crate) fn grade(&self) -> Grade {
        match (self.is_accepted(), &self.missing) {
            (false, _) => Grade::REJECTED,
            (true, None) => Grade::PARTIAL,
            (true, Some(none)) => none.grade(),
        }
    }
}

impl Model {
    pub(super) fn verify_states(
        &self,
        reader: impl Read,
        name: &str,
        partial: bool,
        options: &Options,
    ) -> Result<StatesVerdict, Error> {
        options.progress.enter("reading the states");
        let mut list = bnfix_formats::read_states(reader, name, self.network())?;
        let rows: Vec<Row> = (list.values.iter().zip(list.known.iter()))
            .map(|(values, known)| Row { values: values.to_state(), known: known.to_state() })
            .collect();
        (list.values, list.known) = (States::new(0), States::new(0));

        options.progress.enter("checking the states");
        let examples = if partial { 0 } else { EXAMPLES };
        let found = rows::compare(self.network(), &rows, examples, &options.for_checker())?;
        let missing = if partial { None } else { self.count_missing(&found, options)? };
        let found = found.into_claim();

        let wrong = found.wrong.into_iter().map(|wrong| WrongRow {
            row: wrong.row,
            place: list.place(wrong.row),
            disagreement: wrong.disagreement,
        });
        let repeated = found.overlaps.iter().map(|overlap| RepeatedRow {
            row: overlap.row,
            place: list.place(overlap.row),
            earlier: list.place(overlap.earlier),
            identical: overlap.identical,
        });
        Ok(StatesVerdict {
            rows: rows.len(),
            covered: found.covered,
            wrong: wrong.collect(),
            repeated: repeated.collect(),
            cycles: list.cycles.clone(),
            missing_examples: found.missing,
            missing,
            notes: list.notes.iter().map(ToString::to_string).collect(),
        })
    }

    fn count_missing(
        &self,
        found: &Proved<Comparison>,
        options: &Options,
    ) -> Result<Option<Count>, Error> {
        let proved = |lacking| {
            let (value, grade) = Grade::split(lacking);
            Some(Count::new(value, grade))
        };
        if let Some(lacking) = found.lacking(None)? {
            return Ok(proved(lacking));
        }
        // The list is refuted already, so running out of time here costs only the number.
        let total = match count::count(self, self.network(), &options.clone().with_verify(true)) {
            Err(Error::Stopped | Error::Memory) => return Ok(None),
            total => total?,
        };
        let seen = &found.covered + EXAMPLES;
        if total.value < seen {
            expect_equal("the count", &total.value, seen)?;
        }
        let unproved = || Some(Count::new(&total.value - &found.covered, total.grade()));
        Ok(found.lacking(total.proof())?.map_or_else(unproved, proved))
    }
}
