//! Counting the mutants of a model, and the model under many filters, with one rewriting for all.

use std::borrow::Cow;
use std::sync::Arc;

use bnfix_check::internal::mutants::{Held, Mutants, StandIn};
use bnfix_network::Network;
use bnfix_work::trial;

use super::count::{self, Count};
use super::pieces::Counting;
use super::policy;
use crate::base::{Aside, Error, Grade, Options};
use crate::model::definition::{Analysed, Model};
use crate::model::prepared::{as_it_is, rewriting_work};

/// What the mutants of one model share.
pub(crate) struct Shared {
    pub(crate) mutants: Arc<Mutants>,
    /// The work for counting a stand-in as it is. Without, the stand-ins keep the functions of the rules, and
    /// each goes to the policy, which may follow the plan of the model.
    work: Option<u64>,
}

impl Shared {
    pub(crate) fn of(model: &Model, options: &Options) -> Result<Self, Error> {
        let (preparation, network) = (&model.current.preparation, model.network());
        let work = if may_share(model, options)? {
            preparation.mutant_work(network, options)?
        } else {
            None
        };
        let mutants = match work {
            Some(_) => preparation.rewritten(network, options)?,
            None => preparation.spelled(network, options)?,
        };
        Ok(Self { mutants, work })
    }

    /// The count of the mutant of `model` that holds `held`.
    pub(crate) fn count(
        &self,
        model: &Model,
        held: &Held,
        options: &Options,
    ) -> Result<Count, Error> {
        let (mut stand_in, mut quick) = (self.mutants.stand_in(held), None);
        if let Some(work) = self.work {
            quick = count_as_it_is(&stand_in, work, options)?;
            if quick.is_none() {
                stand_in = self.mutants.as_written(held);
            }
        }
        let count = quick.map_or_else(|| count::count(model, stand_in.network(), options), Ok)?;
        let Some(total) = count.proof() else { return Ok(count) };
        let (value, grade) = Grade::split(stand_in.count(total)?);
        Ok(count.algorithm.into_iter().fold(Count::new(value, grade), Count::by))
    }
}

/// Rewrites `model` now, for the counts under filters that are to come.
pub(crate) fn prepare(model: &Model, options: &Options) -> Result<(), Error> {
    if may_share(model, options)? {
        model.current.preparation.rewritten(model.network(), options)?;
    }
    Ok(())
}

/// The count of `variant`, which is `base` with some rules made constant and a narrower filter, if such counts
/// are often asked for, and this one is then quick. It has the rules of `model`.
pub(crate) fn if_prepared(
    model: &Model,
    base: &Analysed,
    variant: &Network,
    options: &Options,
) -> Result<Option<Count>, Error> {
    if std::ptr::eq(base.network(), variant)
        || !may_share(model, options)?
        || !base.preparation.is_often_asked()
    {
        return Ok(None);
    }
    let mutants = base.preparation.rewritten(base.network(), options)?;
    let Some(stand_in) = mutants.in_place_of(variant) else { return Ok(None) };
    let Some(count) = count_as_it_is(&stand_in, rewriting_work(variant), options)? else {
        return Ok(None);
    };
    let proof = count.proof().map(|total| stand_in.total(total)).transpose()?;
    Ok(Some(Count { proof: Aside(proof), ..count }))
}

/// The count of `filtered`, which is `model` under a narrower filter.
pub(crate) fn count_filtered(
    model: &Model,
    filtered: &Network,
    options: &Options,
) -> Result<Count, Error> {
    let prepared = if_prepared(model, &model.current, filtered, options)?;
    prepared.map_or_else(|| count::count(model, filtered, options), Ok)
}

/// A small P comes first, and a rewriting can change the signs on which it rests.
fn may_share(model: &Model, options: &Options) -> Result<bool, Error> {
    Ok(!policy::is_swept(model, options)? && trial::allows("shared-rewriting"))
}

fn count_as_it_is(
    stand_in: &StandIn,
    work: u64,
    options: &Options,
) -> Result<Option<Count>, Error> {
    options.progress.enter("counting");
    let network = stand_in.network();
    let finish =
        |job| Counting::of_job(Cow::Borrowed(network), job, None, options)?.into_count(options);
    as_it_is(network, options.verify, work, options)?.map(finish).transpose()
}
