//! A count by the counter, piece by piece: its check, its progress and its journal.

mod counting;
mod journal;
mod settled;

pub use counting::Counting;
pub use journal::{CountJournal, NO_PIECE_SAVED};
