//! One row of a list, which may stand for many states.

use bnfix_network::State;

/// The states that agree with `values` wherever `known` is 1.
///
/// Unknown bits of a multi-valued species range over its levels, not over all patterns of bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// The values; those of wildcards are ignored.
    pub values: State,
    /// 0 for a wildcard.
    pub known: State,
}
