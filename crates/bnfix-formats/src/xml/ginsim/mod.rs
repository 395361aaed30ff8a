//! GINsim's regulatory graphs.

pub(crate) mod archive;
mod edges;
mod precedence;

use bnfix_network::{Expr, NetworkBuilder, VarId};
use rustc_hash::FxHashMap;

use super::document::{Element, Value};
use super::levels::{Levels, Term};
use crate::error::{Fault, Parsed, offset_in, shown};
use crate::model::{add_species, check_room};
use crate::syntax::Parser;
use crate::{Format, Model, Note};
use edges::{Edges, Incoming};
use precedence::{Kind, Precedence};

pub(super) fn read<'a>(root: Element<'_, 'a>) -> Parsed<'a, Model> {
    let graph = regulatory_graph(root)?;
    let (mut builder, mut notes) = (NetworkBuilder::new(), Vec::new());
    let nodes = declare(&mut builder, graph)?;
    let mut edges = Edges::new(&builder, graph, &mut notes)?;
    let (mut levels, mut ruleless, mut overridden) = (Levels::default(), Vec::new(), Vec::new());
    let mut precedence = Precedence::default();
    for (node, var) in nodes {
        let name = shown(builder.network().species_of(var).name());
        if node.flag("input")? == Some(true) {
            let has_rule = node.all("parameter").chain(node.all("value")).next().is_some();
            overridden.extend(has_rule.then_some(name));
            edges.declared.remove(&var);
            continue;
        }
        let (terms, kinds) = terms(&mut builder, node, &mut edges.incoming(var))?;
        ruleless.extend(terms.is_empty().then_some(name));
        let zero = Term { at: node.name(), level: 0, condition: Expr::TRUE };
        let highest = levels.highest(&mut builder, var, &terms, zero)?;
        let rules = precedence.rules(&mut builder, &terms, &kinds, highest);
        check_room(&builder, node.name(), 0)?;
        levels.define(&mut builder, rules);
    }
    notes.extend(Note::listing(
        "without a rule and not marked as inputs, so 0 as in GINsim",
        ruleless,
    ));
    notes.extend(Note::listing("marked as inputs, so free despite their rules", overridden));
    notes.extend(precedence.notes());
    let declared = edges.declared.into_values().flatten().collect();
    Ok(Model { network: builder.finish(), format: Format::Ginsim, notes, declared })
}

fn regulatory_graph<'d, 'a>(root: Element<'d, 'a>) -> Parsed<'a, Element<'d, 'a>> {
    let mut graphs = root.all("graph");
    let graph = graphs.next().unwrap_or(root);
    if let Some(second) = graphs.next() {
        return Err(second.repeats(graph, "the graph"));
    }
    if let Some(class) = graph.get("class")?.filter(|class| class.text != "regulatory") {
        let why = format!(
            "this graph is of class {}; save the regulatory graph instead",
            shown(&class.text)
        );
        return Err(Fault::unsupported(class.at, why));
    }
    let has_node = graph.all("node").next().is_some();
    has_node.then_some(graph).ok_or_else(|| Fault::invalid(graph.name(), "there is no node"))
}

/// Adds the nodes in the order that GINsim shows, which is not that of the elements.
fn declare<'d, 'a>(
    builder: &mut NetworkBuilder,
    graph: Element<'d, 'a>,
) -> Parsed<'a, Vec<(Element<'d, 'a>, VarId)>> {
    let order = graph.get("nodeorder")?.map(|order| order.text).unwrap_or_default();
    let rank: FxHashMap<&str, usize> = order.split_whitespace().zip(0..).collect();
    let nodes = graph.all("node").map(|node| Ok((node, node.required("id")?.text)));
    let mut nodes = nodes.collect::<Parsed<'a, Vec<_>>>()?;
    nodes.sort_by_cached_key(|(_, id)| rank.get(&**id).copied().unwrap_or(usize::MAX));
    let mut added: Vec<(Element<'d, 'a>, VarId)> = Vec::new();
    for (node, id) in nodes {
        let taken = builder.find(&id).and_then(|var| added.iter().find(|&&(_, own)| own == var));
        if let Some(&(earlier, _)) = taken {
            return Err(node.repeats(earlier, &format!("the node {}", shown(&id))));
        }
        let max = node.required("maxvalue")?.level()?;
        added.push((node, add_species(builder, node.name(), &id, max)?));
    }
    Ok(added)
}

fn terms<'a>(
    builder: &mut NetworkBuilder,
    node: Element<'_, 'a>,
    incoming: &mut Incoming<'_>,
) -> Parsed<'a, (Vec<Term<'a>>, Vec<Kind>)> {
    let (mut terms, mut kinds) = (Vec::new(), Vec::new());
    let mut add = |kind, level: &Value<'a>, condition| {
        kinds.push(kind);
        terms.push(Term { at: level.at, level: level.level()?, condition });
        Ok(())
    };
    if let Some(base) = node.get("basevalue")?.filter(|base| base.text != "0") {
        add(Kind::Parameter, &base, incoming.exactly(builder, base.at, "")?)?;
    }
    for parameter in node.all("parameter") {
        let active = parameter.get("idActiveInteractions")?;
        let (at, ids) = active.as_ref().map_or((parameter.name(), ""), |ids| (ids.at, &*ids.text));
        add(Kind::Parameter, &parameter.required("val")?, incoming.exactly(builder, at, ids)?)?;
    }
    let values = node.all("value").map(|value| Ok((value, value.required("val")?)));
    let values = values.collect::<Parsed<'a, Vec<_>>>()?;
    let last: FxHashMap<&str, usize> =
        values.iter().map(|(_, level)| &*level.text).zip(0..).collect();
    for (index, (value, level)) in values.iter().enumerate() {
        let kind = if last[&*level.text] == index { Kind::Formula } else { Kind::Replaced };
        for child in value.children() {
            if child.name() != "exp" {
                let why = format!("expected `exp`, found {}", shown(child.name()));
                return Err(Fault::invalid(child.name(), why));
            }
            // GINsim saves a formula that was opened and never filled in.
            if let Some(formula) = child.get("str")?.filter(|formula| !formula.text.is_empty()) {
                add(kind, level, parse(builder, incoming, &formula)?)?;
            }
        }
    }
    Ok((terms, kinds))
}

fn parse<'a>(
    builder: &mut NetworkBuilder,
    incoming: &mut Incoming<'_>,
    formula: &Value<'a>,
) -> Parsed<'a, Expr> {
    Parser::default().parse(builder, incoming, &formula.text).map_err(|fault| {
        // An entity such as `&amp;` is one character of the formula.
        let offset = fault.at.and_then(|at| offset_in(&formula.text, at)).unwrap_or(0);
        let at =
            formula.text[..offset].chars().fold(formula.at, |raw, c| match raw.starts_with('&') {
                true => raw.split_once(';').map_or(raw, |(_, rest)| rest),
                false => raw.get(c.len_utf8()..).unwrap_or(raw),
            });
        Fault { at: Some(at), cause: fault.cause }
    })
}
