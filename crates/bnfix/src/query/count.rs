//! The number of fixed points.

use std::io::Write;

use crate::base::error::Error;
use crate::base::options::Options;
use crate::model::definition::Model;
use crate::solve::count::{self, Count};
use crate::solve::dnnf::{compile, proof};

impl Model {
    /// Counts the fixed points. The count is proved where that is cheap, and otherwise sampled.
    ///
    /// # Errors
    /// If stopped, or if the checker disagrees.
    pub fn count(&self, options: &Options) -> Result<Count, Error> {
        count::count(self, self.network(), options)
    }

    /// Counts the fixed points, proves the count at any cost, and writes the proof to `certificate`.
    ///
    /// # Errors
    /// As for [`Self::count`]; if the proof outgrows [`Options::max_memory`]; if writing fails.
    pub fn certify_count(
        &self,
        certificate: impl Write,
        options: &Options,
    ) -> Result<Count, Error> {
        let dnnf = compile(self.network(), options)?;
        options.progress.enter("proving the count");
        let (proof, limits) = (proof(&dnnf), options.for_checker());
        let checked = bnfix_check::certify_count(
            self.network(),
            &proof,
            &self.settings,
            certificate,
            &limits,
        );
        count::proved(&dnnf, checked?)
    }
}
