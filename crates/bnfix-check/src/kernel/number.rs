//! Counts, which are mostly small enough to need no allocation.

use num_bigint::BigUint;

#[derive(Clone, Debug)]
pub(crate) enum Count {
    Small(u128),
    /// Never zero.
    Large(BigUint),
}

impl Count {
    pub(crate) const ZERO: Self = Self::Small(0);
    pub(crate) const ONE: Self = Self::Small(1);

    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Self::Small(0))
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        if let Self::Large(large) = self { large.bits() as usize / 8 + 16 } else { 0 }
    }

    pub(crate) fn plus(self, other: &Self) -> Self {
        match (self, other) {
            (Self::Small(left), &Self::Small(right)) => match left.checked_add(right) {
                Some(sum) => Self::Small(sum),
                None => Self::Large(BigUint::from(left) + right),
            },
            (Self::Small(left), Self::Large(right)) => Self::Large(right + left),
            (Self::Large(left), &Self::Small(right)) => Self::Large(left + right),
            (Self::Large(left), Self::Large(right)) => Self::Large(left + right),
        }
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Small(0), _) | (_, Self::Small(0)) => Self::ZERO,
            (&Self::Small(left), &Self::Small(right)) => match left.checked_mul(right) {
                Some(product) => Self::Small(product),
                None => Self::Large(BigUint::from(left) * right),
            },
            (&Self::Small(small), Self::Large(large))
            | (Self::Large(large), &Self::Small(small)) => Self::Large(large * small),
            (Self::Large(left), Self::Large(right)) => Self::Large(left * right),
        }
    }

    /// This count, doubled so many `times`.
    pub(crate) fn doubled(self, times: usize) -> Self {
        match self {
            Self::Small(0) => self,
            Self::Small(small) if times <= small.leading_zeros() as usize => {
                Self::Small(small << times)
            }
            other => Self::Large(BigUint::from(other) << times),
        }
    }
}

impl From<BigUint> for Count {
    fn from(value: BigUint) -> Self {
        u128::try_from(&value).map_or(Self::Large(value), Self::Small)
    }
}

impl From<Count> for BigUint {
    fn from(count: Count) -> Self {
        match count {
            Count::Small(small) => small.into(),
            Count::Large(large) => large,
        }
    }
}
