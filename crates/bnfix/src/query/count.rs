//! The number of fixed points.

use std::borrow::Cow;
use std::io::Write;

use crate::base::{End, Error, Grade, Options};
use crate::model::definition::Model;
use crate::solve::estimate::{CountEstimate, EstimateRequest, Estimating};
use crate::solve::{Count, Counting, Engine, count, variants};

impl Model {
    /// Counts the fixed points. The count is proved, unless its proof outgrows [`Options::max_memory`].
    ///
    /// While a long count runs, and after it was stopped, [`Progress::coverage`](crate::Progress::coverage)
    /// has its bounds.
    ///
    /// # Errors
    /// If stopped, or if the checker disagrees.
    pub fn count(&self, options: &Options) -> Result<Count, Error> {
        self.count_with(Engine::Auto, options)
    }

    /// [`Self::count`] by this `engine`. [`Engine::Graph`] is the counter, and the others list the points.
    ///
    /// # Errors
    /// As for [`Self::count`], or if the engine cannot take the model.
    pub fn count_with(&self, engine: Engine, options: &Options) -> Result<Count, Error> {
        count::watched(self.network(), None, options, || match engine {
            Engine::Auto => self.count_on_the_way(options),
            _ => count::begin(self, engine, false, options)?.finish(options),
        })
    }

    /// Estimates the number of fixed points, for a model that is too hard to count. If the exact count is
    /// quick, that is the result.
    ///
    /// Running out of time or memory is no error once there are some draws: see [`CountEstimate::end`].
    ///
    /// # Errors
    /// If the request is out of range, if stopped before there is an estimate, or if the checker disagrees.
    pub fn estimate_count(
        &self,
        request: &EstimateRequest,
        options: &Options,
    ) -> Result<CountEstimate, Error> {
        if let Some(exact) = self.count_in_place_of(request, options)? {
            return Ok(exact);
        }
        let mut estimating = Estimating::new(Cow::Borrowed(self.network()), request, options)?;
        let end = estimating.run(options).map_or_else(End::from_error, |()| Ok(End::Complete))?;
        estimating.result(end, options).ok_or(if end == End::Memory {
            Error::Memory
        } else {
            Error::Stopped
        })
    }

    /// The exact count as the answer to `request`, if that allows it and it is quick.
    #[doc(hidden)]
    pub fn count_in_place_of(
        &self,
        request: &EstimateRequest,
        options: &Options,
    ) -> Result<Option<CountEstimate>, Error> {
        request.goal()?;
        let exact = if request.draws.is_none() { count::if_quick(self, options)? } else { None };
        Ok(exact.map(|count| CountEstimate::of_count(count, request.seed)))
    }

    /// [`Self::count`] as a step of another query.
    pub(crate) fn count_on_the_way(&self, options: &Options) -> Result<Count, Error> {
        let prepared = variants::if_prepared(self, &self.original, self.network(), options)?;
        prepared.map_or_else(|| count::count(self, self.network(), options), Ok)
    }

    /// Counts the fixed points, proves the count, and writes the proof to `certificate`.
    ///
    /// # Errors
    /// As for [`Self::count`]; if the proof outgrows [`Options::max_memory`]; if writing fails.
    pub fn certify_count(
        &self,
        certificate: impl Write,
        options: &Options,
    ) -> Result<Count, Error> {
        let options = &options.clone().with_verify(true);
        count::watched(self.network(), None, options, || {
            let mut counting = Counting::new(Cow::Borrowed(self.network()), None, options)?;
            let (value, proof) = counting.certify(&self.settings, certificate, options)?;
            Ok(Count::checked(value, Some(proof), Grade::UNCHECKED)?.in_pieces(&counting))
        })
    }
}
