//! GINsim's edges. Each is active from its threshold up to the next threshold of the same pair.

use std::collections::{BTreeMap, BTreeSet};

use bnfix_network::{Expr, NetworkBuilder, Sign, VarId};
use rustc_hash::FxHashMap;

use crate::error::{Fault, Parsed, shown};
use crate::syntax::{Cursor, Scope};
use crate::xml::document::{Element, Value};
use crate::{DeclaredArc, Note, limits};

/// The source and the threshold.
type Edge = (VarId, u32);

#[derive(Default)]
pub(super) struct Edges {
    /// By target.
    pub(super) declared: BTreeMap<VarId, Vec<DeclaredArc>>,
    by_target: FxHashMap<VarId, Target>,
    /// Operands in the parameters so far. Each has one for every regulator, named or not.
    operands: usize,
}

#[derive(Default)]
struct Target {
    /// The rising thresholds of each source.
    thresholds: BTreeMap<VarId, Vec<u32>>,
    /// Each with the threshold that the file states. An id that two edges share names none.
    ids: FxHashMap<String, Option<(Edge, u32)>>,
}

impl Edges {
    pub(super) fn new<'a>(
        builder: &NetworkBuilder,
        graph: Element<'_, 'a>,
        notes: &mut Vec<Note>,
    ) -> Parsed<'a, Self> {
        let (mut edges, mut ends, mut reset) = (Self::default(), Vec::new(), Vec::new());
        for edge in graph.all("edge") {
            let node = |end| {
                let Value { at, text } = edge.required(end)?;
                builder
                    .find(&text)
                    .ok_or_else(|| Fault::invalid(at, format!("there is no node {}", shown(&text))))
            };
            let (source, target) = (node("from")?, node("to")?);
            let id = edge.get("id")?.map(|id| id.text).unwrap_or_default();
            let own = edges.by_target.entry(target).or_default();
            let effects = effects(edge)?;
            let [from, to] = [source, target].map(|var| builder.network().species_of(var));
            for &(stated, sign) in &effects {
                let thresholds = own.thresholds.entry(source).or_default();
                // GINsim mends only the first edge of a pair. A later one is never active.
                let threshold =
                    if thresholds.is_empty() && stated > from.max_level() { 1 } else { stated };
                if threshold != stated {
                    reset.push(format!("{} on {}", shown(from.name()), shown(to.name())));
                }
                let Err(at) = thresholds.binary_search(&threshold) else {
                    let why =
                        format!("this pair of nodes has two edges with the threshold {threshold}");
                    return Err(Fault::invalid(edge.name(), why));
                };
                thresholds.insert(at, threshold);
                let name =
                    if effects.len() > 1 { format!("{id}:{stated}") } else { id.to_string() };
                own.ids
                    .entry(name)
                    .and_modify(|edge| *edge = None)
                    .or_insert(Some(((source, threshold), stated)));
                let arc = DeclaredArc { source, target, sign, optional: false };
                edges.declared.entry(target).or_default().push(arc);
            }
            let end = edge.get("maxvalue")?.and_then(|end| end.text.parse::<u32>().ok());
            ends.extend(end.map(|end| (id, source, target, effects[0].0, end)));
        }
        let misstated = ends.into_iter().filter(|&(_, source, target, threshold, end)| {
            let next =
                edges.by_target[&target].thresholds[&source].iter().find(|&&next| next > threshold);
            let max = builder.network().species_of(source).max_level();
            end.min(max) != next.map_or(max, |next| max.min(next - 1))
        });
        let what =
            "active up to the next threshold, as in GINsim, and not up to the stated `maxvalue`";
        notes.extend(Note::listing(what, misstated.map(|(id, ..)| shown(&id))));
        let what = "the threshold is above the highest level, and so 1 as in GINsim";
        notes.extend(Note::listing(what, reset));
        Ok(edges)
    }

    pub(super) fn incoming(&mut self, target: VarId) -> Incoming<'_> {
        Incoming { target: self.by_target.entry(target).or_default(), operands: &mut self.operands }
    }
}

/// The thresholds of one `edge` element, at least one, with their signs.
fn effects<'a>(edge: Element<'_, 'a>) -> Parsed<'a, Vec<(u32, Option<Sign>)>> {
    let effect = |at: &'a str, threshold: &str, sign: &str| {
        let why = || {
            format!("expected a threshold from 1 to {}, found {}", limits::LEVEL, shown(threshold))
        };
        let level = threshold.parse().ok().filter(|level| (1..=limits::LEVEL).contains(level));
        let sign = match sign {
            "positive" => Some(Sign::Positive),
            "negative" => Some(Sign::Negative),
            _ => None,
        };
        Ok((level.ok_or_else(|| Fault::invalid(at, why()))?, sign))
    };
    if let Some(Value { at, text }) = edge.get("effects")?.filter(|all| !all.text.trim().is_empty())
    {
        let pairs = text.split_whitespace().map(|pair| pair.split_once(':').unwrap_or((pair, "")));
        return pairs.map(|(threshold, sign)| effect(at, threshold, sign)).collect();
    }
    let from = edge.get("minvalue")?.unwrap_or(Value { at: edge.name(), text: "1".into() });
    let sign = edge.get("sign")?.map(|sign| sign.text).unwrap_or_default();
    Ok(vec![effect(from.at, &from.text, &sign)?])
}

/// The edges into one node. In a formula, `A` is any edge from A, `A:2` the one with threshold 2,
/// and `A#2` the second.
pub(super) struct Incoming<'e> {
    target: &'e Target,
    operands: &'e mut usize,
}

impl Incoming<'_> {
    /// "The edges with these `ids` are active, and no other".
    pub(super) fn exactly<'a>(
        &mut self,
        builder: &mut NetworkBuilder,
        at: &'a str,
        ids: &str,
    ) -> Parsed<'a, Expr> {
        *self.operands += self.target.thresholds.len();
        if *self.operands > limits::OPERATIONS {
            return Err(Fault::limit(at, limits::OPERATIONS, "operations in the rules"));
        }
        let (mut idle, mut parts) =
            (BTreeSet::from_iter(self.target.thresholds.keys()), Vec::new());
        for id in ids.split_whitespace() {
            // The only edge of an element may be named with its threshold too.
            let with_threshold = || {
                let (stem, threshold) = id.rsplit_once(':')?;
                (*self.target.ids.get(stem)?).filter(|&((_, own), stated)| {
                    threshold.parse().is_ok_and(|named: u32| named == own || named == stated)
                })
            };
            let edge = self.target.ids.get(id).copied().unwrap_or_else(with_threshold);
            let unknown = || {
                Fault::invalid(at, format!("{} does not name one edge into this node", shown(id)))
            };
            let (edge, _) = edge.ok_or_else(unknown)?;
            idle.remove(&edge.0);
            parts.push(self.active(builder, edge));
        }
        parts.extend(
            idle.into_iter()
                .map(|source| !builder.at_least(*source, self.target.thresholds[source][0])),
        );
        Ok(builder.and(&parts))
    }

    fn active(&self, builder: &mut NetworkBuilder, (source, threshold): Edge) -> Expr {
        let reached = builder.at_least(source, threshold);
        match self.target.thresholds[&source].iter().find(|&&next| next > threshold) {
            Some(&next) => builder.and(&[reached, !builder.at_least(source, next)]),
            None => reached,
        }
    }
}

impl<'a> Scope<'a> for Incoming<'_> {
    fn known(
        &mut self,
        builder: &mut NetworkBuilder,
        name: &'a str,
        rest: &mut Cursor<'a>,
    ) -> Parsed<'a, Option<Expr>> {
        let edges =
            builder.find(name).and_then(|source| self.target.thresholds.get_key_value(&source));
        let Some((&source, thresholds)) = edges else { return Ok(None) };
        if rest.eat("#") {
            let word = rest.word();
            let nth =
                word.parse::<usize>().ok().and_then(|nth| thresholds.get(nth.checked_sub(1)?));
            let why = || format!("there is no edge number {} from {}", shown(word), shown(name));
            let threshold = *nth.ok_or_else(|| Fault::invalid(word, why()))?;
            return Ok(Some(self.active(builder, (source, threshold))));
        } else if !rest.eat(":") {
            return Ok(Some(builder.at_least(source, thresholds[0])));
        }
        let word = rest.word();
        let threshold = word.parse().ok().filter(|threshold| thresholds.contains(threshold));
        let why = || {
            format!("no edge from {} to this node has the threshold {}", shown(name), shown(word))
        };
        Ok(Some(
            self.active(builder, (source, threshold.ok_or_else(|| Fault::invalid(word, why()))?)),
        ))
    }

    fn unknown(&mut self, _: &mut NetworkBuilder, name: &'a str) -> Parsed<'a, Expr> {
        Err(Fault::invalid(name, format!("there is no edge from {} to this node", shown(name))))
    }
}
