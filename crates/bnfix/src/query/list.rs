//! Listing: engine, then checker, then the caller's sink.

use std::fmt;
use std::io::Write;
use std::ops::ControlFlow;

use bnfix_check::ListChecker;
use bnfix_check::internal::{Listed, Proved};
use bnfix_network::States;
use bnfix_pfvs::Method;

use crate::base::{End, Error, Failure, Grade, Options, Outcome, expect_equal, tuning};
use crate::model::definition::Model;
use crate::solve::{
    Chosen, Count, Engine, ListRequest, Part, ValidatingSink, complete, count, policy,
};

/// Where to write the proof that a list is complete.
#[derive(Default)]
#[non_exhaustive]
pub struct Evidence<'a> {
    /// For a certificate, which [`Model::verify`] checks.
    pub certificate: Option<&'a mut dyn Write>,
    /// For a formula in DIMACS that says "a fixed point is missing", and its refutation in DRAT.
    pub refutation: Option<(&'a mut dyn Write, &'a mut dyn Write)>,
}

impl fmt::Debug for Evidence<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Evidence").finish_non_exhaustive()
    }
}

/// How a listing went.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use = "the list may be incomplete"]
pub struct Listing {
    /// How many points were listed, whether those are all, and what was checked.
    pub outcome: Outcome,
    /// The engine that ran; [`Engine::Auto`] if the run was stopped before one was chosen.
    pub engine: Engine,
    /// |P|, if the engine followed a plan.
    pub pfvs_size: Option<usize>,
    /// The method that found that plan, unless it was the caller's.
    pub pfvs_method: Option<Method>,
    /// The number of all fixed points of the model, if known.
    pub total: Option<Count>,
    /// For a shard, what [`ShardWriter::seal`](crate::ShardWriter::seal) needs.
    pub part: Option<Part>,
}

impl Model {
    /// All fixed points, in memory.
    ///
    /// # Errors
    /// If they take more than [`Options::max_memory`], if stopped, or if the checker disagrees.
    pub fn fixed_points(&self, options: &Options) -> Result<States, Error> {
        Ok(self.list_into_memory(options)?.0)
    }

    pub(crate) fn list_into_memory(&self, options: &Options) -> Result<(States, Outcome), Error> {
        let mut all = States::new(self.network().len());
        let listing = self.try_list(&ListRequest::default(), options, |points| {
            all.extend_from_words(points.words());
            if size_of_val(all.words()) > options.max_memory { Err(Error::Memory) } else { Ok(()) }
        })?;
        Ok((all, listing.outcome.uncut()?))
    }

    /// Streams the fixed points to `sink`, each validated first, and then proves the list complete.
    ///
    /// Running out of time or memory is no error: see [`Outcome::end`].
    ///
    /// # Errors
    /// If the checker disagrees, or the engine cannot take the model.
    pub fn list(
        &self,
        request: &ListRequest,
        options: &Options,
        sink: impl FnMut(&States) -> ControlFlow<()>,
    ) -> Result<Listing, Error> {
        self.list_with_evidence(request, Evidence::default(), options, sink)
    }

    /// [`Self::list`] into a sink that can fail with the caller's own error, which ends the list.
    ///
    /// # Errors
    /// The error of `sink`, or else as for [`Self::list`].
    pub fn try_list<E: From<Error>>(
        &self,
        request: &ListRequest,
        options: &Options,
        mut sink: impl FnMut(&States) -> Result<(), E>,
    ) -> Result<Listing, E> {
        let mut failure = Failure::new();
        let listing = self.list(request, options, |points| failure.watch(sink(points)));
        failure.or(listing)
    }

    /// [`Self::list`], also writing `evidence`. That is whole only if the list is complete.
    ///
    /// # Errors
    /// As for [`Self::list`]; if writing fails; if evidence is asked of a shard or an unchecked run.
    pub fn list_with_evidence(
        &self,
        request: &ListRequest,
        evidence: Evidence<'_>,
        options: &Options,
        mut sink: impl FnMut(&States) -> ControlFlow<()>,
    ) -> Result<Listing, Error> {
        let wanted = evidence.certificate.is_some() || evidence.refutation.is_some();
        if wanted && (request.shard.is_some() || !options.verify) {
            return Err(Error::Request("only a whole, checked list has a proof".to_owned()));
        }
        let mut validated = ValidatingSink::new(self, options, &mut sink);
        let outcome = validated.outcome(End::Complete);
        let mut listing = Listing {
            outcome,
            engine: request.engine,
            pfvs_size: None,
            pfvs_method: None,
            total: None,
            part: None,
        };
        let end = self.run_list(request, evidence, &mut validated, &mut listing);
        listing.outcome = validated.outcome(end.or_else(End::from_error)?);
        Ok(listing)
    }

    fn run_list(
        &self,
        request: &ListRequest,
        evidence: Evidence<'_>,
        validated: &mut ValidatingSink<'_>,
        listing: &mut Listing,
    ) -> Result<End, Error> {
        let (network, options, shard) = (self.network(), validated.options, request.shard);
        let chosen = policy::choose(self, request, options)?;
        listing.engine = chosen.engine();
        validated.algorithm = Some(chosen.algorithm());
        listing.pfvs_size = chosen.planned().map(|planned| planned.size());
        listing.pfvs_method = chosen.planned().and_then(|planned| planned.method);
        listing.part = shard.map(|shard| Part::new("list", self, &chosen.division(shard), shard));

        // A limit that is known to leave nothing out is no limit.
        let size = chosen.size(shard);
        let limit =
            request.limit.filter(|&rows| size.as_ref().is_none_or(|all| *all > rows.into()));
        options.progress.expect(limit.or_else(|| size.as_ref()?.try_into().ok()));
        options.progress.enter("listing");
        let end =
            validated.drain(limit, |sink| chosen.run(network, shard, limit, options, sink))?;

        let whole = end == End::Complete && shard.is_none();
        if end == End::Complete && shard.is_some() {
            validated.grade = Grade::ONE_SHARD.if_checked(options);
        }
        match validated.checker.take() {
            Some(checker) if whole => {
                options.progress.enter("proving the list");
                let proof = self.prove(checker, validated.rows, &chosen, evidence, options)?;
                validated.grade = Grade::of(&proof);
            }
            Some(checker) if end != End::Closed => drop(checker.prove_distinct()?),
            _ => {}
        }
        if let (End::Complete, Some(size)) = (end, &size) {
            expect_equal("the number of points", size, validated.rows.into())?;
        }
        // One shard proves the total, with which a merge proves the whole list.
        if let (End::Complete, Some(part)) = (end, &mut listing.part)
            && part.shard.index() == 1
            && options.verify
        {
            options.progress.enter("proving the count");
            let proved = match &chosen {
                Chosen::Dnnf(_) => complete::counted(network, tuning::PROOF_WORK, options)?,
                Chosen::Listed(..) => {
                    count::by_listing(&chosen, network, None, options)?.proof().cloned()
                }
                _ => None,
            };
            part.total = proved.map(|total| total.into_claim().0);
        }
        listing.total = match chosen {
            _ if whole => {
                Some(Count::new(validated.rows.into(), validated.grade).by(chosen.algorithm()))
            }
            _ if request.total && end == End::Limit => self.total(&chosen, options)?,
            _ => None,
        };
        Ok(end)
    }

    /// The rows are out already, so a total that takes too long is given up.
    fn total(&self, chosen: &Chosen<'_>, options: &Options) -> Result<Option<Count>, Error> {
        let options = options.for_step(Some(tuning::TOTAL_TIME));
        options.progress.expect(None);
        let total = match chosen {
            Chosen::Dnnf(_) => count::by_counter(self.network(), &options),
            _ => self.count_on_the_way(&options),
        };
        total.map(Some).or_else(|error| End::from_error(error).map(|_| None))
    }

    fn prove(
        &self,
        mut checker: ListChecker,
        rows: u64,
        chosen: &Chosen<'_>,
        evidence: Evidence<'_>,
        options: &Options,
    ) -> Result<Proved<Listed>, Error> {
        if let Some((cnf, drat)) = evidence.refutation {
            checker.export_refutation(cnf, drat)?;
        }
        Ok(match evidence.certificate {
            Some(out) => checker.prove_into(&self.settings, out)?,
            None => checker.prove(chosen.lemmas(), || {
                complete::total(rows, chosen, self.network(), options)
            })?,
        })
    }
}
