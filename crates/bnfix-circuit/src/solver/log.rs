//! What the search has written down for a checker. `logging` fills it.

use bnfix_proof::Derivation;
use rustc_hash::FxHashMap;

use crate::Lit;

#[derive(Clone, Debug, Default)]
pub(super) struct Log {
    pub(super) clauses: Derivation<Lit>,
    /// How many clauses came before the fork. Their numbers are the same in all forks.
    pub(super) inherited: u32,
    pub(super) cube: Vec<Lit>,
    /// For each node that has no reason and is no decision, the clause that implies its value.
    pub(super) implied_by: Vec<u32>,
    pub(super) binaries: FxHashMap<[Lit; 2], u32>,
    /// How much of the trail, all at level 0, has clauses of its own.
    pub(super) units: usize,
    /// For each node, the last derivation that has passed it.
    pub(super) passed: Vec<u32>,
    pub(super) pending: Vec<(Lit, bool)>,
    pub(super) causes: Vec<u32>,
    /// The clause that says that the cube has no further solution.
    pub(super) end: Option<u32>,
}
