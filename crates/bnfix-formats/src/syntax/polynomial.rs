//! Rules as polynomials over the integers, such as `a * (1 - b) + b`, which BoolForge writes.
//!
//! A sum of 2 is true for mpbn, whose `+` is "or", and false for BoolForge, which reads modulo 2.
//! All agree on a polynomial that is 0 or 1 in every state.

use bnfix_network::{Expr, NetworkBuilder, Node};

use super::parser::{unclosed, unexpected};
use super::{Cursor, Scope, constant, is_name_byte, is_operator_word};
use crate::arithmetic::{Arithmetic, Number};
use crate::decide::Decider;
use crate::error::{Fault, Parsed, shown};
use crate::{Note, limits, logic};

/// Values beyond this are not told apart, so that a long sum takes linear work.
const LARGEST: i32 = 255;
/// Stands for any of those values, and for a remainder that is not defined.
const BEYOND: i32 = i32::MAX;
/// Bytes that are searched for a name, since `a+b+c+...` is all one word.
const LONGEST_NAME: usize = 1024;

/// Whether `rule` may be a polynomial. Its signs may also be parts of names.
pub(crate) fn is_possible(rule: &str) -> bool {
    rule.contains(['*', '%', '+', '-'])
        && !rule.contains(['&', '|', '^', '[', '='])
        && !rule.split([' ', '(', ')']).any(is_operator_word)
}

/// Whether `rule` may be a polynomial, and has a sign that is no part of a name.
pub(crate) fn is_likely(rule: &str) -> bool {
    const MARKS: [&str; 8] = ["*", "%", " + ", " - ", ")+", ")-", "+(", "-("];
    is_possible(rule) && MARKS.iter().any(|mark| rule.contains(mark))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Op {
    Open,
    Add,
    Subtract,
    Multiply,
    Remainder,
    Minus,
    Not,
}

impl Op {
    fn binding(self) -> u8 {
        match self {
            Self::Open => 0,
            Self::Add | Self::Subtract => 1,
            Self::Multiply | Self::Remainder => 2,
            Self::Minus | Self::Not => 3,
        }
    }

    /// An operator with one operand gets 0 as its `left`.
    fn apply(self, left: i32, right: i32) -> i32 {
        let value = match self {
            Self::Multiply if left == 0 || right == 0 => 0,
            Self::Not => i32::from(right == 0),
            _ if left == BEYOND || right == BEYOND => BEYOND,
            Self::Add => left + right,
            Self::Subtract | Self::Minus => left - right,
            Self::Multiply => left * right,
            Self::Remainder if right > 0 => left.rem_euclid(right),
            Self::Remainder | Self::Open => BEYOND,
        };
        if value.abs() > LARGEST { BEYOND } else { value }
    }
}

/// The polynomials of one file.
pub(crate) struct Polynomials<'a> {
    numbers: Arithmetic<'a, i32>,
    decider: Decider,
    values: Vec<Number>,
    pending: Vec<Op>,
    /// Whether any has a number, a `-` or a `%`, which Boolean algebra does without.
    numeric: bool,
    /// Those that are not always 0 or 1.
    unbounded: Vec<&'a str>,
}

impl<'a> Polynomials<'a> {
    pub(crate) fn new() -> Self {
        let (decider, values, pending, unbounded) = Default::default();
        Self { numbers: Arithmetic::new(), decider, values, pending, numeric: false, unbounded }
    }

    /// The condition that the whole of `text` is 1 or more.
    pub(crate) fn parse(
        &mut self,
        builder: &mut NetworkBuilder,
        scope: &mut impl Scope<'a>,
        text: &'a str,
    ) -> Parsed<'a, Expr> {
        let text = text.trim_ascii();
        let mut cursor = Cursor::new(text);
        self.numbers.start(text);
        loop {
            self.operand(builder, scope, &mut cursor)?;
            if !self.operator(&mut cursor)? {
                break;
            }
        }
        if !self.pending.is_empty() {
            return Err(Fault::invalid(unclosed(text), "this `(` is never closed"));
        }
        let value = self.values.pop().expect("a polynomial has a value");
        let reaches = self.numbers.reaches(builder, value, &[0, 1, 2])?;
        let outside = logic::any(builder, [!reaches[0], reaches[2]]);
        if self.decider.ever_holds(builder.network(), outside) != Some(false) {
            self.unbounded.push(text);
        }
        Ok(reaches[1])
    }

    /// Refuses a value other than 0 and 1, unless the whole file is Boolean algebra.
    pub(crate) fn finish(self) -> Parsed<'a, Option<Note>> {
        if let Some(&first) = self.unbounded.first().filter(|_| self.numeric) {
            let why = "this polynomial cannot be shown to be 0 or 1 in every state; only logical rules are read, not weights or thresholds. Write `|` for \"or\", `(...) % 2` for a sum modulo 2, and a rule for each name that holds a sign";
            return Err(Fault::unsupported(first, why));
        }
        let what = "`+` was read as \"or\", as in mpbn, though BoolForge adds modulo 2";
        Ok(Note::listing(what, self.unbounded.into_iter().map(shown)))
    }

    /// Reads a name or a number, and whatever opens before it.
    fn operand(
        &mut self,
        builder: &mut NetworkBuilder,
        scope: &mut impl Scope<'a>,
        cursor: &mut Cursor<'a>,
    ) -> Parsed<'a, ()> {
        loop {
            if self.pending.len() > limits::NESTING {
                return Err(Fault::limit(cursor.rest(), limits::NESTING, "levels of nesting"));
            }
            self.pending.push(match cursor.peek() {
                Some(b'(') => Op::Open,
                Some(b'-') => Op::Minus,
                Some(b'!' | b'~') => Op::Not,
                Some(byte) if byte != b'+' && is_name_byte(byte) => break,
                _ => return Err(unexpected(cursor.rest(), "a name or a number")),
            });
            cursor.advance(1);
        }
        let (word, known) = take_word(builder, scope, cursor)?;
        let number = word.parse::<u8>().ok().or(constant(word).map(u8::from));
        let value = if let (None, Some(number)) = (known, number) {
            self.numeric = true;
            self.numbers.constant(number.into())
        } else {
            let expr = known.map_or_else(|| scope.unknown(builder, word), Ok)?;
            let Node::Var(var) = builder.network().node(expr.node()) else {
                unreachable!("a name in a rule stands for a variable")
            };
            self.numbers.level(var, vec![0, 1])
        };
        self.values.push(value);
        Ok(())
    }

    /// Reads on from an operand, and returns whether another has to follow.
    fn operator(&mut self, cursor: &mut Cursor<'a>) -> Parsed<'a, bool> {
        while cursor.peek() == Some(b')') {
            self.reduce(Op::Add)?;
            if self.pending.pop().is_none() {
                return Err(Fault::invalid(cursor.rest(), "this `)` closes nothing"));
            }
            cursor.advance(1);
        }
        let op = match cursor.peek() {
            Some(b'+') => Op::Add,
            Some(b'-') => Op::Subtract,
            Some(b'*') => Op::Multiply,
            Some(b'%') => Op::Remainder,
            Some(_) => return Err(unexpected(cursor.rest(), "`+`, `-`, `*` or `%`")),
            None => return self.reduce(Op::Add).map(|()| false),
        };
        self.reduce(op)?;
        self.pending.push(op);
        cursor.advance(1);
        Ok(true)
    }

    /// Applies the pending operators that bind at least as tightly as `next`.
    fn reduce(&mut self, next: Op) -> Parsed<'a, ()> {
        while let Some(op) = self.pending.pop_if(|op| op.binding() >= next.binding()) {
            self.numeric |= matches!(op, Op::Subtract | Op::Minus | Op::Remainder);
            let right = self.values.pop().expect("an operator has an operand");
            let left = match op {
                Op::Minus | Op::Not => self.numbers.constant(0),
                _ => self.values.pop().expect("this operator has two"),
            };
            self.values.push(self.numbers.combine(left, right, |l, r| op.apply(l, r))?);
        }
        Ok(())
    }
}

/// Takes the longest known name, such as `NF-kB`, with its meaning; or else all up to a sign.
fn take_word<'a>(
    builder: &mut NetworkBuilder,
    scope: &mut impl Scope<'a>,
    cursor: &mut Cursor<'a>,
) -> Parsed<'a, (&'a str, Option<Expr>)> {
    let rest = cursor.rest();
    let mut word = scope.name(&mut Cursor::new(&rest[..rest.floor_char_boundary(LONGEST_NAME)]))?;
    loop {
        let known = scope.known(builder, word, cursor)?;
        match word.rfind(['+', '-']) {
            Some(sign) if known.is_none() => word = &word[..sign],
            _ => {
                cursor.advance(word.len());
                return Ok((word, known));
            }
        }
    }
}
