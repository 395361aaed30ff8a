//! The ratio of two counts of any size.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// Counts can pass the range of a float, so each is cut to its leading bits first.
pub(crate) fn share(count: &BigUint, total: &BigUint) -> Option<f64> {
    let leading = |number: &BigUint| {
        let dropped = number.bits().saturating_sub(64);
        Some(((number >> dropped).to_f64()?, dropped as f64))
    };
    let ((count, count_scale), (total, total_scale)) = (leading(count)?, leading(total)?);
    (total > 0.0).then(|| count / total * (count_scale - total_scale).exp2())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_of_counts_beyond_floats_are_right() {
        let total = BigUint::from(1u8) << 5000;
        assert_eq!(share(&(&total >> 2), &total), Some(0.25));
        assert_eq!(share(&BigUint::ZERO, &total), Some(0.0));
        assert_eq!(share(&BigUint::ZERO, &BigUint::ZERO), None);
    }
}
