//! The mean of some weights, and whether they can support an interval around it.
//!
//! # References
//!
//! - Sugden, Smith and Jones, *Cochran's rule for simple random sampling* (2000).

use super::weight::Weight;

/// The normal quantile that leaves 2.5% on each side.
const Z: f64 = 1.959_963_985;

/// The moments of some weights, each divided by their mean.
#[derive(Clone, Copy, Debug)]
pub(super) struct Moments {
    pub(super) len: f64,
    pub(super) mean: Weight,
    pub(super) variance: f64,
    third: f64,
}

impl Moments {
    /// `None` if all weights are 0.
    pub(super) fn of(weights: &[Weight]) -> Option<Self> {
        let heaviest = weights.iter().copied().reduce(Weight::max).filter(|&w| w > Weight::ZERO)?;
        let len = weights.len() as f64;
        let mean = heaviest.times(weights.iter().map(|w| w.over(heaviest)).sum::<f64>() / len);
        let offs = || weights.iter().map(|weight| weight.over(mean) - 1.0);
        let variance = offs().map(|off| off * off).sum::<f64>() / len;
        Some(Self {
            len,
            mean,
            variance,
            third: offs().map(|off| off * off * off).sum::<f64>() / len,
        })
    }

    /// How many equal weights would say as much.
    pub(super) fn effective_len(&self) -> f64 {
        self.len / (1.0 + self.variance)
    }

    /// The draws from which on the mean of weights with this skewness is near enough to normal: Cochran's rule.
    /// It asks for more than there are whenever a few heavy draws make most of the variance.
    pub(super) fn len_for_interval(&self) -> f64 {
        // Equal weights differ in their last bits, with any skewness.
        let variance = self.variance.max(1e-6);
        28.0 + 25.0 * self.third * self.third / (variance * variance * variance)
    }

    /// Half the width of the 95% interval, over the mean. The second term allows for a kind of draw that has not
    /// come up, by the rule of three. Without it, equal weights would claim an exact count.
    pub(super) fn error(&self) -> f64 {
        Z * (self.variance / self.len).sqrt() + 3.0 / self.len
    }

    /// The draws that bring [`Self::error`] down to `precision`.
    pub(super) fn len_for(&self, precision: f64) -> f64 {
        let spread = Z * self.variance.sqrt();
        let root = (spread + (spread * spread + 12.0 * precision).sqrt()) / (2.0 * precision);
        root * root
    }
}
