//! The fixed points that are nearest to observed levels.

use std::fs::File;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::Path;

use bnfix_enumerate::Nearness;
use bnfix_formats::{Observations, Sample};
use bnfix_network::{State, VarId};
use num_bigint::BigUint;

use super::frequencies::Frequencies;
use crate::base::{Algorithm, End, Error, Grade, Options, Outcome, expect_equal, jobs};
use crate::model::definition::Model;
use crate::solve::Count;

/// The fixed points that are nearest to one sample.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Nearest {
    /// The least sum of the differences in level, unless the model has no fixed point.
    pub distance: Option<u64>,
    /// How many fixed points are that near. In a checked run, the distance is proved even if this is not.
    pub count: Count,
    /// One of them.
    pub point: Option<State>,
    /// The share of each level among them, if that was asked for.
    pub frequencies: Option<Frequencies>,
}

impl Model {
    /// Reads a table of observed levels from `path`, where `-` is standard input.
    ///
    /// # Errors
    /// If it cannot be read, names no species of the model, or holds a value that is no level.
    pub fn load_observations(&self, path: impl AsRef<Path>) -> Result<Observations, Error> {
        let path = path.as_ref();
        if path == "-" {
            return self.read_observations(io::stdin().lock(), "<stdin>");
        }
        self.read_observations(
            File::open(path).map_err(Error::in_file(path))?,
            &path.to_string_lossy(),
        )
    }

    /// [`Self::load_observations`] for a stream, which errors call `name`.
    ///
    /// # Errors
    /// As for that method.
    pub fn read_observations(&self, reader: impl Read, name: &str) -> Result<Observations, Error> {
        Ok(bnfix_formats::read_observations(reader, name, self.network())?)
    }

    /// Streams to `sink`, for each of `samples` in turn, the fixed points that are nearest to it.
    ///
    /// Running out of time or memory is no error: see [`Outcome::end`].
    ///
    /// # Errors
    /// If a sample was read for another model, or if the checker disagrees.
    pub fn nearest(
        &self,
        samples: &[Sample],
        with_frequencies: bool,
        options: &Options,
        mut sink: impl FnMut(&Sample, &Nearest) -> ControlFlow<()>,
    ) -> Result<Outcome, Error> {
        let mut outcome = Outcome::new(Grade::NO_RESULT.if_checked(options));
        outcome.algorithm = Some(Algorithm::CoreGuided);
        options.progress.expect(Some(samples.len() as u64));
        options.progress.enter("searching");
        let end = Nearness::new(self.network(), &options.for_engine())
            .map_err(Error::from)
            .and_then(|search| {
                let work = |at: usize, options: &Options| {
                    self.nearest_to(&search, &samples[at], with_frequencies, options)
                };
                let flow = jobs::run(0..samples.len(), samples.len(), options, work, |found| {
                    let found = match found {
                        Ok(found) => found,
                        Err(error) => return ControlFlow::Break(Err(error)),
                    };
                    let frequencies = found.frequencies.as_ref();
                    let grade = frequencies.map_or(found.count.grade(), Frequencies::grade);
                    outcome.grade_row(grade, outcome.rows == 0);
                    outcome.rows += 1;
                    options.progress.advance(1);
                    sink(&samples[outcome.rows as usize - 1], &found)
                        .map_break(|()| Ok(End::Closed))
                });
                let is_whole = outcome.rows == samples.len() as u64;
                flow.break_value().unwrap_or(Ok(if is_whole {
                    End::Complete
                } else {
                    End::Stopped
                }))
            });
        outcome.end = end.or_else(End::from_error)?;
        Ok(outcome)
    }

    fn nearest_to(
        &self,
        search: &Nearness<'_>,
        sample: &Sample,
        with_frequencies: bool,
        options: &Options,
    ) -> Result<Nearest, Error> {
        let observed = self.observed_values(sample)?;
        let (mut distance, mut point, mut narrowed) = (None, None, self.clone());
        if let Some(mut closest) = search.find(&observed, &options.for_engine())? {
            if options.verify {
                // What is counted is the checker's own filter.
                let (cores, point, limits) =
                    (&closest.cores, closest.point.view(), options.for_checker());
                closest.narrowed =
                    bnfix_check::check_distance(self.network(), &observed, cores, point, &limits)?;
            }
            (distance, point, narrowed) =
                (Some(closest.cores.len() as u64), Some(closest.point), closest.narrowed.into());
        }
        let count = crate::solve::count::count(self, narrowed.network(), options)?;
        if point.is_none() {
            expect_equal("the count", &BigUint::ZERO, count.value.clone())?;
        }
        let frequencies =
            with_frequencies.then(|| narrowed.frequencies_given(Some(count.clone()), options));
        Ok(Nearest { distance, count, point, frequencies: frequencies.transpose()? })
    }

    /// A difference in level is the number of a species's variables that differ.
    fn observed_values(&self, sample: &Sample) -> Result<Vec<(VarId, bool)>, Error> {
        let mut values = Vec::new();
        for &(at, level) in &sample.levels {
            let species = self.network().species().get(at).filter(|one| level <= one.max_level());
            let species = species
                .ok_or_else(|| Error::Request("a sample does not fit the model".to_owned()))?;
            values.extend((0..).zip(species.variables()).map(|(below, var)| (var, below < level)));
        }
        Ok(values)
    }
}
