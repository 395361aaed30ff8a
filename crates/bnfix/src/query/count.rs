//! The number of fixed points.

use std::borrow::Cow;
use std::io::Write;

use crate::base::error::Error;
use crate::base::grade::Grade;
use crate::base::options::Options;
use crate::model::definition::Model;
use crate::solve::count::{self, Count};
use crate::solve::pieces::Counting;

impl Model {
    /// Counts the fixed points. The count is proved, unless its proof outgrows [`Options::max_memory`].
    ///
    /// While a long count runs, and after it was stopped, [`Progress::coverage`](crate::Progress::coverage)
    /// has its bounds.
    ///
    /// # Errors
    /// If stopped, or if the checker disagrees.
    pub fn count(&self, options: &Options) -> Result<Count, Error> {
        count::watched(self.network(), None, options, || self.count_on_the_way(options))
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
            let value = counting.certify(&self.settings, certificate, options)?;
            Ok(Count::of_pieces(&counting, value, Grade::PROVED))
        })
    }
}
