//! How each format gives names their meaning.

use bnfix_network::{Expr, NetworkBuilder};

use super::cursor::Cursor;
use crate::error::Parsed;

/// What the names in an expression stand for.
pub(crate) trait Scope<'a> {
    /// Whether a name may be written in quotes.
    const QUOTES: bool = false;

    /// Takes the name that starts at `cursor`.
    #[inline]
    fn name(&self, cursor: &mut Cursor<'a>) -> Parsed<'a, &'a str> {
        Ok(cursor.name())
    }

    /// The meaning of `name` if it is known, along with any suffix taken from `rest`. A known name
    /// wins over a keyword, since there is a gene called `NOT`.
    fn known(
        &mut self,
        builder: &mut NetworkBuilder,
        name: &'a str,
        rest: &mut Cursor<'a>,
    ) -> Parsed<'a, Option<Expr>>;

    /// The meaning of a `name` that is neither known nor a keyword.
    fn unknown(&mut self, builder: &mut NetworkBuilder, name: &'a str) -> Parsed<'a, Expr>;
}
