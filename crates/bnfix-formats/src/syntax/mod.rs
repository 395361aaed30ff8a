//! The expression language that all text formats share.

mod calls;
pub(crate) mod comparison;
mod cursor;
mod functions;
mod operand;
mod parser;
pub(crate) mod polynomial;
mod scope;
mod shapes;
pub(crate) mod tables;

pub(crate) use cursor::{Cursor, is_name_byte};
pub(crate) use operand::{constant, is_operator_word};
pub(crate) use parser::{Parser, XorRank, unexpected};
pub(crate) use scope::Scope;
