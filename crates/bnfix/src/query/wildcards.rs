//! Listing in rows with wildcards: engine, then checker, then the caller's sink.

use std::ops::ControlFlow;

use bnfix_check::internal::{Proved, rows};
use bnfix_check::{Comparison, Row};
use bnfix_network::{Network, State};
use num_bigint::BigUint;

use crate::base::{Algorithm, End, Error, Grade, Options, Outcome, break_with, expect_equal};
use crate::model::definition::Model;
use crate::solve::Count;

/// Rows wait for their check in blocks that double, up to this many levels in all.
const BLOCK_LEVELS: usize = 1 << 21;

impl Model {
    /// Streams to `sink` disjoint rows that together hold just the fixed points. A row has a level for
    /// each species, or `None` for an input that can have any. Also returns the number of fixed points
    /// in the rows that were given.
    ///
    /// Running out of time or memory is no error: see [`Outcome::end`]. The check keeps all rows.
    ///
    /// # Errors
    /// If the checker disagrees.
    pub fn list_with_wildcards(
        &self,
        limit: Option<u64>,
        options: &Options,
        mut sink: impl FnMut(&[Option<u32>]) -> ControlFlow<()>,
    ) -> Result<(Outcome, BigUint), Error> {
        let mut outcome = Outcome::new(Grade::CUT_SHORT.if_checked(options));
        outcome.algorithm = Some(Algorithm::ClauseLearning);
        let (network, sink) = (self.network(), &mut sink);
        let (waiting, kept, points) = Default::default();
        let mut run = Run { network, options, sink, waiting, kept, points, outcome };
        options.progress.enter("listing");
        let mut reason = None;
        let mut take = |row: &[_]| break_with(&mut reason, run.take(row, limit));
        let listed = bnfix_enumerate::cubes(network, &options.for_engine(), &mut take);
        let end = listed.map_err(Error::from).and_then(|_| {
            match reason.unwrap_or(Ok(End::Complete))? {
                End::Closed => Ok(End::Closed),
                _ if run.pass()?.is_break() => Ok(End::Closed),
                end => run.prove(self, end),
            }
        });
        run.outcome.end = end.or_else(End::from_error)?;
        Ok((run.outcome, run.points))
    }
}

struct Run<'a> {
    network: &'a Network,
    options: &'a Options,
    sink: &'a mut dyn FnMut(&[Option<u32>]) -> ControlFlow<()>,
    waiting: Vec<Vec<Option<u32>>>,
    /// The rows that were checked.
    kept: Vec<Row>,
    points: BigUint,
    outcome: Outcome,
}

impl Run<'_> {
    fn take(&mut self, row: &[Option<u32>], limit: Option<u64>) -> ControlFlow<Result<End, Error>> {
        let (passed, waiting) = (self.outcome.rows, self.waiting.len() as u64);
        if limit == Some(passed + waiting) {
            return ControlFlow::Break(Ok(End::Limit));
        } else if self.kept.len() * (self.network.len() / 4 + 128) > self.options.max_memory {
            return ControlFlow::Break(Err(Error::Memory));
        }
        self.waiting.push(row.to_vec());
        if waiting < passed.max(64) && self.waiting.len() * row.len() < BLOCK_LEVELS {
            return ControlFlow::Continue(());
        }
        match self.pass() {
            Ok(flow) => flow.map_break(|()| Ok(End::Closed)),
            Err(error) => ControlFlow::Break(Err(error)),
        }
    }

    /// Validates the rows that wait, and hands them on.
    fn pass(&mut self) -> Result<ControlFlow<()>, Error> {
        let (waiting, species) = (std::mem::take(&mut self.waiting), self.network.species());
        if self.options.verify {
            let bits = |row: &[Option<u32>], bit: fn(Option<u32>, u32) -> bool| -> State {
                let own = species.iter().zip(row);
                own.flat_map(|(one, &level)| {
                    (0..one.max_level()).map(move |below| bit(level, below))
                })
                .collect()
            };
            let first = self.kept.len();
            self.kept.extend(waiting.iter().map(|row| Row {
                values: bits(row, |level, below| level > Some(below)),
                known: bits(row, |level, _| level.is_some()),
            }));
            self.compare(first, 0)?;
        }
        for row in &waiting {
            let open = species.iter().zip(row).filter(|(_, level)| level.is_none());
            self.points += open.map(|(one, _)| one.max_level() + 1).product::<BigUint>();
            self.outcome.rows += 1;
            self.options.progress.advance(1);
            if (self.sink)(row).is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// The checker's verdict on the kept rows from `first` on, which must all be right.
    fn compare(&self, first: usize, missing: usize) -> Result<Proved<Comparison>, Error> {
        let found =
            rows::compare(self.network, &self.kept[first..], missing, &self.options.for_checker())?;
        match found.wrong.first() {
            Some(wrong) => Err(Error::Disagreement(wrong.disagreement.clone().into())),
            None => Ok(found),
        }
    }

    /// Without a proved total, varisat has to show that no point is missing.
    fn prove(&mut self, model: &Model, end: End) -> Result<End, Error> {
        if !self.options.verify {
            return Ok(end);
        }
        self.options.progress.enter("proving the list");
        let count = (end == End::Complete).then(|| model.count(self.options)).transpose()?;
        let total = count.as_ref().map(Count::proof);
        let found = self.compare(0, matches!(total, Some(None)).into())?;
        expect_equal("the number of points", &self.points, found.covered.clone())?;
        if let Some(total) = total {
            self.outcome.regrade(Grade::of(&found.complete(total)?));
        }
        Ok(end)
    }
}
