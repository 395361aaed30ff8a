//! The expression language that all text formats share.

mod calls;
pub(crate) mod comparison;
mod cursor;
mod functions;
mod operand;
mod parser;
mod scope;
mod shapes;
pub(crate) mod tables;

pub(crate) use cursor::{Cursor, is_name_byte};
pub(crate) use operand::constant;
pub(crate) use parser::Parser;
pub(crate) use scope::Scope;
