//! What the generator is asked for.

/// What to generate. The default is one of the paper's settings: n = 100, τ = 15 and τ⁺ = 5.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The number of variables, n.
    pub variables: usize,
    /// The size of a minimum feedback vertex set, τ.
    pub tau: usize,
    /// The size of a minimum positive feedback vertex set, τ⁺.
    pub tau_plus: usize,
    /// The same options and seed give the same network on every platform.
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { variables: 100, tau: 15, tau_plus: 5, seed: 0 }
    }
}

impl Options {
    /// These options with another n.
    #[must_use]
    pub fn with_variables(self, variables: usize) -> Self {
        Self { variables, ..self }
    }

    /// These options with another τ.
    #[must_use]
    pub fn with_tau(self, tau: usize) -> Self {
        Self { tau, ..self }
    }

    /// These options with another τ⁺.
    #[must_use]
    pub fn with_tau_plus(self, tau_plus: usize) -> Self {
        Self { tau_plus, ..self }
    }

    /// These options with another seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}
