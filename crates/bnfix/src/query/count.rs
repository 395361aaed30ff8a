//! The number of fixed points.

use std::borrow::Cow;
use std::io::Write;

use crate::base::{Error, Grade, Options};
use crate::model::definition::Model;
use crate::solve::{Count, Counting, Engine, count};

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
        count::watched(self.network(), None, options, || {
            let listed = count::by_engine(self, engine, options)?;
            listed.map_or_else(|| count::by_counter(self.network(), options), Ok)
        })
    }

    /// [`Self::count`] as a step of another query.
    pub(crate) fn count_on_the_way(&self, options: &Options) -> Result<Count, Error> {
        count::count(self, self.network(), options)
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
