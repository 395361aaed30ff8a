//! All fixed points in memory, where the policy would rather list them than count them. Frequencies,
//! projections and samples then follow from the list.

use bnfix_check::ListChecker;
use bnfix_network::States;

use super::complete;
use super::policy::{self, Answerer};
use crate::base::algorithm::Algorithm;
use crate::base::error::Error;
use crate::base::grade::Grade;
use crate::base::options::Options;
use crate::base::tuning;
use crate::model::definition::Model;

pub(crate) struct FewPoints {
    pub(crate) points: States,
    /// Proved, unless the check is off.
    pub(crate) grade: Grade,
    pub(crate) algorithm: Algorithm,
}

/// The fixed points of `model`, unless the query is one for the counter.
pub(crate) fn points(model: &Model, options: &Options) -> Result<Option<FewPoints>, Error> {
    let network = model.network();
    let Answerer::Engine(chosen) = policy::answerer(model, network, options)? else {
        return Ok(None);
    };
    let Some(points) = policy::collect(&chosen, network, tuning::POINTS_IN_MEMORY, options)? else {
        return Ok(None);
    };
    let mut grade = Grade::UNCHECKED;
    if options.verify {
        options.progress.enter("validating");
        let mut checker = ListChecker::new(network, &options.for_checker());
        checker.validate(&points)?;
        complete::prove(checker, points.len() as u64, &chosen, network, options)?;
        grade = Grade::PROVED;
    }
    Ok(Some(FewPoints { points, grade, algorithm: chosen.algorithm() }))
}
