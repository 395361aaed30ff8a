//! A request for interventions, and the problem that it poses to the engine and the checker.

use std::collections::HashSet;

use std::ops::ControlFlow;

use bnfix_check::{ControlProblem, Setting};
use bnfix_control::{Problem, Step};
use bnfix_network::{Cones, Expr, Network};

use crate::base::text::{quoted, unused};
use crate::base::{Error, Options};
use crate::model::definition::Model;

/// Which interventions to seek. An *intervention* holds some species at levels. It is a *solution* if the
/// model then has a fixed point, and all of its fixed points meet the phenotype.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ControlRequest {
    /// A condition, as for [`Model::with_filter`].
    pub phenotype: String,
    /// The most species in one intervention, 3 by default.
    pub max_size: usize,
    /// Whether it is enough that some fixed point meets the phenotype.
    pub some: bool,
    /// The species that may be held. With neither this nor `exclude`, all that the phenotype does not name.
    pub only: Option<Vec<String>>,
    /// The species that may not be held. All others may.
    pub exclude: Option<Vec<String>>,
    /// Whether a species may be held at level 0 only.
    pub knockouts: bool,
    /// The most rows to give.
    pub limit: Option<u64>,
}

impl ControlRequest {
    /// The request for `phenotype`, with all else at its default.
    pub fn new(phenotype: impl Into<String>) -> Self {
        Self {
            phenotype: phenotype.into(),
            max_size: 3,
            some: false,
            only: None,
            exclude: None,
            knockouts: false,
            limit: None,
        }
    }

    /// The request as options of the command, which a certificate records. The phenotype is first.
    pub(crate) fn settings(&self) -> Vec<Setting> {
        let mut all =
            vec![("phenotype", self.phenotype.clone()), ("max-size", self.max_size.to_string())];
        let flags = [("some", self.some), ("knockouts", self.knockouts)];
        all.extend(flags.into_iter().filter(|flag| flag.1).map(|(name, _)| (name, String::new())));
        for (option, names) in [("only", &self.only), ("exclude", &self.exclude)] {
            // An empty name stands for an empty list, which differs from none.
            all.extend(
                names.as_ref().filter(|names| names.is_empty()).map(|_| (option, String::new())),
            );
            all.extend(names.iter().flatten().map(|name| (option, name.clone())));
        }
        all.into_iter().map(|(name, value)| Setting { name: name.to_owned(), value }).collect()
    }

    /// The request that gave these [`Self::settings`].
    pub(crate) fn from_settings(settings: &[Setting]) -> Result<Self, Error> {
        let mut request = Self::new("");
        for Setting { name, value } in settings {
            let listed = (!value.is_empty()).then(|| value.clone());
            match (name.as_str(), value.parse()) {
                ("phenotype", _) => request.phenotype.clone_from(value),
                ("max-size", Ok(size)) => request.max_size = size,
                ("some", _) => request.some = true,
                ("knockouts", _) => request.knockouts = true,
                ("only", _) => request.only.get_or_insert_default().extend(listed),
                ("exclude", _) => request.exclude.get_or_insert_default().extend(listed),
                _ => {
                    return Err(Error::Request(format!(
                        "the setting {} is not valid",
                        quoted(name)
                    )));
                }
            }
        }
        let refusal = || {
            Error::Request("the certificate does not record its request as it should".to_owned())
        };
        (request.settings() == settings).then_some(request).ok_or_else(refusal)
    }
}

/// The positions of the species of `model` that may be held, rising. With neither `only` nor `exclude`,
/// those are all that the phenotype, a `condition` in `network`, does not name.
pub(crate) fn targets(
    model: &Model,
    (network, condition): (&Network, Expr),
    only: &Option<Vec<String>>,
    exclude: &Option<Vec<String>>,
) -> Result<Vec<usize>, Error> {
    let refuse = |cause: &str| Err(Error::Request(cause.to_owned()));
    let named = match (only, exclude) {
        (Some(_), Some(_)) => return refuse("give the variables to hold or to exclude, not both"),
        (Some(names), None) if names.is_empty() => return refuse("no variable at all may be held"),
        (Some(names), None) | (None, Some(names)) => model.select(names)?,
        (None, None) => {
            let read = Cones::new(network).variables(condition);
            read.into_iter().map(|var| model.network().species_of(var)).collect()
        }
    };
    let species = model.network().species();
    let named: HashSet<&str> = named.iter().map(|one| one.name()).collect();
    let is_named = |at: usize| named.contains(species[at].name());
    Ok((0..species.len()).filter(|&at| is_named(at) == only.is_some()).collect())
}

pub(crate) struct Posed {
    /// The model, and last a variable that nothing reads and whose rule is the phenotype.
    pub(crate) network: Network,
    pub(crate) problem: ControlProblem,
}

impl Posed {
    pub(crate) fn new(model: &Model, request: &ControlRequest) -> Result<Self, Error> {
        let mut builder = model.network().to_builder();
        let condition = bnfix_formats::parse_condition(&mut builder, &request.phenotype)?;
        let name = unused("phenotype", |name| builder.find(name).is_some());
        let marker = builder.add_variable(&name).expect("the name is unused");
        builder.set_rule(marker, condition);
        let network = builder.finish();

        let targets = targets(model, (&network, condition), &request.only, &request.exclude)?;
        let levels = |&at: &usize| {
            let highest =
                if request.knockouts { 0 } else { model.network().species()[at].max_level() };
            (0..=highest).map(move |level| (at, level))
        };
        let (holds, max_size) =
            (targets.iter().flat_map(levels).collect(), request.max_size.min(targets.len()));
        if max_size > Problem::MAX_SIZE {
            return Err(Error::Request(format!(
                "an intervention can hold at most {} variables",
                Problem::MAX_SIZE
            )));
        }
        let mut problem = ControlProblem::new(marker, holds, max_size);
        problem.some = request.some;
        Ok(Self { network, problem })
    }

    pub(crate) fn search(
        &self,
        options: &Options,
        sink: &mut dyn FnMut(Step<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let ControlProblem { phenotype, ref holds, max_size, some, .. } = self.problem;
        let mut problem = Problem::new(phenotype, holds.clone(), max_size);
        problem.some = some;
        let mut limits = bnfix_control::Options::default();
        (limits.stop, limits.max_memory) = (options.stop.clone(), options.max_memory);
        bnfix_control::control(&self.network, &problem, &limits, sink).map_err(
            |error| match error {
                bnfix_control::Error::Stopped => Error::Stopped,
                bnfix_control::Error::Memory => Error::Memory,
                other => Error::Request(other.to_string()),
            },
        )
    }
}
