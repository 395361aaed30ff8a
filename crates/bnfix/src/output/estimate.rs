//! An estimated count.

use std::io::Write;

use num_bigint::BigUint;
use serde::Serialize;

use super::json::{self, Decimal, Provenance};
use super::writer::Writer;
use crate::base::outcome::of_counts;
use crate::base::text::counted;
use crate::base::{End, Error, Grade, Level, OutputFormat};
use crate::model::definition::Model;
use crate::solve::estimate::CountEstimate;

/// It has `count` only if that is exact, so that no reader can take an estimate for one.
#[derive(Serialize)]
struct EstimateJson<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<Decimal<'a>>,
    estimate: Decimal<'a>,
    interval: Option<[Decimal<'a>; 2]>,
    confidence: f64,
    draws: u64,
    recounted: u64,
    seed: u64,
    complete: bool,
    #[serde(flatten)]
    provenance: Provenance<'a>,
}

impl<W: Write> Writer<W> {
    /// Writes the result of [`Model::estimate_count`]. The text of an exact count is the number alone.
    ///
    /// # Errors
    /// If the format is not one of [`OutputFormat::VALUE`]; if writing fails.
    pub fn count_estimate(self, model: &Model, found: &CountEstimate) -> Result<(), Error> {
        self.require(OutputFormat::VALUE, "an estimate")?;
        let &CountEstimate { confidence, draws, recounted, seed, level, shortfall, .. } = found;
        let (estimate, interval) = (&found.estimate, found.interval.as_ref());
        let text = match interval {
            _ if self.format == OutputFormat::Json => json::line(&EstimateJson {
                count: found.is_exact().then_some(Decimal(estimate)),
                estimate: Decimal(estimate),
                interval: interval.map(|(low, high)| [low, high].map(Decimal)),
                confidence,
                draws,
                recounted,
                seed,
                complete: found.end == End::Complete,
                provenance: Provenance::new(Grade { level, shortfall }, model.settings())
                    .by(found.algorithm),
            }),
            _ if found.is_exact() => estimate.to_string(),
            Some((low, high)) => {
                let (low, high, percent) = (short(low, 0), short(high, 99), 100.0 * confidence);
                format!("estimate {}, {percent}% interval {low} to {high}", short(estimate, 50))
            }
            None => format!("estimate {}, with no interval", short(estimate, 50)),
        };
        self.write_value(text)
    }
}

/// A long number to four digits, as in `1.234e56`. `rounding` is added to the next two before they go.
fn short(number: &BigUint, rounding: u32) -> String {
    let digits = number.to_string();
    let Some(leading) = digits.get(..6).filter(|_| digits.len() > 9) else { return digits };
    let kept = ((leading.parse::<u32>().expect("six digits") + rounding) / 100).to_string();
    format!("{}.{}e{}", &kept[..1], &kept[1..4], digits.len() + kept.len() - 5)
}

/// Why `found` has no interval, if it has none.
pub fn of_missing_interval(found: &CountEstimate) -> Option<&'static str> {
    found.interval.is_none().then_some(match found.estimate == BigUint::ZERO {
        true => "no interval: hardly any draw met a fixed point; there may be none, or too few for draws to find",
        false => "no interval: the draws are too few, or a few outweigh the rest; the estimate may be far too low",
    })
}

/// The closing line for `found`, without its credit.
pub fn of_count_estimate(found: &CountEstimate) -> String {
    let &CountEstimate { ref estimate, draws, recounted, seed, level, .. } = found;
    if found.is_exact() {
        return format!(
            "exactly {}, which was quick to count; {}",
            counted(estimate, "fixed point"),
            of_counts(level)
        );
    }
    let checked = match level {
        Level::None => of_counts(level).to_owned(),
        _ => format!("sampled: the checker recounted {}", counted(recounted, "draw")),
    };
    format!("an estimate from {}, with seed {seed}; {checked}", counted(draws, "draw"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_are_rounded_outwards() {
        let spell = |number: u64| [0, 50, 99].map(|rounding| short(&number.into(), rounding));
        assert_eq!(spell(999_999_000), ["999999000"; 3]);
        assert_eq!(spell(12_340_100_000), ["1.234e10", "1.234e10", "1.235e10"]);
        assert_eq!(spell(99_996_000_000), ["9.999e10", "1.000e11", "1.000e11"]);
    }
}
