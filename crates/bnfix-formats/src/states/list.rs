//! The result of reading a file of states.

use bnfix_network::States;

use crate::Note;

/// The rows of a file of states. A row stands for every state that agrees with it where it is known.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StateList {
    /// The values of each row, in the network's order. A wildcard has 0.
    pub values: States,
    /// For each row, 0 where it has a wildcard.
    pub known: States,
    /// Where the file has a cyclic attractor, such as `line 12`. These are not among the rows.
    pub cycles: Vec<String>,
    /// What the user should know about the reading.
    pub notes: Vec<Note>,
    /// What `places` count.
    pub(super) unit: &'static str,
    pub(super) places: Vec<u32>,
}

impl StateList {
    /// Where the row of this index stands in the file: `line 5`, `column 3` or `state 2`.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn place(&self, row: usize) -> String {
        format!("{} {}", self.unit, self.places[row])
    }
}
