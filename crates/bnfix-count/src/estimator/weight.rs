//! Floating-point numbers with room for any count.

use num_bigint::BigUint;

/// `mantissa` × 2 ^ `exponent`. The mantissa is from 1 to below 2, so the derived order is by value.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Weight {
    exponent: i64,
    mantissa: f64,
}

/// The bits of an `f64` after its leading one.
const FRACTION_BITS: i64 = 52;

impl Weight {
    pub(crate) const ZERO: Self = Self { exponent: i64::MIN / 2, mantissa: 0.0 };

    pub(crate) fn of(count: &BigUint) -> Self {
        let exponent = count.bits().saturating_sub(64);
        let leading = u64::try_from(count >> exponent).expect("64 bits are left");
        Self { exponent: exponent as i64, mantissa: 1.0 }.times(leading as f64)
    }

    /// `factor` must be finite, and not negative.
    pub(crate) fn times(self, factor: f64) -> Self {
        let product = self.mantissa * factor;
        if !product.is_normal() {
            return Self::ZERO;
        }
        let shift = (product.to_bits() >> FRACTION_BITS) as i64 - 1023;
        Self { exponent: self.exponent + shift, mantissa: product / power_of_two(shift) }
    }

    /// The ratio of the two, kept within what an `f64` can square. It is 0 if this one is.
    pub(crate) fn over(self, other: Self) -> f64 {
        match self.exponent - other.exponent {
            _ if self == Self::ZERO => 0.0,
            ..-500 => 0.0,
            shift => self.mantissa / other.mantissa.max(1.0) * power_of_two(shift.min(500)),
        }
    }

    pub(crate) fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    /// Rounded down.
    pub(crate) fn to_count(self) -> BigUint {
        let digits = BigUint::from((self.mantissa * power_of_two(FRACTION_BITS)) as u64);
        match self.exponent - FRACTION_BITS {
            shift @ 0.. => digits << shift,
            shift => digits >> -shift.max(-64),
        }
    }
}

fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << FRACTION_BITS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weights_keep_their_order_and_ratio_beyond_the_range_of_a_float() {
        let counts = [0u32, 1, 3, 1000].map(|small| BigUint::from(small) << (2 * small));
        let weights = counts.each_ref().map(Weight::of);
        assert!(weights.is_sorted_by(|less, more| less < more));
        assert_eq!(weights.map(Weight::to_count), counts);
        assert_eq!(weights[3].times(0.375).over(weights[3]), 0.375);
        assert_eq!([weights[0].over(weights[0]), weights[1].over(weights[3])], [0.0; 2]);
        assert_eq!(weights[1].times(0.1).to_count(), BigUint::ZERO);
    }
}
