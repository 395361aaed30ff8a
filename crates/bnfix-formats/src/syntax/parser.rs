//! An operator-precedence parser with explicit stacks, which are reused from rule to rule.
//!
//! The operand being built is the top of `values`, from `start` on. While it is a chain of `&` or
//! of `|`, its members stay there, and joining it to a chain of the same operator only moves
//! `start` down. So `a & (b & (c & ...` becomes one conjunction, in linear time.

use bnfix_network::{Expr, NetworkBuilder};

use super::calls::Calls;
use super::shapes;
use super::tables::Unknowns;
use super::{Cursor, Scope, is_name_byte};
use crate::error::{Fault, Parsed, shown};
use crate::model::check_room;
use crate::{Note, limits};

/// In order of binding, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Op {
    Group,
    NegatedGroup,
    Call,
    Iff,
    Implies,
    Or,
    LooseXor,
    And,
    Xor,
}

/// How `^` binds beside `&` and `|`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum XorRank {
    /// Tools disagree, so a mix is refused.
    #[default]
    Unranked,
    /// As in AEON.
    Tightest,
    /// As in TabularQual.
    Between,
}

/// An open parenthesis, or an operator whose left operand begins at `start`.
#[derive(Clone, Copy)]
struct Pending {
    op: Op,
    start: u32,
}

#[derive(Default)]
pub(crate) struct Parser<'a> {
    pub(crate) xor: XorRank,
    pub(super) values: Vec<Expr>,
    pub(super) calls: Calls<'a>,
    pending: Vec<Pending>,
    /// How many of `pending` are parentheses.
    depth: usize,
    start: usize,
    chain: Option<Op>,
}

impl<'a> Parser<'a> {
    /// From here on, a repeated argument of a function counts once, as in BoolNet.
    pub(crate) fn drop_repeats(&mut self) {
        self.calls.distinct = true;
    }

    pub(crate) fn unknowns(&mut self) -> &mut Unknowns<'a> {
        &mut self.calls.unknowns
    }

    /// Parses the whole of `text`.
    pub(crate) fn parse(
        &mut self,
        builder: &mut NetworkBuilder,
        scope: &mut impl Scope<'a>,
        text: &'a str,
    ) -> Parsed<'a, Expr> {
        match self.parse_cell(builder, scope, text)? {
            (expr, "") => Ok(expr),
            (_, rest) => Err(unexpected(rest, "an operator")),
        }
    }

    /// Parses up to the end, or to a `,` or `;` outside parentheses, and also returns what is left.
    pub(crate) fn parse_cell(
        &mut self,
        builder: &mut NetworkBuilder,
        scope: &mut impl Scope<'a>,
        text: &'a str,
    ) -> Parsed<'a, (Expr, &'a str)> {
        let mut cursor = Cursor::new(text);
        self.values.clear();
        loop {
            let operand = self.operand(builder, scope, &mut cursor)?;
            (self.start, self.chain) = (self.values.len(), None);
            self.values.push(operand);
            if self.calls.is_inside() {
                self.calls.operand(operand);
            }
            if !self.operator(builder, &mut cursor)? {
                break;
            }
            check_room(builder, cursor.rest(), 0)?;
        }
        if !self.pending.is_empty() {
            return Err(Fault::invalid(unclosed(text), "this `(` is never closed"));
        }
        self.settle(builder);
        check_room(builder, text, 0)?;
        Ok((self.values[0], cursor.rest()))
    }

    pub(crate) fn notes(&self) -> impl Iterator<Item = Note> + use<> {
        self.calls.notes()
    }

    #[inline]
    pub(super) fn open(&mut self, op: Op, cursor: &Cursor<'a>) -> Parsed<'a, ()> {
        if self.depth >= limits::NESTING {
            return Err(Fault::limit(cursor.rest(), limits::NESTING, "levels of nesting"));
        }
        self.depth += 1;
        if self.calls.is_inside() && op != Op::Call {
            self.calls.shapes.open();
        }
        self.push(op, self.values.len(), cursor)
    }

    /// Takes `word`, which stands before a `)`, if it is the whole last argument of a sum.
    pub(super) fn take_bound(&mut self, word: &str) -> bool {
        let in_call = self.pending.last().is_some_and(|top| top.op == Op::Call);
        in_call && self.calls.take_bound(word)
    }

    #[inline]
    fn push(&mut self, op: Op, start: usize, cursor: &Cursor<'a>) -> Parsed<'a, ()> {
        // In `a => b => c => ...`, every operator waits for the end.
        if self.pending.len() >= limits::OPERATIONS + self.depth {
            return Err(Fault::limit(cursor.rest(), limits::OPERATIONS, "operations in the rules"));
        }
        self.pending.push(Pending { op, start: start as u32 });
        Ok(())
    }

    /// Reads on from an operand, and returns whether another has to follow.
    #[inline]
    fn operator(
        &mut self,
        builder: &mut NetworkBuilder,
        cursor: &mut Cursor<'a>,
    ) -> Parsed<'a, bool> {
        let (op, len) = loop {
            match cursor.peek() {
                Some(b')') => {
                    if !self.close(builder, cursor)? {
                        return Ok(true);
                    }
                    check_room(builder, cursor.rest(), 0)?;
                }
                Some(byte @ (b'&' | b'|')) => {
                    let doubled = cursor.rest().as_bytes().get(1) == Some(&byte);
                    break (if byte == b'&' { Op::And } else { Op::Or }, 1 + usize::from(doubled));
                }
                None | Some(b',' | b';') => return self.separator(builder, cursor),
                Some(_) => break rare_operator(*cursor)?,
            }
        };
        let op = if op == Op::Xor && self.xor == XorRank::Between { Op::LooseXor } else { op };
        if self.calls.is_inside() {
            self.calls.shapes.operator(match op {
                Op::And => shapes::AND,
                Op::Or => shapes::OR,
                _ => shapes::OTHER - op as i64,
            });
        }
        self.shift(builder, op, cursor)?;
        cursor.advance(len);
        Ok(true)
    }

    #[inline]
    fn shift(
        &mut self,
        builder: &mut NetworkBuilder,
        op: Op,
        cursor: &Cursor<'a>,
    ) -> Parsed<'a, ()> {
        while let Some(&top) = self.pending.last() {
            if top.op.max(op) == Op::Xor
                && matches!(top.op.min(op), Op::And | Op::Or)
                && self.xor == XorRank::Unranked
            {
                let why = "tools disagree on how `^` binds beside `&` and `|`; add parentheses";
                return Err(Fault::invalid(cursor.rest(), why));
            }
            if top.op < op || top.op == op && op == Op::Implies {
                break;
            }
            self.reduce(builder, top);
        }
        if self.chain != Some(op) {
            self.settle(builder);
        }
        self.push(op, self.start, cursor)
    }

    /// Applies `top`, the last pending operator.
    #[inline]
    fn reduce(&mut self, builder: &mut NetworkBuilder, top: Pending) {
        self.pending.pop();
        if self.chain != Some(top.op) {
            self.settle(builder);
        }
        self.start = top.start as usize;
        if matches!(top.op, Op::And | Op::Or) {
            self.chain = Some(top.op);
            return;
        }
        let (left, right) = (self.values[self.start], self.values[self.start + 1]);
        self.replace(match top.op {
            Op::Implies => !builder.and(&[left, !right]),
            op => builder.xor(left, right).negate_if(op == Op::Iff),
        });
    }

    /// Applies the operators down to the innermost open parenthesis, and returns that.
    #[inline]
    fn reduce_group(&mut self, builder: &mut NetworkBuilder) -> Option<Pending> {
        loop {
            match *self.pending.last()? {
                open if open.op <= Op::Call => return Some(open),
                top => self.reduce(builder, top),
            }
        }
    }

    /// Handles a `)`, and returns false if the argument before it is to be read again.
    #[inline]
    fn close(&mut self, builder: &mut NetworkBuilder, cursor: &mut Cursor<'a>) -> Parsed<'a, bool> {
        let Some(open) = self.reduce_group(builder) else {
            return Err(Fault::invalid(cursor.rest(), "this `)` closes nothing"));
        };
        if open.op == Op::Call {
            if self.end_argument(builder, cursor)? {
                return Ok(false);
            }
            self.values.push(self.calls.close(builder)?);
        } else if self.calls.is_inside() {
            let shape = self.calls.shapes.take();
            self.calls.shapes.close(shape, open.op == Op::NegatedGroup);
        }
        self.pending.pop();
        self.depth -= 1;
        cursor.advance(1);
        if open.op == Op::NegatedGroup {
            self.settle(builder);
            self.replace(!self.values[self.start]);
        }
        Ok(true)
    }

    /// Hands the operand over to its call, and returns whether it is to be read again.
    fn end_argument(
        &mut self,
        builder: &mut NetworkBuilder,
        cursor: &mut Cursor<'a>,
    ) -> Parsed<'a, bool> {
        self.settle(builder);
        let value = self.values.pop().expect("an argument has a value");
        self.calls.end_argument(value, cursor)
    }

    /// Handles the end, or a separator, and returns whether another argument follows.
    fn separator(
        &mut self,
        builder: &mut NetworkBuilder,
        cursor: &mut Cursor<'a>,
    ) -> Parsed<'a, bool> {
        let open = self.reduce_group(builder);
        match (open, cursor.peek()) {
            (Some(Pending { op: Op::Call, .. }), Some(_)) => {
                if !self.end_argument(builder, cursor)? {
                    cursor.advance(1);
                }
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    /// Turns a chain into one value.
    #[inline]
    fn settle(&mut self, builder: &mut NetworkBuilder) {
        let Some(op) = self.chain.take() else { return };
        let members = &mut self.values[self.start..];
        if op == Op::Or {
            members.iter_mut().for_each(|member| *member = !*member);
        }
        let value = builder.and(members).negate_if(op == Op::Or);
        self.replace(value);
    }

    #[inline]
    fn replace(&mut self, value: Expr) {
        self.values.truncate(self.start + 1);
        self.values[self.start] = value;
    }
}

/// The operator other than `&` and `|` that comes next, and its length.
fn rare_operator(mut cursor: Cursor<'_>) -> Parsed<'_, (Op, usize)> {
    const SYMBOLS: [(&str, Op); 3] = [("^", Op::Xor), ("=>", Op::Implies), ("<=>", Op::Iff)];
    const WORDS: [(&str, Op); 3] = [("and", Op::And), ("or", Op::Or), ("xor", Op::Xor)];
    let (rest, word) = (cursor.rest(), cursor.name());
    if rest.starts_with(':') {
        let why = "expected an operator, found `:`; a name may hold one only if it is declared";
        return Err(Fault::invalid(rest, why));
    }
    let symbol = || SYMBOLS.iter().find(|(symbol, _)| rest.starts_with(symbol));
    let found = WORDS.iter().find(|(name, _)| word.eq_ignore_ascii_case(name)).or_else(symbol);
    found
        .map(|&(token, op)| (op, token.len()))
        .ok_or_else(|| unexpected(rest, "an operator such as `&` or `|`"))
}

pub(crate) fn unexpected<'a>(rest: &'a str, expected: &str) -> Fault<'a> {
    let found = match rest.bytes().next() {
        None => "the end".to_owned(),
        Some(byte) if is_name_byte(byte) => shown(Cursor::new(rest).name()),
        Some(_) => shown(&rest[..1]),
    };
    Fault::invalid(rest, format!("expected {expected}, found {found}"))
}

/// The text from the last `(` that has no `)`.
pub(super) fn unclosed(text: &str) -> &str {
    let mut closed = 0usize;
    for (at, parenthesis) in text.rmatch_indices(['(', ')']) {
        match (parenthesis, closed) {
            ("(", 0) => return &text[at..],
            ("(", _) => closed -= 1,
            _ => closed += 1,
        }
    }
    // A separator cut the expression short, before the `)`.
    &text[text.find('(').unwrap_or(0)..]
}
