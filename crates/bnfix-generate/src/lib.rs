#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod options;
mod wiring;

pub use options::Options;
pub use wiring::Generated;

/// The most variables that [`generate`] accepts.
const MAX_VARIABLES: usize = 10_000_000;

/// Why there is no network for some [`Options`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The number of variables is zero or too large.
    #[error("the number of variables must be from 1 to {MAX_VARIABLES}, not {0}")]
    Variables(usize),
    /// τ > n.
    #[error("tau ({tau}) cannot exceed the number of variables ({variables})")]
    Tau {
        /// The τ asked for.
        tau: usize,
        /// The n asked for.
        variables: usize,
    },
    /// τ⁺ > τ.
    #[error("tau+ ({tau_plus}) cannot exceed tau ({tau}), since every FVS is a PFVS")]
    TauPlus {
        /// The τ⁺ asked for.
        tau_plus: usize,
        /// The τ asked for.
        tau: usize,
    },
}

/// A random network with the given n, τ and τ⁺.
///
/// # Errors
/// Unless τ⁺ ≤ τ ≤ n, and n is from 1 to ten million.
pub fn generate(options: &Options) -> Result<Generated, Error> {
    let &Options { variables, tau, tau_plus, .. } = options;
    if !(1..=MAX_VARIABLES).contains(&variables) {
        return Err(Error::Variables(variables));
    }
    if tau > variables {
        return Err(Error::Tau { tau, variables });
    }
    if tau_plus > tau {
        return Err(Error::TauPlus { tau_plus, tau });
    }
    Ok(wiring::wire(options))
}
