//! The signed graph of a model, and plans on it.

use bnfix_formats::escape::terminal;
use bnfix_network::{SignedGraph, State, VarId};
use bnfix_pfvs::{Found, Method, Plan};
use bnfix_signs::Signs;

use super::definition::{Analysed, Model};
use crate::base::{Error, Options, tuning};

impl Analysed {
    pub(crate) fn signs(&self, options: &Options) -> Result<&Signs, Error> {
        if let Some(signs) = self.structure.signs.get() {
            return Ok(signs);
        }
        options.progress.enter("finding signs");
        let limits = bnfix_signs::Options::default().with_stop(options.stop.clone());
        let signs = bnfix_signs::signed_graph_with(self.network(), &limits)?;
        Ok(self.structure.signs.get_or_init(|| signs))
    }

    /// The signs, unless they take longer than a query should wait for them. That is judged by work, even
    /// if they are known already, so that no choice depends on what was asked before.
    pub(crate) fn quick_signs(&self, options: &Options) -> Result<Option<&Signs>, Error> {
        if self.structure.has_quick_signs.get().is_none() {
            options.progress.enter("finding signs");
            let network = self.network();
            let work = tuning::SIGN_STEPS + tuning::SIGN_STEPS_PER_NODE * self.structure.nodes;
            let limits = bnfix_signs::Options::default().with_stop(options.stop.clone());
            let signs = bnfix_signs::signed_graph_within(network, work, &limits)?;
            let is_quick = signs.map(|signs| self.structure.signs.get_or_init(|| signs)).is_some();
            self.structure.has_quick_signs.get_or_init(|| is_quick);
        }
        Ok(self
            .structure
            .signs
            .get()
            .filter(|_| self.structure.has_quick_signs.get() == Some(&true)))
    }
}

impl Model {
    /// The signed interaction graph, with a vertex for each variable of [`Self::network`].
    ///
    /// # Errors
    /// If stopped.
    pub fn graph(&self, options: &Options) -> Result<&SignedGraph, Error> {
        Ok(&self.current.signs(options)?.graph)
    }

    /// A picture of the signed graph as one `<svg>` element, with P and F of [`Self::plan`] marked.
    ///
    /// # Errors
    /// If stopped.
    pub fn graph_svg(&self, options: &Options) -> Result<String, Error> {
        let (graph, plan) = (self.graph(options)?, self.plan(options)?);
        options.progress.enter("drawing");
        Ok(bnfix_draw::graph_svg(self.network(), graph, Some(plan)))
    }

    /// [`Self::graph_svg`], coloured by the fixed point with these `levels`, one for each species.
    ///
    /// # Errors
    /// If the levels are not those of a fixed point; if stopped.
    pub fn state_svg(&self, levels: &[u32], options: &Options) -> Result<String, Error> {
        let (network, species) = (self.network(), self.network().species());
        if levels.len() != species.len() {
            let (given, needed) = (levels.len(), species.len());
            return Err(Error::Request(format!(
                "the state has {given} levels, for {needed} variables"
            )));
        }
        let own = || species.iter().zip(levels.iter().copied());
        if let Some((one, level)) = own().find(|(one, level)| *level > one.max_level()) {
            return Err(Error::NoSuchLevel {
                name: one.name().to_owned(),
                level,
                max_level: one.max_level(),
            });
        }
        let state: State = own()
            .flat_map(|(one, level)| (0..one.max_level()).map(move |below| below < level))
            .collect();
        if !network.is_fixed_point(state.view()) {
            return Err(Error::Request("the state is not a fixed point of this model".to_owned()));
        }
        Ok(bnfix_draw::state_svg(network, self.graph(options)?, state.view()))
    }

    /// Looks for a small PFVS by `method`. When stopped, [`Method::Exact`] returns its best so far.
    ///
    /// # Errors
    /// If stopped before there is any.
    pub fn pfvs(&self, method: Method, seed: u64, options: &Options) -> Result<Found, Error> {
        let graph = self.graph(options)?;
        options.progress.enter("finding a PFVS");
        let limits = bnfix_pfvs::Options::default()
            .with_seed(seed)
            .with_threads(options.threads)
            .with_stop(options.stop.clone());
        Ok(bnfix_pfvs::find(graph, method, &limits)?)
    }

    /// The plan that an engine follows if it is named and given no other, and that pictures show.
    ///
    /// # Errors
    /// If stopped.
    pub fn plan(&self, options: &Options) -> Result<&Plan, Error> {
        if let Some(plan) = self.current.structure.plan.get() {
            return Ok(plan);
        }
        let found = self.pfvs(self.plan_method(), 0, options)?;
        Ok(self.current.structure.plan.get_or_init(|| found.plan))
    }

    /// The method that finds [`Self::plan`].
    pub(crate) fn plan_method(&self) -> Method {
        let is_small = self.network().len() <= tuning::BEST_PLAN_VARIABLES;
        if is_small { Method::Best } else { Method::MinOrder }
    }

    /// The plan of the paper's heuristic, which costs far less than [`Self::plan`].
    pub(crate) fn min_order_plan(&self, options: &Options) -> Result<&Plan, Error> {
        if let Some(plan) = self.current.structure.min_order_plan.get() {
            return Ok(plan);
        }
        let found = self.pfvs(Method::MinOrder, 0, options)?;
        Ok(self.current.structure.min_order_plan.get_or_init(|| found.plan))
    }

    /// The plan with the caller's own P and F. Without `fvs`, F is P and the F of [`Self::plan`].
    ///
    /// # Errors
    /// If a name is unknown; [`Error::Request`] if P is not within F, or one of them misses a
    /// cycle, which is shown.
    pub fn plan_with(
        &self,
        pfvs: &[&str],
        fvs: Option<&[&str]>,
        options: &Options,
    ) -> Result<Plan, Error> {
        let pfvs = self.names().variables(pfvs)?;
        let fvs = match fvs {
            Some(fvs) => self.names().variables(fvs)?,
            None => {
                let mut fvs = [&pfvs, self.plan(options)?.fvs()].concat();
                fvs.sort_unstable();
                fvs.dedup();
                fvs
            }
        };
        self.plan_from(&pfvs, &fvs, options).map_err(Error::into_request)
    }

    /// [`Self::plan_with`] for variables of [`Self::network`].
    ///
    /// # Errors
    /// [`Error::Plan`] if P is not within F, or one of them misses a cycle; if stopped.
    pub fn plan_from(
        &self,
        pfvs: &[VarId],
        fvs: &[VarId],
        options: &Options,
    ) -> Result<Plan, Error> {
        let network = self.network();
        Plan::new_with(self.graph(options)?, pfvs, fvs, &options.stop).map_err(|cause| {
            if options.stop.is_due() {
                return Error::Stopped;
            }
            Error::Plan { message: cause.describe(|var| terminal(network.name(var))), cause }
        })
    }
}
