//! The robustness of a phenotype, exact or estimated.

use std::io::Write;

use serde::Serialize;

use super::json::{self, Decimal, Provenance};
use super::writer::Writer;
use crate::base::outcome::of_counts;
use crate::base::text::{counted, number};
use crate::base::{Error, Grade, Level, OutputFormat};
use crate::model::definition::Model;
use crate::query::robustness::{Estimate, Robustness};

#[derive(Serialize)]
struct RobustnessJson<'a> {
    count: Decimal<'a>,
    total: Decimal<'a>,
    share: f64,
    #[serde(flatten)]
    provenance: Provenance<'a>,
}

/// It has neither `count` nor `share`, so that no reader can take it for an exact result.
#[derive(Serialize)]
struct EstimateJson<'a> {
    estimate: f64,
    interval: (f64, f64),
    confidence: f64,
    hits: u64,
    draws: u64,
    seed: u64,
    total: Decimal<'a>,
    #[serde(flatten)]
    provenance: Provenance<'a>,
}

impl<W: Write> Writer<W> {
    /// Writes the result of [`Model::robustness`].
    ///
    /// # Errors
    /// If the format is not one of [`OutputFormat::VALUE`]; if writing fails.
    pub fn robustness(self, model: &Model, found: &Robustness) -> Result<(), Error> {
        self.require(OutputFormat::VALUE, "a count")?;
        let Robustness { count, total, share } = found;
        let provenance = Provenance::new(count.grade(), model.settings()).by(count.algorithm);
        let text = match self.format {
            OutputFormat::Json => json::line(&RobustnessJson {
                count: Decimal(&count.value),
                total: Decimal(total),
                share: *share,
                provenance,
            }),
            _ => count.value.to_string(),
        };
        self.write_value(text)
    }

    /// Writes the result of [`Model::estimate_robustness`].
    ///
    /// # Errors
    /// As for [`Self::robustness`].
    pub fn estimate(self, model: &Model, found: &Estimate) -> Result<(), Error> {
        self.require(OutputFormat::VALUE, "an estimate")?;
        let &Estimate { draws, hits, share: estimate, interval, confidence, seed, .. } = found;
        let grade = Grade { level: found.level, shortfall: found.shortfall };
        let provenance = Provenance::new(grade, model.settings()).by(Some(found.algorithm));
        let text = if self.format == OutputFormat::Json {
            let total = Decimal(&found.total);
            json::line(&EstimateJson {
                estimate,
                interval,
                confidence,
                hits,
                draws,
                seed,
                total,
                provenance,
            })
        } else {
            // The limits are rounded outwards, to a place that one draw can change.
            let (places, percent) = (draws.ilog10().max(2) as usize + 1, 100.0 * confidence);
            let scale = 10f64.powi(places as i32);
            let (low, high) =
                ((interval.0 * scale).floor() / scale, (interval.1 * scale).ceil() / scale);
            format!(
                "estimate {estimate:.places$}, {percent}% interval {low:.places$} to {high:.places$}"
            )
        };
        self.write_value(text)
    }
}

/// The closing line for `found`, without its credit.
pub fn of_robustness(Robustness { count, total, share }: &Robustness) -> String {
    let share = match *share {
        _ if count.value == *total => "1".to_owned(),
        0.99995.. => "over 0.9999".to_owned(),
        0.0 | 0.001.. => format!("{share:.4}"),
        _ => format!("{share:.2e}"),
    };
    let (some, all) = (number(&count.value), counted(total, "perturbation"));
    format!("{some} of {all} allow the phenotype, a share of {share}; {}", of_counts(count.level))
}

/// The same for an estimate.
pub fn of_estimate(Estimate { hits, draws, seed, total, level, .. }: &Estimate) -> String {
    let checked = if *level == Level::None {
        "not verified"
    } else {
        "points checked: each draw is decided rightly"
    };
    let (draws, all) = (counted(draws, "uniform draw"), counted(total, "perturbation"));
    format!(
        "an estimate: {} of {draws} from {all} allow the phenotype, with seed {seed}; {checked}",
        number(hits)
    )
}
