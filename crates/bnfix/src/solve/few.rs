//! All fixed points in memory, where they are few. Frequencies, projections, samples and distances then follow from
//! the list.

use bnfix_check::internal::{Frequencies, Proved, list, tally};
use bnfix_network::{States, VarId};
use bnfix_work::trial;

use super::chosen::Chosen;
use super::complete;
use super::count::Count;
use super::policy;
use super::request::ListRequest;
use crate::base::{Algorithm, Error, Grade, Options, tuning};
use crate::model::definition::Model;

pub(crate) struct Few {
    /// Proved, unless the check is off.
    points: Result<Proved<States>, States>,
    pub(crate) algorithm: Algorithm,
}

impl Few {
    /// The fixed points of `model`, unless the query is one for the counter.
    pub(crate) fn by_policy(model: &Model, options: &Options) -> Result<Option<Self>, Error> {
        policy::lister(model, options)?
            .map_or(Ok(None), |chosen| Self::new(model, &chosen, options))
    }

    /// The fixed points of `model`, if their `total` is so small that a list is the quickest proof.
    pub(crate) fn given(
        model: &Model,
        total: &Count,
        options: &Options,
    ) -> Result<Option<Self>, Error> {
        let most = trial::scaled("POINTS_TO_TALLY", tuning::POINTS_TO_TALLY);
        if total.value > most.into() || !trial::allows("tally") {
            return Ok(None);
        }
        Self::new(model, &policy::choose(model, &ListRequest::default(), options)?, options)
    }

    /// The fixed points of `model`, unless a search finds more than `most`.
    pub(crate) fn if_at_most(
        model: &Model,
        most: usize,
        options: &Options,
    ) -> Result<Option<Self>, Error> {
        let most = most.min(tuning::POINTS_IN_MEMORY);
        if !trial::allows("tally")
            || policy::collect(&Chosen::Search(None), model.network(), most, options)?.is_none()
        {
            return Ok(None);
        }
        Self::new(model, &policy::choose(model, &ListRequest::default(), options)?, options)
    }

    fn new(model: &Model, chosen: &Chosen<'_>, options: &Options) -> Result<Option<Self>, Error> {
        let (network, algorithm) = (model.network(), chosen.algorithm());
        let points = match policy::collect(chosen, network, tuning::POINTS_IN_MEMORY, options)? {
            Some(points) if options.verify => {
                options.progress.enter("proving the list");
                let rows = points.len() as u64;
                let total = || complete::total(rows, chosen, network, options);
                Ok(list::prove_all(
                    network,
                    points,
                    chosen.lemmas(),
                    &options.for_checker(),
                    total,
                )?)
            }
            Some(points) => Err(points),
            None => return Ok(None),
        };
        Ok(Some(Self { points, algorithm }))
    }

    pub(crate) fn points(&self) -> &States {
        self.points.as_deref().unwrap_or_else(|points| points)
    }

    pub(crate) fn frequencies(&self) -> (Frequencies, Grade) {
        match &self.points {
            Ok(proved) => Grade::split(proved.frequencies()),
            Err(points) => (tally::frequencies(points), Grade::UNCHECKED),
        }
    }

    /// The points that are nearest to `observed`, and if asked for, the frequencies among those.
    pub(crate) fn closest(
        &self,
        observed: &[(VarId, bool)],
        with_frequencies: bool,
    ) -> (tally::Closest, Option<Frequencies>, Grade) {
        match &self.points {
            Ok(proved) => {
                let closest = proved.closest(observed);
                let frequencies = with_frequencies.then(|| closest.frequencies().into_claim());
                let (closest, grade) = Grade::split(closest);
                (closest, frequencies, grade)
            }
            Err(points) => {
                let closest = tally::closest(points, observed);
                let frequencies = with_frequencies.then(|| tally::frequencies(&closest.points));
                (closest, frequencies, Grade::UNCHECKED)
            }
        }
    }

    pub(crate) fn patterns(&self, variables: &[VarId]) -> (tally::Patterns, Grade) {
        match &self.points {
            Ok(proved) => Grade::split(proved.patterns(variables)),
            Err(points) => (tally::patterns(points, variables), Grade::UNCHECKED),
        }
    }
}
