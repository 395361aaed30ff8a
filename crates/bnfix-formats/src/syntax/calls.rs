//! The calls that are open, with their arguments and ranges of time.
//!
//! As in BoolNet, each argument of `sumgt[t=1..3](...)` is read once for each value of `t`, and an
//! argument that comes out like an earlier one is dropped.

use bnfix_network::{Expr, NetworkBuilder};
use rustc_hash::FxHashSet;

use super::cursor::{Cursor, is_name_byte};
use super::functions::{Function, Term};
use super::shapes::{self, Shape, Shapes};
use super::tables::{OFFER, Unknowns};
use crate::Note;
use crate::decide::Decider;
use crate::error::{Fault, Parsed};

/// Bytes of a file that may be read again for ranges.
const REREAD: usize = 20_000_000;
/// The time of a name without a delay.
const PREVIOUS: i64 = -1;

#[derive(Default)]
pub(super) struct Calls<'a> {
    /// Whether repeated arguments count once.
    pub(super) distinct: bool,
    pub(super) shapes: Shapes,
    pub(super) unknowns: Unknowns<'a>,
    open: Vec<Call<'a>>,
    /// The delay of the operand in hand.
    time: Option<i64>,
    reread: usize,
    decider: Decider,
    saw_tie: bool,
    saw_delay: bool,
    saw_repeat: bool,
}

struct Call<'a> {
    name: &'a str,
    /// `None` for an unknown one.
    function: Option<Function>,
    negated: bool,
    range: Range<'a>,
    bound: Option<usize>,
    /// Where the argument in hand starts, in the text and in `terms`.
    argument: (Cursor<'a>, usize),
    /// The arguments as they are written, each with the length of the range.
    written: Vec<Term>,
    terms: Vec<Term>,
    shapes: Vec<Shape>,
    seen: FxHashSet<Shape>,
}

/// A call without a range has one of a single time, and with no iterator.
#[derive(Default)]
struct Range<'a> {
    iterator: &'a str,
    from: i64,
    to: i64,
    now: i64,
    /// Whether the argument in hand reads the iterator.
    used: bool,
}

impl<'a> Calls<'a> {
    #[inline]
    pub(super) fn is_inside(&self) -> bool {
        !self.open.is_empty()
    }

    pub(super) fn notes(&self) -> impl Iterator<Item = Note> + use<> {
        let tie = self.saw_tie.then_some("`maj` of an even number of arguments is false on a tie");
        let delay = self.saw_delay.then_some("delays were dropped: they change no fixed point");
        let repeat = self.saw_repeat.then_some(
            "as in BoolNet, an argument counts once if it is repeated or ignores the iterator",
        );
        [tie, delay, repeat].into_iter().flatten().map(Note::new)
    }

    /// Reads from after the function's name to after its `(`.
    pub(super) fn open(
        &mut self,
        name: &'a str,
        negated: bool,
        cursor: &mut Cursor<'a>,
    ) -> Parsed<'a, ()> {
        let function = match self.unknowns {
            Unknowns::Read(_) => None,
            Unknowns::Offered => Some(Function::named(name, OFFER)?),
            Unknowns::Refused => Some(Function::named(name, "or put an operator before the `(`")?),
        };
        let range = if cursor.eat("[") { self.range(cursor) } else { Some(Range::default()) };
        let Some(range) = range.filter(|_| cursor.eat("(")) else {
            return Err(Fault::invalid(name, "expected a range of delays such as `[d=1..3](`"));
        };
        let (bound, written, terms, shapes, seen) = Default::default();
        let argument = (*cursor, 0);
        self.open.push(Call {
            name,
            function,
            negated,
            range,
            bound,
            argument,
            written,
            terms,
            shapes,
            seen,
        });
        self.shapes.open();
        self.spend(name, 0)
    }

    /// Takes `[-2]` or `[t-1]`, but not a range. The past equals the present at a fixed point.
    pub(super) fn skip_delay(&mut self, cursor: &mut Cursor<'a>) -> Parsed<'a, bool> {
        let rest = cursor.rest();
        let inside = &rest[1..rest.find(']').unwrap_or(1)];
        if inside.contains('=') {
            return Ok(false);
        }
        let looks_past = inside.bytes().all(|byte| is_name_byte(byte) || byte == b' ')
            && inside.trim().strip_prefix('-').is_some_and(|delay| !delay.is_empty());
        let time = self.time_of(inside);
        if !looks_past && time.is_none_or(|time| time >= 0) {
            return Err(Fault::invalid(rest, "expected a delay such as `[-2]`"));
        } else if self.is_inside() {
            self.time = Some(time.unwrap_or_else(|| self.shapes.time_called(inside)));
        }
        cursor.advance(inside.len() + 2);
        self.saw_delay = true;
        self.spend(rest, 0).map(|()| true)
    }

    pub(super) fn operand(&mut self, value: Expr) {
        self.shapes.operand(value, self.time.take().unwrap_or(PREVIOUS));
    }

    pub(super) fn take_bound(&mut self, word: &str) -> bool {
        let Some(call) =
            self.open.last_mut().filter(|call| call.function.is_some_and(Function::is_sum))
        else {
            return false;
        };
        call.bound = word.parse::<u32>().ok().map(|bound| bound as usize);
        call.bound.is_some()
    }

    /// Takes the argument that ends at `cursor`. If it is to be read for another time, this puts
    /// `cursor` back and returns true.
    pub(super) fn end_argument(
        &mut self,
        value: Expr,
        cursor: &mut Cursor<'a>,
    ) -> Parsed<'a, bool> {
        let shape = self.shapes.take();
        let call = self.open.last_mut().expect("a call is open");
        let (range, (start, first_term)) = (&mut call.range, call.argument);
        if call.bound.is_some() {
            return Ok(false);
        } else if range.now == range.from {
            call.written.push((value, range.from.abs_diff(range.to) as usize + 1));
        }
        if !self.distinct || call.seen.insert(shape) {
            call.shapes.push(shape);
            match call.terms[first_term..].last_mut() {
                Some((last, weight)) if *last == value => *weight += 1,
                _ => call.terms.push((value, 1)),
            }
        }
        if range.now != range.to && (range.used || !self.distinct) {
            range.now += (range.to - range.now).signum();
            let len = start.rest().len() - cursor.rest().len();
            *cursor = start;
            return self.spend(start.rest(), len).map(|()| true);
        }
        (range.now, range.used) = (range.from, false);
        let mut next = *cursor;
        next.advance(1);
        call.argument = (next, call.terms.len());
        Ok(false)
    }

    /// The value of the innermost call, whose arguments have all ended.
    pub(super) fn close(&mut self, builder: &mut NetworkBuilder) -> Parsed<'a, Expr> {
        let mut call = self.open.pop().expect("a call is open");
        let (Some(function), mut bound) = (call.function, call.bound) else {
            let arguments: Vec<Expr> = call.terms.iter().map(|&(argument, _)| argument).collect();
            let shape = self.shapes.of(shapes::OTHER, &call.shapes);
            self.shapes.close(shape, call.negated);
            return Ok(self.unknowns.call(builder, call.name, &arguments)?.negate_if(call.negated));
        };
        // BoolNet drops even the bound if it repeats a constant, and takes what is then last.
        if let (true, Some(own @ 0..=1), [_, .., (last, _)]) =
            (self.distinct, bound, &call.terms[..])
            && last.node() == Expr::TRUE.node()
            && call.terms.contains(&(Expr::constant(own == 1), 1))
        {
            bound = call.terms.pop().map(|(last, _)| usize::from(last == Expr::TRUE));
        }
        let mut value = function.apply(builder, call.name, &call.terms, bound)?;
        if function.counts() && call.terms != call.written {
            let total = |terms: &[Term]| terms.iter().map(|&(_, weight)| weight).sum::<usize>();
            self.saw_repeat |= total(&call.terms) < total(&call.written);
            // Where dropping changes no value, the rule stays as written, and so does the digest
            // that stored results hold.
            if let Ok(written) = function.apply(builder, call.name, &call.written, call.bound)
                && self.decider.agree(builder.network(), &[[written, value]]) == Some(true)
            {
                value = written;
            }
        }
        self.saw_tie |= function.can_tie(&call.terms);
        let joint = match function {
            Function::All => shapes::AND,
            Function::Any => shapes::OR,
            _ => shapes::OTHER - function as i64,
        };
        call.shapes.extend(bound.map(|bound| bound as i64));
        let shape = self.shapes.of(joint, &call.shapes);
        self.shapes.close(shape, call.negated);
        Ok(value.negate_if(call.negated))
    }

    /// Takes `d=1..3]`.
    fn range(&mut self, cursor: &mut Cursor<'a>) -> Option<Range<'a>> {
        let (inside, _) = cursor.rest().split_once(']')?;
        cursor.advance(inside.len() + 1);
        let (iterator, times) = inside.split_once('=')?;
        let (from, to) = times.split_once("..")?;
        let (from, to) = (self.time_of(from)?, self.time_of(to)?);
        Some(Range { iterator: iterator.trim(), from, to, now: from, used: false })
    }

    /// The value of a sum of whole numbers and iterators, such as `-t - 1`.
    fn time_of(&mut self, text: &str) -> Option<i64> {
        let (mut rest, mut time) = (text.trim(), 0i32);
        loop {
            let sign = if rest.starts_with('-') { -1 } else { 1 };
            let term = rest.strip_prefix(['+', '-']).unwrap_or(rest);
            let (word, after) = term.split_at(term.find(['+', '-']).unwrap_or(term.len()));
            let value = word.trim().parse::<i32>().ok().or_else(|| self.iterator(word.trim()))?;
            (rest, time) = (after, time.checked_add(value.checked_mul(sign)?)?);
            if rest.is_empty() {
                return Some(time.into());
            }
        }
    }

    fn iterator(&mut self, name: &str) -> Option<i32> {
        let named = |call: &Call<'_>| !name.is_empty() && call.range.iterator == name;
        let found = self.open.iter().rposition(named);
        self.reread += self.open.len() - found.unwrap_or(0);
        let range = &mut self.open[found?].range;
        range.used = true;
        range.now.try_into().ok()
    }

    fn spend(&mut self, at: &'a str, bytes: usize) -> Parsed<'a, ()> {
        self.reread += bytes;
        if self.reread > REREAD {
            return Err(Fault::limit(at, REREAD, "characters once the ranges are spelt out"));
        }
        Ok(())
    }
}
