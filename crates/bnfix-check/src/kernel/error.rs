//! The ways in which a check fails.

use std::{fmt, io};

use bnfix_network::{Network, State, StateRef, Stopped, VarId};

use crate::kernel::show::{show_name, show_rule, show_state};

/// Why a claim was not accepted.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The stop signal came first. This says nothing about the claim.
    #[error("the check was stopped before the end")]
    Stopped,
    /// The claim is wrong, or its proof does not hold.
    #[error("{0}")]
    Disagreement(Box<Disagreement>),
    /// A certificate could not be read.
    #[error("line {line} of the certificate: {cause}")]
    Malformed {
        /// Counted from 1.
        line: u64,
        /// What is wrong there.
        cause: String,
    },
    /// The arguments do not fit the network.
    #[error("{0}")]
    Invalid(String),
    /// A certificate or a temporary file could not be read or written.
    #[error("the checker could not use a file: {0}")]
    Io(#[from] io::Error),
}

impl From<Stopped> for Error {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

impl From<Disagreement> for Error {
    fn from(disagreement: Disagreement) -> Self {
        Self::Disagreement(Box::new(disagreement))
    }
}

impl Error {
    pub(crate) fn bad_proof(cause: impl fmt::Display) -> Self {
        Disagreement::new(Fault::Proof, format!("the proof does not hold: {cause}")).into()
    }
}

/// The kind of a [`Disagreement`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// In the state, this variable differs from its rule.
    Rule(VarId),
    /// The state does not meet the filter.
    Filter,
    /// The claim leaves out a fixed point, which is the state, or an intervention.
    Missing,
    /// The state is listed more than once, or an intervention contains an earlier one.
    Repeated,
    /// A number differs from the one that the checker proved.
    Count,
    /// A step of a proof does not hold.
    Proof,
    /// A certificate is about another model.
    Model,
    /// An intervention does not force the phenotype.
    Solution,
}

/// What the checker found against a claim. It displays as the reason, the rule and the state.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Disagreement {
    /// What is wrong.
    pub fault: Fault,
    /// The state that shows it, if one does.
    pub state: Option<State>,
    reason: String,
    details: String,
}

impl Disagreement {
    /// What is wrong, in one line and without the state.
    pub fn reason(&self) -> &str {
        &self.reason
    }

    pub(crate) fn new(fault: Fault, reason: impl Into<String>) -> Self {
        Self { fault, state: None, reason: reason.into(), details: String::new() }
    }

    pub(crate) fn detail(mut self, label: &str, text: &str) -> Self {
        self.details += &format!("\n  {label}: {text}");
        self
    }

    pub(crate) fn at(mut self, network: &Network, state: StateRef<'_>) -> Self {
        self.state = Some(state.to_state());
        self.detail("state", &show_state(network, state))
    }

    pub(crate) fn missing(network: &Network, state: StateRef<'_>) -> Self {
        Self::new(Fault::Missing, "a fixed point is missing").at(network, state)
    }

    pub(crate) fn repeated(network: &Network, state: StateRef<'_>) -> Self {
        Self::new(Fault::Repeated, "a fixed point is listed twice").at(network, state)
    }

    /// `state` breaks the rule of `var`, or the filter if there is no `var`.
    pub(crate) fn not_fixed(network: &Network, state: StateRef<'_>, var: Option<VarId>) -> Self {
        let Some(var) = var else {
            return Self::new(Fault::Filter, "the state does not meet the filter")
                .detail("filter", &show_rule(network, network.filter()))
                .at(network, state);
        };
        let (name, value) = (show_name(network.name(var)), u8::from(state.get(var)));
        let reason =
            format!("not a fixed point: {name} is {value} but its rule gives {}", 1 - value);
        Self::new(Fault::Rule(var), reason)
            .detail("rule", &format!("{name} = {}", show_rule(network, network.rule(var))))
            .at(network, state)
    }
}

impl fmt::Display for Disagreement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.reason, self.details)
    }
}
