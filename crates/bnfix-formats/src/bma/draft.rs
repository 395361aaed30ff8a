//! A BMA model as its JSON and XML layouts both give it.

use std::borrow::Cow;

use bnfix_network::Sign;

use crate::error::{Fault, Parsed, shown};

pub(crate) const ANALYSIS_RESULT: &str =
    "this is the result of an analysis by BMA, and holds no model; export the model instead";

/// A value without its quotes and escapes, and where it stands.
pub(crate) struct Field<'a> {
    pub(crate) at: &'a str,
    pub(crate) text: Cow<'a, str>,
}

impl<'a> Field<'a> {
    /// A whole number, which may be written as `2.0`.
    pub(super) fn whole(&self) -> Parsed<'a, i64> {
        let number = self.text.trim().parse::<f64>().ok();
        let why = || format!("expected a whole number, found {}", shown(&self.text));
        let whole = number.filter(|number| number.fract() == 0.0 && number.abs() < 1e15);
        whole.map(|number| number as i64).ok_or_else(|| Fault::invalid(self.at, why()))
    }
}

/// A JSON object or an XML element.
pub(crate) trait Record<'a> {
    fn at(&self) -> &'a str;

    /// The field that has one of `names`.
    fn field(&self, names: &[&str]) -> Parsed<'a, Option<Field<'a>>>;

    fn required(&self, names: &[&str]) -> Parsed<'a, Field<'a>> {
        let missing = || Fault::invalid(self.at(), format!("this needs `{}`", names[0]));
        self.field(names)?.ok_or_else(missing)
    }
}

pub(crate) struct Variable<'a> {
    pub(super) at: &'a str,
    pub(super) id: i64,
    /// Empty if there is none.
    pub(super) name: String,
    pub(super) low: u32,
    pub(super) high: u32,
    /// None for the default target.
    pub(super) formula: Option<Field<'a>>,
}

impl<'a> Variable<'a> {
    pub(crate) fn new(record: &impl Record<'a>) -> Parsed<'a, Self> {
        let (id, from) = (record.required(&["Id"])?, record.required(&["RangeFrom"])?);
        let (low, high) = (from.whole()?, record.required(&["RangeTo"])?.whole()?);
        if low < 0 || high < low {
            let why = format!("the range {low} to {high} is negative or reversed");
            return Err(Fault::invalid(from.at, why));
        }
        let [low, high] = [low, high].map(|level| u32::try_from(level).unwrap_or(u32::MAX));
        let is_default = |formula: &Field<'_>| {
            let text = || formula.text.chars().filter(|c| !c.is_whitespace());
            text().next().is_none() || text().eq("avg(pos)-avg(neg)".chars())
        };
        let formula = record.field(&["Formula", "Function"])?.filter(|own| !is_default(own));
        Ok(Self { at: id.at, id: id.whole()?, name: name_of(record)?, low, high, formula })
    }
}

pub(super) fn name_of<'a>(record: &impl Record<'a>) -> Parsed<'a, String> {
    Ok(record.field(&["Name"])?.map(|name| name.text.trim().to_owned()).unwrap_or_default())
}

pub(crate) struct Relationship<'a> {
    pub(super) from: Field<'a>,
    pub(super) to: Field<'a>,
    pub(super) sign: Sign,
}

impl<'a> Relationship<'a> {
    pub(crate) fn new(record: &impl Record<'a>) -> Parsed<'a, Self> {
        let kind = record.required(&["Type"])?;
        let sign = match kind.text.trim().to_ascii_lowercase().as_str() {
            "activator" | "0" => Sign::Positive,
            "inhibitor" | "1" => Sign::Negative,
            _ => {
                let why =
                    format!("expected `Activator` or `Inhibitor`, found {}", shown(&kind.text));
                return Err(Fault::invalid(kind.at, why));
            }
        };
        let from = record.required(&["FromVariable", "FromVariableId"])?;
        Ok(Self { from, to: record.required(&["ToVariable", "ToVariableId"])?, sign })
    }
}
