//! Projected counts, and their check.

use bnfix_check::internal::projection::Projected;
use bnfix_count::internal::Projection;
use bnfix_network::{Network, VarId};

use super::count::Count;
use crate::base::{Algorithm, Error, Grade, Options, Unit, expect_equal};

/// The patterns that the variables `visible` have in the fixed points of `network`.
pub(crate) struct Patterns<'a> {
    pub(crate) network: &'a Network,
    pub(crate) visible: &'a [VarId],
    /// The entries of unknown functions.
    pub(crate) entries: &'a [VarId],
}

impl Patterns<'_> {
    /// Their number. It is proved unless the checker's diagrams outgrow the memory.
    pub(crate) fn count(&self, unit: Unit, options: &Options) -> Result<Count, Error> {
        let projection = self.project(options)?;
        let value = projection.count(&options.for_counter(None))?;
        let proof = self.check(&projection, options)?.map(|own| own.count()).transpose()?.flatten();
        proof.iter().try_for_each(|proof| expect_equal("the count", &value, (**proof).clone()))?;
        let grade = Grade::TOO_LARGE.if_checked(options).unless(proof.as_ref());
        Ok(Count::new(value, grade).of(unit).by(Algorithm::BucketElimination))
    }

    /// A network that has them as its fixed points, which is proved if `options` ask for that.
    pub(crate) fn to_network(&self, options: &Options) -> Result<Network, Error> {
        let projection = self.project(options)?;
        let network = projection.to_network(self.network);
        match self.check(&projection, options)?.map(|own| own.confirm(&network)).transpose()? {
            None | Some(false) if options.verify => Err(Error::Memory),
            _ => Ok(network),
        }
    }

    fn project(&self, options: &Options) -> Result<Projection, Error> {
        options.progress.enter("projecting");
        Ok(Projection::new(self.network, self.visible, self.entries, &options.for_counter(None))?)
    }

    fn check<'a>(
        &'a self,
        projection: &Projection,
        options: &'a Options,
    ) -> Result<Option<Projected<'a>>, Error> {
        if !options.verify {
            return Ok(None);
        }
        options.progress.enter("proving the projection");
        let (Self { network, visible, .. }, bytes) = (self, options.max_memory);
        Ok(Projected::new(network, visible, projection.stages(), bytes, &options.stop)?)
    }
}
