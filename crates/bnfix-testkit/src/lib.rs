//! What the tests of several crates need: seeded small networks, a brute-force oracle, and the
//! corpus of published models.

pub mod corpus;
mod random;
mod shapes;

use bnfix_network::{Network, State};

pub use random::{kauffman, random_network, sparse, with_random_filter};
pub use shapes::{at_least, grid, latches, level_chain};

/// Every state of `len` variables.
pub fn all_states(len: usize) -> impl Iterator<Item = State> {
    (0..1u64 << len).map(move |bits| (0..len).map(|index| bits >> index & 1 == 1).collect())
}

/// The fixed points of a small network, sorted, found by trying every state.
pub fn brute_force(network: &Network) -> Vec<State> {
    let mut points: Vec<State> =
        all_states(network.len()).filter(|state| network.is_fixed_point(state.view())).collect();
    points.sort();
    points
}
