//! Reading one operand, with the negations and parentheses that open before it.

use bnfix_network::{Expr, NetworkBuilder};

use super::parser::{Op, unexpected};
use super::tables::Unknowns;
use super::{Cursor, Parser, Scope, is_name_byte};
use crate::error::{Fault, Parsed};

impl<'a> Parser<'a> {
    #[inline]
    pub(super) fn operand<S: Scope<'a>>(
        &mut self,
        builder: &mut NetworkBuilder,
        scope: &mut S,
        cursor: &mut Cursor<'a>,
    ) -> Parsed<'a, Expr> {
        let mut negated = false;
        loop {
            match cursor.peek() {
                Some(b'(') => {
                    self.open(if negated { Op::NegatedGroup } else { Op::Group }, cursor)?;
                    negated = false;
                    cursor.advance(1);
                }
                Some(b'!' | b'~') => {
                    negated = !negated;
                    cursor.advance(1);
                }
                Some(byte) if is_name_byte(byte) => {
                    if let Some(expr) = self.word(builder, scope, cursor, &mut negated)? {
                        return Ok(expr.negate_if(negated));
                    }
                }
                Some(b'"' | b'\'') if S::QUOTES => {
                    let name = quoted(cursor)?;
                    let known = scope.known(builder, name, cursor)?;
                    let expr = known.map_or_else(|| scope.unknown(builder, name), Ok)?;
                    return Ok(expr.negate_if(negated));
                }
                _ => return Err(unexpected(cursor.rest(), "a name")),
            }
        }
    }

    /// The value of the next word; none if it is `not` or opens a call.
    #[inline]
    fn word(
        &mut self,
        builder: &mut NetworkBuilder,
        scope: &mut impl Scope<'a>,
        cursor: &mut Cursor<'a>,
        negated: &mut bool,
    ) -> Parsed<'a, Option<Expr>> {
        let word = scope.name(cursor)?;
        let mut ahead = *cursor;
        if matches!(self.calls.unknowns, Unknowns::Read(_)) && ahead.eat("(") && ahead.eat(")") {
            // A function of no argument is an unknown constant, as its name alone is.
            *cursor = ahead;
        }
        let next = cursor.peek();
        if next == Some(b'(') || next == Some(b'[') || self.calls.is_inside() {
            if next == Some(b'[') && self.calls.skip_delay(cursor)? {
                // The name stands for itself.
            } else if matches!(next, Some(b'(' | b'[')) && !word.eq_ignore_ascii_case("not") {
                self.open(Op::Call, cursor)?;
                self.calls.open(word, std::mem::take(negated), cursor)?;
                return Ok(None);
            } else if next == Some(b')') && !*negated && self.take_bound(word) {
                // A placeholder, which the call drops.
                return Ok(Some(Expr::TRUE));
            }
        }
        if next != Some(b'(')
            && let Some(expr) = scope.known(builder, word, cursor)?
        {
            return Ok(Some(expr));
        }
        if word.eq_ignore_ascii_case("not") {
            *negated = !*negated;
            return Ok(None);
        }
        if is_operator_word(word) {
            return Err(unexpected(word, "a name"));
        }
        constant(word)
            .map_or_else(|| scope.unknown(builder, word), |on| Ok(Expr::constant(on)))
            .map(Some)
    }
}

pub(crate) fn constant(word: &str) -> Option<bool> {
    let is = |digit, name| word == digit || word.eq_ignore_ascii_case(name);
    if is("1", "true") { Some(true) } else { is("0", "false").then_some(false) }
}

pub(crate) fn is_operator_word(word: &str) -> bool {
    ["and", "or", "xor", "not"].iter().any(|operator| word.eq_ignore_ascii_case(operator))
}

fn quoted<'a>(cursor: &mut Cursor<'a>) -> Parsed<'a, &'a str> {
    let rest = cursor.rest();
    // A quoted cell of a table doubles the quotes inside it.
    let quote = &rest[..if rest.starts_with("\"\"") { 2 } else { 1 }];
    let (name, _) = rest[quote.len()..]
        .split_once(quote)
        .ok_or_else(|| Fault::invalid(rest, "this quote is never closed"))?;
    cursor.advance(name.len() + 2 * quote.len());
    Ok(name)
}
