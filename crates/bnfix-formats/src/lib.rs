#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod arithmetic;
#[cfg(feature = "bma")]
mod bma;
mod condition;
mod decide;
mod decode;
mod effect;
mod error;
pub mod escape;
mod format;
mod json;
mod labels;
pub mod limits;
mod logic;
mod maboss;
mod model;
mod notes;
mod read;
mod states;
mod stream;
mod syntax;
mod text;
mod write;
#[cfg(any(feature = "sbml", feature = "ginsim", feature = "bma"))]
mod xml;

pub use condition::{ConditionError, nearest_name, parse_condition};
pub use error::{Cause, ReadError};
pub use format::{Format, Target, UnknownFormat};
pub use model::{DeclaredArc, Model};
pub use notes::Note;
pub use read::{
    cfg_beside, read_bytes, read_bytes_with_cfg, read_path, read_path_with_cfg, read_reader,
};
pub use states::{
    Observations, Sample, StateList, check_states_size, read_observations, read_states,
};
// This serves the `bnfix` crate, and is no interface.
#[doc(hidden)]
pub use stream::plain_text;
pub use text::from_rules;
pub use write::{Renaming, WriteError, write};

/// Models with unknown functions. This serves the `bnfix` crate, and is no interface.
#[doc(hidden)]
pub mod partial {
    pub use crate::read::{read_partial_bytes, read_partial_path};
    pub use crate::text::{PartialNetwork, Regulation};
    pub use crate::write::rule_given;
}
