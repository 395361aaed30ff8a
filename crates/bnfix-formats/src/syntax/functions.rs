//! BoolNet's counting functions.

use bnfix_network::{Expr, NetworkBuilder};

use crate::error::{Fault, Parsed, shown};
use crate::model::check_room;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Function {
    All,
    Any,
    Majority,
    SumAbove,
    SumBelow,
    SumIs,
}

/// An argument, and how often it counts: `sumgt[d=1..3](a[-d], 2)` adds up `a` three times.
pub(super) type Term = (Expr, usize);

impl Function {
    pub(super) fn apply<'a>(
        self,
        builder: &mut NetworkBuilder,
        name: &'a str,
        terms: &[Term],
        bound: Option<usize>,
    ) -> Parsed<'a, Expr> {
        // Equal weights only scale the bound. Others are spelt out.
        let unit = common_weight(terms);
        let copies = |weight: usize| if self.counts() { weight / unit } else { 1 };
        check_room(builder, name, terms.iter().map(|&(_, weight)| copies(weight)).sum())?;
        let terms =
            terms.iter().flat_map(|&(term, weight)| std::iter::repeat_n(term, copies(weight)));
        let terms: Vec<Expr> = terms.collect();
        let mut reaches = |sum: usize| at_least(builder, name, &terms, sum.div_ceil(unit));
        Ok(match (self, bound.filter(|_| !terms.is_empty())) {
            (Self::All, _) => builder.and(&terms),
            (Self::Any, _) => builder.or(&terms),
            (Self::Majority, _) => at_least(builder, name, &terms, terms.len() / 2 + 1)?,
            (Self::SumAbove, Some(bound)) => reaches(bound.saturating_add(1))?,
            (Self::SumBelow, Some(bound)) => !reaches(bound)?,
            (Self::SumIs, Some(bound)) => {
                let exactly = [reaches(bound)?, !reaches(bound.saturating_add(1))?];
                builder.and(&exactly)
            }
            (_, None) => {
                let why = format!("`{name}` takes its terms, then a whole number as the bound");
                return Err(Fault::invalid(name, why));
            }
        })
    }

    pub(super) fn can_tie(self, terms: &[Term]) -> bool {
        let total: usize = terms.iter().map(|&(_, weight)| weight).sum();
        self == Self::Majority && (total / common_weight(terms)).is_multiple_of(2)
    }

    /// Whether it matters how often an argument is given.
    pub(super) fn counts(self) -> bool {
        !matches!(self, Self::All | Self::Any)
    }

    /// `remedy` ends the refusal of an unknown function.
    pub(super) fn named<'a>(name: &'a str, remedy: &str) -> Parsed<'a, Self> {
        let why = match name.to_ascii_lowercase().as_str() {
            "all" => return Ok(Self::All),
            "any" => return Ok(Self::Any),
            "maj" => return Ok(Self::Majority),
            "sumgt" => return Ok(Self::SumAbove),
            "sumlt" => return Ok(Self::SumBelow),
            "sumis" => return Ok(Self::SumIs),
            "timeis" | "timelt" | "timegt" => {
                "depends on the time, so fixed points are not defined; replace it by 0 or 1"
            }
            _ => &format!("is an unknown function; write its formula out, {remedy}"),
        };
        Err(Fault::unsupported(name, format!("{} {why}", shown(name))))
    }

    pub(super) fn is_sum(self) -> bool {
        matches!(self, Self::SumAbove | Self::SumBelow | Self::SumIs)
    }
}

/// The weight that all `terms` have, or else 1.
fn common_weight(terms: &[Term]) -> usize {
    match terms {
        [(_, first), rest @ ..] if rest.iter().all(|(_, weight)| weight == first) => *first,
        _ => 1,
    }
}

/// A sequential counter, with only the cells that the result reads. Each term appears
/// unnegated, so the rule stays visibly monotone.
fn at_least<'a>(
    builder: &mut NetworkBuilder,
    at: &'a str,
    terms: &[Expr],
    needed: usize,
) -> Parsed<'a, Expr> {
    let Some(spare) = terms.len().checked_sub(needed) else { return Ok(Expr::FALSE) };
    check_room(builder, at, needed.saturating_mul(2 * (spare + 1)))?;
    // `reached[k]`: at least k of the terms so far hold.
    let mut reached = vec![Expr::TRUE; needed + 1];
    for (seen, &term) in terms.iter().enumerate() {
        for k in ((seen + 1).saturating_sub(spare).max(1)..=needed.min(seen + 1)).rev() {
            let with = if k == 1 { term } else { builder.and(&[reached[k - 1], term]) };
            reached[k] = if k > seen { with } else { !builder.and(&[!reached[k], !with]) };
        }
    }
    Ok(reached[needed])
}
