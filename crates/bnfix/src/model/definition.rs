//! A model as read, with the changes made to it since.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use bnfix_check::Setting;
use bnfix_formats::Format as ModelFormat;
use bnfix_formats::Renaming;
use bnfix_formats::Target;
use bnfix_network::{Network, Species};
use bnfix_pfvs::Plan;
use bnfix_signs::Signs;

use super::names::{self, Index, Names};
use super::prepared::Preparation;
use crate::base::Error;

/// A Boolean or multi-valued model. Every query is a method of it, and clones are cheap.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) original: Arc<Analysed>,
    pub(crate) current: Arc<Analysed>,
    /// No change adds or renames a species.
    pub(super) index: Arc<OnceLock<Index>>,
    pub(crate) settings: Vec<Setting>,
    /// Whether the caller asked for free inputs. That changes nothing, so it is no setting, but a
    /// certificate made with other changes is no longer what they asked about.
    pub(crate) keeps_inputs_free: bool,
    /// What the changes left undone.
    pub(crate) remarks: Vec<String>,
}

/// One network, and what has been worked out about it so far.
#[derive(Debug)]
pub(crate) struct Analysed {
    pub(crate) origin: Origin,
    pub(crate) structure: Arc<Structure>,
    pub(crate) preparation: Preparation,
}

/// What follows from the rules alone, and so is shared under all filters.
#[derive(Debug, Default)]
pub(crate) struct Structure {
    /// The nodes of the first network with these rules.
    pub(crate) nodes: usize,
    pub(crate) signs: OnceLock<Signs>,
    /// Whether the signs are found within their budget.
    pub(crate) has_quick_signs: OnceLock<bool>,
    pub(crate) plan: OnceLock<Plan>,
    pub(crate) min_order_plan: OnceLock<Plan>,
}

#[derive(Debug)]
pub(crate) enum Origin {
    Read(bnfix_formats::Model),
    Built(Network),
}

impl Origin {
    fn network(&self) -> &Network {
        match self {
            Self::Read(read) => &read.network,
            Self::Built(network) => network,
        }
    }
}

impl Analysed {
    pub(crate) fn new(origin: Origin) -> Arc<Self> {
        let structure = Structure { nodes: origin.network().node_count(), ..Structure::default() };
        Arc::new(Self {
            origin,
            structure: Arc::new(structure),
            preparation: Preparation::default(),
        })
    }

    /// `network` has the rules of this one, and another filter.
    pub(crate) fn filtered(&self, network: Network) -> Arc<Self> {
        let (origin, structure) = (Origin::Built(network), self.structure.clone());
        Arc::new(Self { origin, structure, preparation: Preparation::default() })
    }

    pub(crate) fn network(&self) -> &Network {
        self.origin.network()
    }
}

impl From<Network> for Model {
    fn from(network: Network) -> Self {
        Self::new(Origin::Built(network))
    }
}

impl Model {
    fn new(origin: Origin) -> Self {
        let original = Analysed::new(origin);
        Self {
            current: original.clone(),
            original,
            index: Arc::default(),
            settings: Vec::new(),
            keeps_inputs_free: false,
            remarks: Vec::new(),
        }
    }

    /// Reads a model file, whose format is told by its content. The path `-` is standard input.
    /// A MaBoSS `X.bnd` takes its parameters from `X.cfg`, or else from `X.bnd.cfg`.
    ///
    /// # Errors
    /// If the file cannot be read, with the line, column and cause.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::load_as(path, None)
    }

    /// [`Self::load`], in `format` if one is given.
    ///
    /// # Errors
    /// As for [`Self::load`].
    pub fn load_as(path: impl AsRef<Path>, format: Option<ModelFormat>) -> Result<Self, Error> {
        Self::load_with_cfg(path, format, &[])
    }

    /// [`Self::load_as`] with the `cfg` files of a MaBoSS model, if there are any, in place of the
    /// one beside it. A later one overrides an earlier one.
    ///
    /// # Errors
    /// As for [`Self::load`]; if there is a `cfg` and the model is not one of MaBoSS.
    pub fn load_with_cfg(
        path: impl AsRef<Path>,
        format: Option<ModelFormat>,
        cfg: &[PathBuf],
    ) -> Result<Self, Error> {
        Ok(Self::new(Origin::Read(bnfix_formats::read_path_with_cfg(path.as_ref(), format, cfg)?)))
    }

    /// Reads the content of a model file. Errors call it `name`.
    ///
    /// # Errors
    /// As for [`Self::load`].
    pub fn from_bytes(
        bytes: &[u8],
        name: &str,
        format: Option<ModelFormat>,
    ) -> Result<Self, Error> {
        Self::from_bytes_with_cfg(bytes, name, format, &[])
    }

    /// [`Self::from_bytes`] with the name and content of each `cfg` file of a MaBoSS model.
    ///
    /// # Errors
    /// As for [`Self::load_with_cfg`].
    pub fn from_bytes_with_cfg(
        bytes: &[u8],
        name: &str,
        format: Option<ModelFormat>,
        cfg: &[(&str, &[u8])],
    ) -> Result<Self, Error> {
        Ok(Self::new(Origin::Read(bnfix_formats::read_bytes_with_cfg(bytes, name, format, cfg)?)))
    }

    /// A model from pairs of a name and its rule, in `.bnet` syntax.
    ///
    /// # Errors
    /// If a rule cannot be read or a name has two.
    pub fn from_rules<N: AsRef<str>, R: AsRef<str>>(
        rules: impl IntoIterator<Item = (N, R)>,
    ) -> Result<Self, Error> {
        Ok(Self::new(Origin::Read(bnfix_formats::from_rules(rules)?)))
    }

    /// A seeded random network whose smallest FVS has `tau` variables and whose smallest PFVS has
    /// `tau_plus`, by construction.
    ///
    /// # Errors
    /// Unless `tau_plus` ≤ `tau` ≤ `variables`, and there are from one to ten million variables.
    pub fn generate(
        variables: usize,
        tau: usize,
        tau_plus: usize,
        seed: u64,
    ) -> Result<Self, Error> {
        let options = bnfix_generate::Options::default()
            .with_variables(variables)
            .with_tau(tau)
            .with_tau_plus(tau_plus)
            .with_seed(seed);
        let generated = bnfix_generate::generate(&options);
        Ok(generated.map_err(|error| Error::Request(error.to_string()))?.network.into())
    }

    /// The network, with all changes made.
    pub fn network(&self) -> &Network {
        self.current.network()
    }

    /// The changes made since the model was read, in order.
    pub fn settings(&self) -> &[Setting] {
        &self.settings
    }

    /// The digest of [`Self::network`] that certificates carry, as `sha256:` and 64 digits.
    pub fn digest(&self) -> String {
        bnfix_check::digest(self.network()).to_string()
    }

    /// The species called `names`, in that order.
    ///
    /// # Errors
    /// If a name is unknown or repeated.
    pub fn select(&self, names: &[impl AsRef<str>]) -> Result<Vec<&Species>, Error> {
        self.names().distinct_species(names)
    }

    /// Reads a list such as `A,B,C`. A name of the model that holds a comma stays whole.
    pub fn split_names<'a>(&self, list: &'a str) -> Vec<&'a str> {
        names::split(list, |item| self.names().is_known(item))
    }

    pub(crate) fn names(&self) -> Names<'_> {
        Names(self.network(), self.index.get_or_init(|| Index::new(self.network())))
    }

    /// Writes the model in another format, and returns the names that had to change for it.
    ///
    /// # Errors
    /// If `target` cannot hold the model's filter, or the output fails.
    pub fn convert(&self, target: Target, out: impl Write) -> Result<Vec<Renaming>, Error> {
        Ok(bnfix_formats::write(self.network(), target, out)?)
    }
}

/// A model of `len` free inputs.
#[cfg(test)]
pub(crate) fn inputs(len: usize) -> Model {
    Model::from_rules((0..len).map(|index| (format!("x{index}"), format!("x{index}")))).unwrap()
}
