//! The values of BMA's formulas, which are exact, as in its solver.

use num_rational::Ratio;

pub(super) type Exact = Ratio<i128>;

/// Below this bound on its two parts, one operation on a number cannot overflow.
const BOUND: i128 = 1 << 62;

/// The failures come last, so "at least [`Value::TooLarge`]" is the condition that a formula fails.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Value {
    Number(Exact),
    TooLarge,
    DivisionByZero,
}

impl Value {
    pub(super) fn new(number: Exact) -> Self {
        let fits = number.numer().unsigned_abs() < BOUND.unsigned_abs() && *number.denom() < BOUND;
        if fits { Self::Number(number) } else { Self::TooLarge }
    }

    pub(super) fn whole(number: impl Into<i128>) -> Self {
        Self::new(Exact::from_integer(number.into()))
    }

    pub(super) fn map(self, function: impl Fn(Exact) -> Exact) -> Self {
        if let Self::Number(number) = self { Self::new(function(number)) } else { self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Min,
    Max,
}

impl Operation {
    pub(super) fn apply(self, left: Value, right: Value) -> Value {
        let (Value::Number(left), Value::Number(right)) = (left, right) else {
            return left.max(right);
        };
        Value::new(match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide if *right.numer() == 0 => return Value::DivisionByZero,
            Self::Divide => left / right,
            Self::Min => left.min(right),
            Self::Max => left.max(right),
        })
    }
}
