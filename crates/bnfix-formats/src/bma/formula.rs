//! BMA's formulas, parsed into postfix order so that nothing recurses.

use super::rational::{Exact, Operation, Value};
use crate::error::{Fault, Parsed, shown};
use crate::limits;

#[derive(Clone, Copy)]
pub(super) enum Step<'f> {
    Number(Value),
    /// What stands in `var(...)`: an id or a name.
    Variable(&'f str),
    Unary(fn(Exact) -> Exact),
    Binary(Operation),
}

const UNARY_BINDING: u8 = 3;

#[derive(Clone, Copy)]
enum Pending<'f> {
    Operator(Step<'f>, u8),
    /// A `(` after this name, which may be empty, and how many arguments have ended.
    Open(&'f str, u32),
}

struct Parser<'f> {
    rest: &'f str,
    steps: Vec<Step<'f>>,
    pending: Vec<Pending<'f>>,
}

pub(super) fn parse(text: &str) -> Parsed<'_, Vec<Step<'_>>> {
    let mut parser = Parser { rest: text, steps: Vec::new(), pending: Vec::new() };
    loop {
        let operand = parser.operand()?;
        parser.steps.push(operand);
        if parser.steps.len() > limits::OPERATIONS {
            return Err(Fault::limit(parser.rest, limits::OPERATIONS, "operations in the rules"));
        }
        if !parser.operator()? {
            return Ok(parser.steps);
        }
    }
}

impl<'f> Parser<'f> {
    fn eat(&mut self, symbol: char) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    /// Reads a number or a variable, and whatever opens before it.
    fn operand(&mut self) -> Parsed<'f, Step<'f>> {
        loop {
            if self.pending.len() > limits::NESTING {
                return Err(Fault::limit(self.rest, limits::NESTING, "levels of nesting"));
            } else if self.eat('-') {
                self.pending.push(Pending::Operator(Step::Unary(|value| -value), UNARY_BINDING));
                continue;
            }
            let start = self.rest;
            self.rest = start.trim_start_matches(|c: char| c.is_alphanumeric() || c == '.');
            let word = &start[..start.len() - self.rest.len()];
            if word.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
                let why = || format!("expected a whole number, as in `1/2`; found {}", shown(word));
                let number = word.parse::<i128>().map_err(|_| Fault::invalid(word, why()))?;
                return Ok(Step::Number(Value::whole(number)));
            } else if !self.eat('(') {
                return Err(unexpected(start, "a number, `var(...)` or a function"));
            }
            match word {
                "var" => {
                    let unclosed = || Fault::invalid(word, "this `var(` is never closed");
                    let (inside, rest) = self.rest.split_once(')').ok_or_else(unclosed)?;
                    self.rest = rest;
                    return Ok(Step::Variable(inside.trim()));
                }
                "avg" if self.eat(')') => return Ok(Step::Number(Value::whole(0))),
                "" | "const" | "avg" | "ceil" | "floor" | "abs" | "min" | "max" => {
                    self.pending.push(Pending::Open(word, 0));
                }
                _ => {
                    let why = format!(
                        "{} is an unknown function; BMA has `var`, `const`, `avg`, `min`, `max`, `ceil`, `floor` and `abs`",
                        shown(word)
                    );
                    return Err(Fault::unsupported(word, why));
                }
            }
        }
    }

    /// Reads on from an operand, and returns whether another has to follow.
    fn operator(&mut self) -> Parsed<'f, bool> {
        const OPERATORS: [(char, Operation, u8); 4] = [
            ('+', Operation::Add, 1),
            ('-', Operation::Subtract, 1),
            ('*', Operation::Multiply, 2),
            ('/', Operation::Divide, 2),
        ];
        loop {
            let found = OPERATORS.into_iter().find(|&(symbol, ..)| self.eat(symbol));
            while let Some(&Pending::Operator(step, binding)) = self.pending.last()
                && binding >= found.map_or(0, |(.., own)| own)
            {
                self.steps.push(step);
                self.pending.pop();
            }
            if let Some((_, operation, binding)) = found {
                self.pending.push(Pending::Operator(Step::Binary(operation), binding));
                return Ok(true);
            }
            let Some(Pending::Open(function, ended)) = self.pending.pop() else {
                return if self.rest.is_empty() {
                    Ok(false)
                } else {
                    Err(unexpected(self.rest, "an operator"))
                };
            };
            if self.end_argument(function, ended + 1)? {
                return Ok(true);
            }
        }
    }

    /// Takes the `,` or `)` after the argument of this `number`, and returns whether more follow.
    fn end_argument(&mut self, function: &'f str, number: u32) -> Parsed<'f, bool> {
        let joint = match function {
            "avg" => Some(Operation::Add),
            "min" => Some(Operation::Min),
            "max" => Some(Operation::Max),
            _ => None,
        };
        self.steps.extend(joint.filter(|_| number > 1).map(Step::Binary));
        if joint.is_some() && self.eat(',') {
            self.pending.push(Pending::Open(function, number));
            return Ok(true);
        } else if !self.eat(')') {
            return Err(unexpected(self.rest, "an operator or `)`"));
        }
        match function {
            "avg" => self.steps.extend(divided_by(number)),
            "ceil" => self.steps.push(Step::Unary(|value| value.ceil())),
            "floor" => self.steps.push(Step::Unary(|value| value.floor())),
            "abs" => self.steps.push(Step::Unary(|value| value.max(-value))),
            "min" | "max" if number == 1 => {
                return Err(Fault::invalid(function, format!("`{function}` takes two arguments")));
            }
            _ => {}
        }
        Ok(false)
    }
}

fn divided_by<'f>(number: u32) -> [Step<'f>; 2] {
    [Step::Number(Value::whole(number)), Step::Binary(Operation::Divide)]
}

fn unexpected<'f>(rest: &'f str, expected: &str) -> Fault<'f> {
    let found = if rest.is_empty() { "the end of the formula".to_owned() } else { shown(rest) };
    Fault::invalid(rest, format!("expected {expected}, found {found}"))
}
