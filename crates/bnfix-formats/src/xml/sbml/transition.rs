//! One transition: its inputs, its outputs, and the terms that give their level.

use bnfix_network::{Expr, NetworkBuilder, Sign};
use rustc_hash::FxHashMap;

use super::lists::{members, only};
use super::math::{self, Compared, Operand};
use super::table::Table;
use crate::error::{Fault, Parsed, shown};
use crate::xml::document::{Element, Value};
use crate::xml::levels::Term;
use crate::{DeclaredArc, limits};

pub(super) struct Transition<'d, 'a> {
    /// Each with the id of its species.
    pub(super) inputs: Vec<(Element<'d, 'a>, Value<'a>)>,
    pub(super) outputs: Vec<(Element<'d, 'a>, Value<'a>)>,
    pub(super) default: Option<Element<'d, 'a>>,
    /// The largest result level.
    pub(super) highest: u32,
    /// Whether it has no input and only empty formulas, which leaves it without any term.
    pub(super) blank: bool,
    terms: Vec<Element<'d, 'a>>,
}

impl<'d, 'a> Transition<'d, 'a> {
    pub(super) fn new(element: Element<'d, 'a>) -> Parsed<'a, Self> {
        only(element, &["listOfInputs", "listOfOutputs", "listOfFunctionTerms"])?;
        let ends = |list, kind, effect| -> Parsed<'a, Vec<_>> {
            let end = |end: Element<'d, 'a>| {
                check_effect(end, effect)?;
                Ok((end, end.required("qualitativeSpecies")?))
            };
            members(element, list, &[kind])?.into_iter().map(end).collect()
        };
        let inputs = ends("listOfInputs", "input", "none")?;
        let outputs = ends("listOfOutputs", "output", "assignmentLevel")?;
        let (mut terms, mut default, mut highest) = (Vec::new(), None, 0);
        for term in members(element, "listOfFunctionTerms", &["functionTerm", "defaultTerm"])? {
            highest = term.required("resultLevel")?.level()?.max(highest);
            if term.name() == "functionTerm" {
                terms.push(term);
            } else if let Some(earlier) = default.replace(term) {
                return Err(term.repeats(earlier, "the default term"));
            }
        }
        if outputs.is_empty() && !terms.is_empty() {
            return Err(Fault::invalid(element.name(), "this transition has terms but no output"));
        }
        // CellNOptR writes an input so, with a default of 0 that it does not mean.
        let blank = inputs.is_empty()
            && !terms.is_empty()
            && terms.iter().all(|&term| math::is_blank(term));
        if blank {
            (terms, default) = (Vec::new(), None);
        }
        Ok(Self { inputs, outputs, default, highest, blank, terms })
    }

    /// The terms and the default, unless the transition has neither.
    pub(super) fn rule(
        &self,
        builder: &mut NetworkBuilder,
        compared: &mut Compared,
        table: &Table<'a>,
    ) -> Parsed<'a, Option<(Vec<Term<'a>>, Term<'a>)>> {
        let mut ends = FxHashMap::default();
        for (end, species) in self.inputs.iter().chain(&self.outputs) {
            let Some(id) = end.get("id")? else { continue };
            let own = match end.name() {
                "input" => Some(Operand::Input(table.var(species)?, end.level("thresholdLevel")?)),
                _ => end.level("outputLevel")?.map(|level| Operand::Number(level.into())),
            };
            let known = ends.entry(id.text).or_insert(own);
            if *known != own {
                // An id that is given twice is only a number, and only if both agree on it.
                let level = stated_level(own).filter(|&level| Some(level) == stated_level(*known));
                *known = level.map(Operand::Number);
            }
        }
        let meaning = |id: &Value<'a>| {
            let why = match (table.find(&id.text), ends.get(&id.text).copied()) {
                (Some(species), end) if stated_level(end.flatten()).is_none() => {
                    return Ok(Operand::Species(species));
                }
                (None, Some(Some(operand))) => return Ok(operand),
                (None, None) => "is neither a species nor an input of this transition",
                (None, Some(None)) => {
                    "stands for a `thresholdLevel`, but its input does not have exactly one"
                }
                (Some(_), _) => "is the id of both a species and an input; rename the input",
            };
            Err(Fault::invalid(id.at, format!("{} {why}", shown(&id.text))))
        };
        let term = |element: Element<'_, 'a>, condition| {
            let level = element.required("resultLevel")?;
            Ok(Term { at: level.at, level: level.level()?, condition })
        };
        let terms = self
            .terms
            .iter()
            .map(|&own| term(own, math::condition(builder, compared, own, meaning)?));
        let terms = terms.collect::<Parsed<'a, Vec<_>>>()?;
        let default = match self.default {
            Some(default) => Some(term(default, Expr::TRUE)?),
            None => terms.first().map(|first| Term { level: 0, ..*first }),
        };
        Ok(default.map(|default| (terms, default)))
    }

    pub(super) fn declare_arcs(
        &self,
        table: &Table<'a>,
        arcs: &mut Vec<DeclaredArc>,
    ) -> Parsed<'a, ()> {
        let targets =
            self.outputs.iter().map(|(_, id)| table.var(id)).collect::<Parsed<'a, Vec<_>>>()?;
        for (input, id) in &self.inputs {
            if arcs.len() + targets.len() > limits::OPERATIONS {
                return Err(Fault::limit(input.name(), limits::OPERATIONS, "regulations"));
            }
            let sign = match input.get("sign")?.as_ref().map(|sign| &*sign.text) {
                Some("positive") => Some(Sign::Positive),
                Some("negative") => Some(Sign::Negative),
                _ => None,
            };
            let (source, optional) = (table.var(id)?, input.flag("essential")? == Some(false));
            arcs.extend(targets.iter().map(|&target| DeclaredArc {
                source,
                target,
                sign,
                optional,
            }));
        }
        Ok(())
    }
}

fn stated_level(end: Option<Operand>) -> Option<i64> {
    match end? {
        Operand::Input(_, threshold) => threshold.map(i64::from),
        Operand::Number(level) => Some(level),
        _ => None,
    }
}

fn check_effect<'a>(end: Element<'_, 'a>, logical: &str) -> Parsed<'a, ()> {
    let Some(effect) = end.get("transitionEffect")?.filter(|effect| effect.text != logical) else {
        return Ok(());
    };
    let found = shown(&effect.text);
    Err(match &*effect.text {
        "consumption" | "production" => Fault::unsupported(
            effect.at,
            format!("the effect {found} makes this a Petri net, not a logical model"),
        ),
        _ => Fault::invalid(effect.at, format!("expected the effect `{logical}`, found {found}")),
    })
}
