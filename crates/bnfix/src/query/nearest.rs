//! The fixed points that are nearest to observed levels.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::Path;

use bnfix_check::ListChecker;
use bnfix_check::internal::cohort::Paths;
use bnfix_count::internal::pinned_dtree;
use bnfix_enumerate::Nearness;
use bnfix_formats::{Observations, Sample};
use bnfix_network::{State, States, VarId};
use bnfix_work::trial;
use num_bigint::BigUint;

use super::frequencies::Frequencies;
use crate::base::{Algorithm, End, Error, Grade, Options, Outcome, expect_equal, jobs, tuning};
use crate::model::definition::Model;
use crate::solve::variants;
use crate::solve::{Count, Few};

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

/// How all samples are answered.
enum Solving<'a> {
    /// From the list of all fixed points.
    List(Few),
    /// From one search that holds them all.
    Paths(Paths),
    /// Each by a search of its own.
    Cores(Box<Nearness<'a>>),
}

impl<'a> Solving<'a> {
    fn new(
        model: &'a Model,
        samples: usize,
        with_frequencies: bool,
        options: &Options,
    ) -> Result<Self, Error> {
        let network = model.network();
        if samples >= tuning::SAMPLES_TO_SHARE {
            let most = tuning::POINTS_PER_SAMPLE.saturating_mul(samples);
            if let Some(few) = Few::if_at_most(model, most, options)? {
                return Ok(Self::List(few));
            }
            options.progress.enter("counting");
            let work = (tuning::PATH_WORK_PER_SAMPLE * samples as u64).min(tuning::MOST_PATH_WORK);
            if !with_frequencies
                && trial::allows("cohort")
                && let Some((total, rewritten, leaves)) =
                    pinned_dtree(network, work, &options.for_counter(None))?
            {
                let paths = Paths::new(network, &rewritten, &leaves, &options.for_checker())?;
                expect_equal("the count", &total, paths.total.clone())?;
                return Ok(Self::Paths(paths));
            }
        }
        // Now, so that it does not depend on the threads which samples are counted without it.
        if samples > tuning::COUNTS_BEFORE_PREPARING {
            variants::prepare(model, options)?;
        }
        Ok(Self::Cores(Box::new(Nearness::new(network, &options.for_engine())?)))
    }

    fn algorithm(&self) -> Algorithm {
        match self {
            Self::List(few) => few.algorithm,
            Self::Paths(_) => Algorithm::RecursiveConditioning,
            Self::Cores(_) => Algorithm::CoreGuided,
        }
    }
}

impl Nearest {
    fn by_paths(paths: &Paths, observed: &[(VarId, bool)], options: &Options) -> Self {
        let (found, grade) = Grade::split(paths.nearest(observed));
        let (distance, count, point) = found
            .map_or((None, BigUint::ZERO, None), |(distance, count, point)| {
                (Some(distance), count, Some(point))
            });
        let count =
            Count::new(count, grade.if_checked(options)).by(Algorithm::RecursiveConditioning);
        Self { distance, count, point, frequencies: None }
    }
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
        options.progress.expect(Some(samples.len() as u64));
        let end =
            Solving::new(self, samples.len(), with_frequencies, options).and_then(|solving| {
                options.progress.enter("searching");
                outcome.algorithm = Some(solving.algorithm());
                // The other two routes have validated their points already.
                let is_due = options.verify && matches!(solving, Solving::Paths(_));
                let mut checker =
                    is_due.then(|| ListChecker::new(self.network(), &options.for_checker()));
                let mut validate = |found: Nearest| {
                    if let (Some(checker), Some(point)) = (&mut checker, &found.point) {
                        let mut points = States::new(self.network().len());
                        points.push(point.view());
                        checker.validate_samples(&points)?;
                    }
                    Ok(found)
                };
                let work = |at: usize, options: &Options| {
                    let observed = self.observed_values(&samples[at])?;
                    match &solving {
                        Solving::List(few) => {
                            Ok(self.nearest_among(few, &observed, with_frequencies))
                        }
                        Solving::Paths(paths) => Ok(Nearest::by_paths(paths, &observed, options)),
                        Solving::Cores(search) => {
                            self.nearest_to(search, &observed, with_frequencies, options)
                        }
                    }
                };
                let flow = jobs::run(0..samples.len(), samples.len(), options, work, |found| {
                    let found = match found.and_then(&mut validate) {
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

    fn nearest_among(
        &self,
        few: &Few,
        observed: &[(VarId, bool)],
        with_frequencies: bool,
    ) -> Nearest {
        let (closest, frequencies, grade) = few.closest(observed, with_frequencies);
        Nearest {
            distance: closest.distance,
            count: Count::new(closest.points.len().into(), grade).by(few.algorithm),
            point: closest.points.get(0).map(|point| point.to_state()),
            frequencies: frequencies.map(|counts| self.tabulate((counts, grade), few.algorithm)),
        }
    }

    fn nearest_to(
        &self,
        search: &Nearness<'_>,
        observed: &[(VarId, bool)],
        with_frequencies: bool,
        options: &Options,
    ) -> Result<Nearest, Error> {
        let (mut distance, mut point, mut narrowed) = (None, None, self.clone());
        if let Some(mut closest) = search.find(observed, &options.for_engine())? {
            if options.verify {
                // What is counted is the checker's own filter.
                let (cores, point, limits) =
                    (&closest.cores, closest.point.view(), options.for_checker());
                closest.narrowed =
                    bnfix_check::check_distance(self.network(), observed, cores, point, &limits)?;
            }
            (distance, point, narrowed) =
                (Some(closest.cores.len() as u64), Some(closest.point), closest.narrowed.into());
        }
        let count = variants::count_filtered(self, narrowed.network(), options)?;
        if point.is_none() {
            expect_equal("the count", &BigUint::ZERO, count.value.clone())?;
        }
        let frequencies =
            with_frequencies.then(|| narrowed.frequencies_given(Some(count.clone()), options));
        Ok(Nearest { distance, count, point, frequencies: frequencies.transpose()? })
    }

    /// A difference in level is the number of a species's variables that differ.
    fn observed_values(&self, sample: &Sample) -> Result<Vec<(VarId, bool)>, Error> {
        let (mut values, mut seen) = (Vec::new(), BTreeSet::new());
        for &(at, level) in &sample.levels {
            let species = self.network().species().get(at);
            let species = species.filter(|one| level <= one.max_level() && seen.insert(at));
            let species = species
                .ok_or_else(|| Error::Request("a sample does not fit the model".to_owned()))?;
            values.extend((0..).zip(species.variables()).map(|(below, var)| (var, below < level)));
        }
        Ok(values)
    }
}
