//! The sentences of the page, as plain text. Each claim of a check follows from a [`Level`].

use std::fmt::Display;

use bnfix_check::Setting;
use bnfix_network::Sign;
use num_bigint::BigUint;

use super::facts::{Detail, Facts};
use crate::base::Level;
use crate::base::text::{self, grouped, scientific};

pub(super) const PROGRAM: &str = concat!("bnfix ", env!("CARGO_PKG_VERSION"));
pub(super) const SOLVER: &str = "varisat 0.2";

/// A number with more digits is given by its size first.
const MOST_DIGITS: usize = 15;

/// `1 arc`, `1,200 arcs`.
pub(super) fn plural(number: impl Display, noun: &str) -> String {
    text::plural(grouped(number), noun)
}

/// `1.36 × 10⁷³`, for a number too long to take in.
pub(super) fn magnitude(number: &BigUint) -> Option<String> {
    let (mantissa, exponent) = scientific(&number.to_string(), MOST_DIGITS)?;
    Some(format!("{mantissa} × 10{}", raised(exponent)))
}

fn raised(number: usize) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    number.to_string().bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect()
}

impl Facts<'_> {
    pub(super) fn headline(&self) -> String {
        match magnitude(&self.count.value) {
            Some(size) => format!("About {size} fixed points"),
            None if self.count.value == BigUint::ZERO => "No fixed point".to_owned(),
            None => plural(&self.count.value, "fixed point"),
        }
    }

    /// The conditions of `--where`, of which each counted point meets all.
    pub(super) fn filter(&self) -> Option<String> {
        let conditions = self.settings("where").map(|condition| format!("“{condition}”"));
        joined(conditions, " and ")
    }

    pub(super) fn free_inputs(&self) -> Vec<&str> {
        let inputs = self.model.network().species().iter().filter(|species| species.is_input());
        inputs.map(|species| species.name()).collect()
    }

    /// What the cross-check established.
    pub(super) fn checks(&self) -> String {
        let checker =
            "The independent checker of bnfix, which shares only the parsed model with the search,";
        let of_count = match (self.count.level, &self.detail) {
            (Level::Proved, Detail::Points(points)) if points.is_empty() => {
                format!("{checker} proved that there is none.")
            }
            (Level::Proved, Detail::Points(_)) => {
                format!(
                    "{checker} proved with the SAT solver {SOLVER} that each listed state is fixed, and \
                     proved that none is missing."
                )
            }
            (Level::Proved, _) => format!("{checker} proved this number."),
            (Level::Sampled, _) => format!(
                "{checker} agreed with the counter on a sample of small parts of the state space; \
                 the total is not proved."
            ),
            _ => "This result was not cross-checked.".to_owned(),
        };
        let of_detail = match &self.detail {
            Detail::Points(_) => "",
            Detail::Frequencies(frequencies) => match frequencies.level {
                Level::Proved => "It also proved the frequency of each variable.",
                Level::Sampled => "The frequencies of the variables were only spot-checked.",
                _ => "The frequencies of the variables are not verified.",
            },
            Detail::Sample(_, Level::None, _) => "The sampled states are not verified.",
            Detail::Sample(..) => "Each sampled state was checked to be fixed.",
        };
        format!("{of_count} {of_detail}").trim_end().to_owned()
    }

    /// Why the count or the frequencies are not proved.
    pub(super) fn shortfall(&self) -> Option<&'static str> {
        match &self.detail {
            Detail::Frequencies(frequencies) => self.count.shortfall.or(frequencies.shortfall),
            _ => self.count.shortfall,
        }
    }

    pub(super) fn graph_caption(&self) -> String {
        let arcs = self.graph.arcs();
        let positive = arcs.iter().filter(|arc| arc.sign == Sign::Positive).count();
        let size = self.plan.pfvs().len();
        format!(
            "{}: {} positive and {} negative. The positive feedback vertex set P (dark boxes) meets \
             every positive cycle, so no two fixed points agree on all of P, and there are at \
             most 2{}. P need not be a smallest such set. The signs and P are not cross-checked.",
            plural(arcs.len(), "signed arc"),
            grouped(positive),
            grouped(arcs.len() - positive),
            raised(size),
        )
    }

    /// A paragraph for the methods section of a paper.
    pub(super) fn methods(&self) -> String {
        let network = self.model.network();
        let kind = if network.is_boolean() { "Boolean" } else { "multi-valued logical" };
        let verb = if matches!(self.detail, Detail::Points(_)) { "listed" } else { "counted" };
        let mut sentences = vec![format!(
            "The fixed points (steady states) of the {kind} model “{}” ({}) were {verb} with {PROGRAM}{}.",
            self.request.title,
            plural(network.species().len(), "variable"),
            self.count
                .algorithm
                .map(|by| format!(", by {} ({})", by.words(), by.source()))
                .unwrap_or_default(),
        )];
        let mutations = joined(self.settings("set").map(str::to_owned), ", ");
        sentences.extend(mutations.map(|set| format!("Rules were replaced by constants: {set}.")));
        let other = if sentences.len() > 1 { "Any other inputs" } else { "Any inputs" };
        sentences.extend(self.settings("inputs").map(|how| match how {
            "initial" => format!("{other} with an initial value in the model were fixed at it."),
            level => format!("{other} were fixed at {level}."),
        }));
        sentences.extend(match self.free_inputs().len() {
            0 => None,
            1 => Some("One input was left free.".to_owned()),
            inputs => Some(format!("In all, {} inputs were left free.", grouped(inputs))),
        });
        let size = magnitude(&self.count.value).map(|size| format!(" (about {size})"));
        let filter = self.filter().map(|filter| format!(" satisfying {filter}"));
        sentences.push(format!(
            "The model has {}{}{}.",
            plural(&self.count.value, "fixed point"),
            size.unwrap_or_default(),
            filter.unwrap_or_default()
        ));
        sentences.push(self.checks());
        sentences.push(format!("The model as analysed has the bnfix digest {}.", self.digest));
        sentences.join(" ")
    }

    fn settings(&self, name: &'static str) -> impl Iterator<Item = &str> {
        let named = move |setting: &&Setting| setting.name == name;
        self.model.settings().iter().filter(named).map(|setting| setting.value.as_str())
    }
}

fn joined(items: impl Iterator<Item = String>, separator: &str) -> Option<String> {
    Some(items.collect::<Vec<_>>().join(separator)).filter(|text| !text.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::grade::Grade;
    use crate::{Count, Model, Options, ReportRequest};

    #[test]
    fn large_numbers_are_rounded() {
        let size = |digits: &str| magnitude(&digits.parse().unwrap());
        assert_eq!(size("999999999999999"), None);
        assert_eq!(size("1355318094474400392").unwrap(), "1.36 × 10¹⁸");
        assert_eq!(size("9996000000000000").unwrap(), "1.00 × 10¹⁶");
        assert_eq!([grouped(0), grouped(999), grouped(1_234_567)], ["0", "999", "1,234,567"]);
    }

    /// Only a hard model is sampled, so the levels are put in by hand.
    #[test]
    fn only_what_was_proved_is_called_proved() {
        let (model, options) = (Model::from_rules([("a", "a")]).unwrap(), Options::default());
        for (of_count, of_frequencies, claims) in [
            (Level::Proved, Level::Proved, 2),
            (Level::Proved, Level::Sampled, 1),
            (Level::Proved, Level::None, 1),
            (Level::Sampled, Level::Sampled, 0),
            (Level::None, Level::None, 0),
        ] {
            let mut frequencies = model.frequencies(&options).unwrap();
            frequencies.level = of_frequencies;
            let facts = Facts {
                control: None,
                reason: None,
                response: Ok(None),
                model: &model,
                request: &ReportRequest::default(),
                count: Count::new(2u8.into(), Grade::of_count(of_count, &options)),
                detail: Detail::Frequencies(frequencies),
                graph: model.graph(&options).unwrap(),
                plan: model.plan(&options).unwrap(),
                picture: String::new(),
                notes: Vec::new(),
                digest: model.digest(),
            };
            let methods = facts.methods().replace("not proved", "");
            assert_eq!(methods.matches("proved").count(), claims, "{methods}");
        }
    }
}
