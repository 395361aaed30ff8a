//! MaBoSS's expressions, parsed into postfix order so that nothing recurses.

use super::lexer::{Kind, Lexer, Token};
use crate::error::{Fault, Parsed, shown};
use crate::limits;

#[derive(Clone, Copy)]
pub(super) enum Step<'a> {
    Number(f64),
    Node(&'a str),
    /// `$name`.
    Parameter(&'a str),
    /// `@name`.
    Attribute(&'a str),
    Unary(Unary),
    Binary(Binary),
    /// `condition ? yes : no`.
    Choice,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unary {
    Not,
    Minus,
    Log,
    Exp,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binary {
    Xor,
    Or,
    And,
    Equal,
    Unequal,
    Below,
    Above,
    AtMost,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
    /// With the base on the right.
    Log,
    Exp,
}

impl Unary {
    pub(super) fn apply(self, value: f64) -> f64 {
        match self {
            Self::Not => f64::from(value == 0.0),
            Self::Minus => -value,
            Self::Log => value.ln(),
            Self::Exp => value.exp(),
        }
    }
}

impl Binary {
    pub(super) fn apply(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Xor => f64::from((left != 0.0) != (right != 0.0)),
            Self::Or => f64::from(left != 0.0 || right != 0.0),
            Self::And => f64::from(left != 0.0 && right != 0.0),
            Self::Equal => f64::from(left == right),
            Self::Unequal => f64::from(left != right),
            Self::Below => f64::from(left < right),
            Self::Above => f64::from(left > right),
            Self::AtMost => f64::from(left <= right),
            Self::AtLeast => f64::from(left >= right),
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Log => left.ln() / right.ln(),
            Self::Exp => right.powf(left),
        }
    }

    /// The operator that `token` spells, and how tightly it binds.
    fn of(token: Token<'_>) -> Option<(Self, u8)> {
        Some(match token.text {
            "^" => (Self::Xor, 1),
            "|" | "||" => (Self::Or, 2),
            "&" | "&&" => (Self::And, 3),
            "==" => (Self::Equal, 4),
            "!=" => (Self::Unequal, 4),
            "<" => (Self::Below, 5),
            ">" => (Self::Above, 5),
            "<=" => (Self::AtMost, 5),
            ">=" => (Self::AtLeast, 5),
            "+" => (Self::Add, 6),
            "-" => (Self::Subtract, 6),
            "*" => (Self::Multiply, 7),
            "/" => (Self::Divide, 7),
            _ if token.is("xor") => (Self::Xor, 1),
            _ if token.is("or") => (Self::Or, 2),
            _ if token.is("and") => (Self::And, 3),
            _ => return None,
        })
    }
}

const CHOICE_BINDING: u8 = 0;
const UNARY_BINDING: u8 = 8;

#[derive(Clone, Copy)]
enum Pending<'a> {
    Operator(Step<'a>, u8),
    /// A `(`, with the function that it belongs to.
    Open(Option<Step<'a>>),
    /// A `?` that waits for its `:`.
    Question,
}

/// Parses up to the first token that cannot go on with the expression.
pub(super) fn parse<'a>(lexer: &mut Lexer<'a>) -> Parsed<'a, Vec<Step<'a>>> {
    let (mut steps, mut pending) = (Vec::new(), Vec::new());
    loop {
        steps.push(operand(lexer, &mut pending)?);
        if steps.len() > limits::OPERATIONS {
            let at = lexer.next.text;
            return Err(Fault::limit(at, limits::OPERATIONS, "operations in the rules"));
        }
        if !operator(lexer, &mut pending, &mut steps)? {
            return Ok(steps);
        }
    }
}

/// Reads a number or a name, and whatever opens before it.
fn operand<'a>(lexer: &mut Lexer<'a>, pending: &mut Vec<Pending<'a>>) -> Parsed<'a, Step<'a>> {
    let prefix = |unary| Pending::Operator(Step::Unary(unary), UNARY_BINDING);
    let function = |unary| Pending::Open(Some(Step::Unary(unary)));
    loop {
        let token = lexer.take()?;
        if pending.len() > limits::NESTING {
            return Err(Fault::limit(token.text, limits::NESTING, "levels of nesting"));
        }
        pending.push(match token.kind {
            Kind::Number(value) => return Ok(Step::Number(value)),
            _ if token.is("$") => return lexer.name().map(Step::Parameter),
            _ if token.is("@") => return lexer.name().map(Step::Attribute),
            _ if token.is("+") => continue,
            _ if token.is("-") => prefix(Unary::Minus),
            _ if token.is("!") || token.is("not") => prefix(Unary::Not),
            _ if token.is("(") => Pending::Open(None),
            Kind::Name if Binary::of(token).is_none() => match lexer.eat("(")? {
                false => return Ok(Step::Node(token.text)),
                true if token.is("log") => function(Unary::Log),
                true if token.is("exp") => function(Unary::Exp),
                true => {
                    let why = format!("{} is an unknown function", shown(token.text));
                    return Err(Fault::unsupported(token.text, why));
                }
            },
            _ => return Err(token.unexpected("a name or a number")),
        });
    }
}

/// Reads on from an operand, and returns whether another has to follow.
fn operator<'a>(
    lexer: &mut Lexer<'a>,
    pending: &mut Vec<Pending<'a>>,
    steps: &mut Vec<Step<'a>>,
) -> Parsed<'a, bool> {
    loop {
        let token = lexer.next;
        let binary = Binary::of(token);
        // A `?` leaves an earlier choice pending, so choices group to the right.
        let loosest = binary.map_or(CHOICE_BINDING + u8::from(token.is("?")), |(_, own)| own);
        while let Some(&Pending::Operator(step, binding)) = pending.last()
            && binding >= loosest
        {
            steps.push(step);
            pending.pop();
        }
        let next = if let Some((binary, binding)) = binary {
            Pending::Operator(Step::Binary(binary), binding)
        } else if token.is("?") {
            Pending::Question
        } else {
            let with_base = |binary| Pending::Open(Some(Step::Binary(binary)));
            match (pending.pop(), token.text) {
                (None, _) => return Ok(false),
                (Some(Pending::Question), ":") => Pending::Operator(Step::Choice, CHOICE_BINDING),
                (Some(Pending::Question), _) => return Err(token.unexpected("an operator or `:`")),
                (Some(Pending::Open(Some(Step::Unary(Unary::Log)))), ",") => with_base(Binary::Log),
                (Some(Pending::Open(Some(Step::Unary(Unary::Exp)))), ",") => with_base(Binary::Exp),
                (Some(Pending::Open(function)), ")") => {
                    steps.extend(function);
                    lexer.take()?;
                    continue;
                }
                _ => return Err(token.unexpected("an operator or `)`")),
            }
        };
        pending.push(next);
        return lexer.take().map(|_| true);
    }
}
