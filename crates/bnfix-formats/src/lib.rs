#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod condition;
mod decide;
mod decode;
mod effect;
mod error;
pub mod escape;
mod format;
mod json;
pub mod limits;
mod logic;
mod model;
mod notes;
mod read;
mod states;
mod syntax;
mod text;
mod write;
#[cfg(any(feature = "sbml", feature = "ginsim"))]
mod xml;

pub use condition::{ConditionError, nearest_name, parse_condition};
pub use error::{Cause, ReadError};
pub use format::{Format, Target, UnknownFormat};
pub use model::{DeclaredArc, Model};
pub use notes::Note;
pub use read::{read_bytes, read_path, read_reader};
pub use states::{StateList, check_states_size, read_states};
pub use text::from_rules;
pub use write::{Renaming, WriteError, write};
