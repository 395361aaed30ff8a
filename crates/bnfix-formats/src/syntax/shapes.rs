//! Telling which arguments of a call BoolNet takes for the same.
//!
//! It compares parse trees. So `a[-1]` and `(a)` are `a`, but `a[-2]` is not, and `a & b` is not
//! `b & a`. The network cannot tell, since it drops delays and flattens chains.

use bnfix_network::Expr;
use rustc_hash::FxHashMap;

/// Equal for equal trees, and never negative. The lowest bit is a negation.
pub(super) type Shape = i64;

/// What joins the parts of a tree. These are negative, to differ from shapes.
pub(super) type Joint = i64;
pub(super) const AND: Joint = -1;
pub(super) const OR: Joint = -2;
const NAME: Joint = -3;
const TEXT: Joint = -4;
/// Other operators and functions take the joints from this one down.
pub(super) const OTHER: Joint = -5;

#[derive(Default)]
pub(super) struct Shapes {
    known: FxHashMap<Vec<i64>, Shape>,
    /// The operands and operators within the open parentheses, and where those of each start.
    tokens: Vec<i64>,
    starts: Vec<usize>,
}

impl Shapes {
    pub(super) fn open(&mut self) {
        self.starts.push(self.tokens.len());
    }

    /// Ends the innermost parentheses, whose content has been taken and has come to `shape`.
    pub(super) fn close(&mut self, shape: Shape, negated: bool) {
        self.starts.pop();
        if self.starts.is_empty() {
            *self = Self::default();
        } else {
            self.tokens.push(shape ^ Shape::from(negated));
        }
    }

    pub(super) fn operand(&mut self, value: Expr, time: i64) {
        let shape = self.of(NAME, &[value.node().index() as i64, time]);
        self.tokens.push(shape ^ Shape::from(value.is_negated()));
    }

    pub(super) fn operator(&mut self, joint: Joint) {
        self.tokens.push(joint);
    }

    /// Takes what has been read since the innermost `(` or `,`.
    pub(super) fn take(&mut self) -> Shape {
        let tokens = self.tokens.split_off(self.starts.last().copied().unwrap_or(0));
        let mut terms = Vec::new();
        for term in tokens.split(|&token| token == OR) {
            let factors: Vec<_> = term.iter().copied().filter(|&token| token != AND).collect();
            terms.push(self.chain(AND, &factors));
        }
        self.chain(OR, &terms)
    }

    /// A stand-in for a time that is no number. It is the same for the same text.
    pub(super) fn time_called(&mut self, text: &str) -> i64 {
        i64::MIN + self.of(TEXT, &text.bytes().map(i64::from).collect::<Vec<_>>())
    }

    pub(super) fn of(&mut self, joint: Joint, parts: &[i64]) -> Shape {
        let next = 2 * self.known.len() as Shape;
        *self.known.entry([&[joint], parts].concat()).or_insert(next)
    }

    fn chain(&mut self, joint: Joint, parts: &[Shape]) -> Shape {
        if let [only] = parts { *only } else { self.of(joint, parts) }
    }
}
