//! The order of the values in states that have no names.
//!
//! Most tools keep the model's order, but PyBoolNet sorts the names. The file does not say, so the
//! order is the one in which more of its first rows are fixed points.

use bnfix_network::{Network, State, StateRef, States, VarId};

use super::list::StateList;
use crate::Note;

/// The rows that decide, and the nodes that may be evaluated for them.
const SAMPLE: usize = 256;
const WORK: usize = 20_000_000;

/// Reorders `list`, which was read in the model's order, if need be, and says which order it has.
/// A tie goes to the sorted order only if the list is `from_python`.
pub(super) fn settle(list: &mut StateList, network: &Network, from_python: bool) {
    let mut sorted: Vec<VarId> = network.variables().collect();
    sorted.sort_by_key(|&var| network.name(var));
    let reorder = |row: StateRef<'_>| {
        let mut state = State::zeros(network.len());
        sorted.iter().zip(row.iter()).for_each(|(&var, on)| state.set(var, on));
        state
    };
    let sample = || list.values.iter().take((WORK / network.node_count()).clamp(1, SAMPLE));
    let is_sorted = network.is_boolean() && !sorted.is_sorted() && {
        let own = sample().filter(|&row| network.is_fixed_point(row)).count();
        let other = sample().filter(|&row| network.is_fixed_point(reorder(row).view())).count();
        other > own || other == own && from_python
    };
    if is_sorted {
        for rows in [&mut list.values, &mut list.known] {
            let read = std::mem::replace(rows, States::new(network.len()));
            read.iter().for_each(|row| rows.push(reorder(row).view()));
        }
    }
    list.notes.push(Note::new(match is_sorted {
        true => "the states have no names, and were read in the sorted order of the names, as PyBoolNet prints them",
        false => "the states have no names, and were read in the model's order",
    }));
}
