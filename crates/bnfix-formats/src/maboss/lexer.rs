//! The tokens of `.bnd` and `.cfg` files.

use crate::error::{Fault, Parsed, shown};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Name,
    Number(f64),
    Quoted,
    Symbol,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
}

impl<'a> Token<'a> {
    /// Whether this is the given symbol, or the given keyword in any case.
    pub(super) fn is(self, text: &str) -> bool {
        self.text.eq_ignore_ascii_case(text)
    }

    pub(super) fn unexpected(self, expected: &str) -> Fault<'a> {
        let found = if self.kind == Kind::End { "the end".to_owned() } else { shown(self.text) };
        Fault::invalid(self.text, format!("expected {expected}, found {found}"))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    /// The token that comes next.
    pub(super) next: Token<'a>,
    rest: &'a str,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Parsed<'a, Self> {
        Self::at(text.trim_end_matches('\u{1a}'), true)
    }

    pub(super) fn take(&mut self) -> Parsed<'a, Token<'a>> {
        let after = Self::at(self.rest, false)?;
        Ok(std::mem::replace(self, after).next)
    }

    /// Takes `text` if it comes next.
    pub(super) fn eat(&mut self, text: &str) -> Parsed<'a, bool> {
        Ok(self.next.is(text) && self.take().map(|_| true)?)
    }

    pub(super) fn expect(&mut self, symbol: &str) -> Parsed<'a, ()> {
        if self.eat(symbol)? { Ok(()) } else { Err(self.next.unexpected(&shown(symbol))) }
    }

    pub(super) fn name(&mut self) -> Parsed<'a, &'a str> {
        match self.next.kind {
            Kind::Name => Ok(self.take()?.text),
            _ => Err(self.next.unexpected("a name")),
        }
    }

    fn at(text: &'a str, starts_line: bool) -> Parsed<'a, Self> {
        const PAIRS: [&str; 6] = ["&&", "||", "==", "!=", "<=", ">="];
        let text = skip_comments(text, starts_line)?;
        let digit_at = |at| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
        let (kind, len) = match text.chars().next() {
            None => (Kind::End, 0),
            Some('"') => (Kind::Quoted, quoted_len(text)?),
            Some(first) if digit_at(0) || first == '.' && digit_at(1) => number(text)?,
            Some(first) if first.is_alphabetic() || first == '_' => {
                let end = text.find(|c: char| !c.is_alphanumeric() && c != '_');
                (Kind::Name, end.unwrap_or(text.len()))
            }
            Some(_) if PAIRS.iter().any(|pair| text.starts_with(pair)) => (Kind::Symbol, 2),
            Some(first) => (Kind::Symbol, first.len_utf8()),
        };
        Ok(Self { next: Token { kind, text: &text[..len] }, rest: &text[len..] })
    }
}

/// A `#` opens a comment only at the start of a line.
fn skip_comments(mut text: &str, mut starts_line: bool) -> Parsed<'_, &str> {
    loop {
        let rest = text.trim_ascii_start();
        starts_line |= text[..text.len() - rest.len()].contains(['\n', '\r']);
        text = if rest.starts_with("//") || starts_line && rest.starts_with('#') {
            &rest[rest.find(['\n', '\r']).unwrap_or(rest.len())..]
        } else if let Some(inside) = rest.strip_prefix("/*") {
            let unclosed = || Fault::invalid(rest, "this comment is never closed");
            inside.split_once("*/").ok_or_else(unclosed)?.1
        } else {
            return Ok(rest);
        };
    }
}

fn quoted_len(text: &str) -> Parsed<'_, usize> {
    let mut escaped = false;
    for (at, byte) in text.bytes().enumerate().skip(1) {
        if byte == b'"' && !escaped {
            return Ok(at + 1);
        }
        escaped = byte == b'\\' && !escaped;
    }
    Err(Fault::invalid(text, "this quote is never closed"))
}

/// The number that `text` starts with, in decimal or as in `0x1.8p+1`, and its length.
fn number(text: &str) -> Parsed<'_, (Kind, usize)> {
    let bytes = text.as_bytes();
    let hexadecimal = matches!(bytes, [b'0', b'x' | b'X', ..]);
    let exponent = if hexadecimal { b'p' } else { b'e' };
    let goes_on = |&at: &usize| match bytes[at] {
        b'+' | b'-' => bytes[at - 1].to_ascii_lowercase() == exponent,
        byte => byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_'),
    };
    let word = &text[..(0..bytes.len()).take_while(goes_on).count()];
    let value = if hexadecimal { from_hexadecimal(&word[2..]) } else { word.parse().ok() };
    let why = || format!("{} is not a number, and a name cannot start with a digit", shown(word));
    Ok((Kind::Number(value.ok_or_else(|| Fault::invalid(word, why()))?), word.len()))
}

fn from_hexadecimal(word: &str) -> Option<f64> {
    let (digits, exponent) = word.split_once(['p', 'P']).unwrap_or((word, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let digits = u128::from_str_radix(&[whole, fraction].concat(), 16).ok()?;
    let scaled = digits as f64 / 16f64.powf(fraction.len() as f64);
    Some(scaled * f64::from(exponent.parse::<i32>().ok()?).exp2())
}
