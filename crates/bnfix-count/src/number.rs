//! Exact counts that allocate only past 128 bits.

use std::borrow::Cow;
use std::ops::{AddAssign, Div, Mul, ShlAssign};

use num_bigint::BigUint;

/// A natural number. `Large` holds only what `Small` cannot, so the derived order is by value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Number {
    /// The high word, then the low one. A `u128` would raise the alignment, and so the size.
    Small([u64; 2]),
    Large(Box<BigUint>),
}

impl Number {
    pub(crate) const ZERO: Self = Self::Small([0, 0]);

    pub(crate) const ONE: Self = Self::Small([0, 1]);

    pub(crate) fn power_of_two(exponent: usize) -> Self {
        match exponent {
            0..128 => Self::from(1u128 << exponent),
            _ => Self::from(BigUint::from(1u8) << exponent),
        }
    }

    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Self::Small([0, 0]))
    }

    /// Bytes owned beyond the value itself.
    pub(crate) fn heap_bytes(&self) -> usize {
        match self {
            Self::Small(_) => 0,
            Self::Large(large) => 64 + large.bits() as usize / 8,
        }
    }

    pub(crate) fn big(&self) -> Cow<'_, BigUint> {
        match self {
            Self::Small(words) => Cow::Owned(join(*words).into()),
            Self::Large(large) => Cow::Borrowed(large),
        }
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        small: impl Fn(u128, u128) -> Option<u128>,
        large: impl Fn(&BigUint, &BigUint) -> BigUint,
    ) -> Self {
        if let (Self::Small(left), Self::Small(right)) = (self, other)
            && let Some(result) = small(join(*left), join(*right))
        {
            return result.into();
        }
        large(&self.big(), &other.big()).into()
    }
}

fn join([high, low]: [u64; 2]) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

impl From<u128> for Number {
    fn from(value: u128) -> Self {
        Self::Small([(value >> 64) as u64, value as u64])
    }
}

impl From<BigUint> for Number {
    fn from(value: BigUint) -> Self {
        u128::try_from(&value).map_or_else(|_| Self::Large(Box::new(value)), Self::from)
    }
}

impl From<Number> for BigUint {
    fn from(value: Number) -> Self {
        match value {
            Number::Small(words) => join(words).into(),
            Number::Large(large) => *large,
        }
    }
}

impl AddAssign<&Self> for Number {
    fn add_assign(&mut self, other: &Self) {
        match (&mut *self, other) {
            (_, Self::Small([0, 0])) => {}
            (Self::Large(sum), Self::Large(term)) => **sum += &**term,
            _ => *self = self.combine(other, u128::checked_add, |left, right| left + right),
        }
    }
}

impl ShlAssign<usize> for Number {
    fn shl_assign(&mut self, bits: usize) {
        match self {
            _ if bits == 0 => {}
            Self::Large(large) => **large <<= bits,
            Self::Small(_) => *self = &*self * &Self::power_of_two(bits),
        }
    }
}

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: Self) -> Number {
        self.combine(other, u128::checked_mul, |left, right| left * right)
    }
}

impl Div for &Number {
    type Output = Number;

    fn div(self, other: Self) -> Number {
        self.combine(other, u128::checked_div, |left, right| left / right)
    }
}
