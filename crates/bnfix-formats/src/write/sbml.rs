//! Writing SBML Level 3 qual. Levels stay levels, and a free input is a constant species.

use std::io::{self, Write};

use bnfix_network::{Expr, Network, Node, Species, VarId};

use super::formula::{Joint, Notation, Regulators, Signs, threshold, without_constants};
use super::names::Identifiers;
use super::{Renaming, WriteError};
use crate::{Target, escape};

const HEAD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" xmlns:qual="http://www.sbml.org/sbml/level3/version1/qual/version1" level="3" version="1" qual:required="true">"#;

pub(super) fn write(network: &Network, out: &mut impl Write) -> Result<Vec<Renaming>, WriteError> {
    let names: Vec<&str> = network.species().iter().map(Species::name).collect();
    let mut identifiers = Identifiers::new(&names, Target::Sbml);
    let [model, compartment] = ["model", "cell"].map(|name| identifiers.fresh(name));
    let transitions: Vec<String> = identifiers
        .of_names
        .clone()
        .iter()
        .map(|id| identifiers.fresh(&format!("tr_{id}")))
        .collect();
    let identified = || network.species().iter().zip(&identifiers.of_names);
    let ids: Vec<&str> =
        identified().flat_map(|(species, id)| species.variables().map(|_| id.as_str())).collect();
    let (terms, notation) = (exact_levels(network), notation(network, &ids));
    notation.check_length(&terms, Target::Sbml, terms.variables().map(|v| (v, terms.rule(v))))?;

    // AEON needs a list of transitions and SBML forbids an empty one, so inputs alone get theirs.
    let only_inputs = network.species().iter().all(Species::is_input);
    let is_constant = |species: &Species| species.is_input() && !only_inputs;

    writeln!(out, "{HEAD}\n<model id=\"{model}\">")?;
    let cell = format!(r#"<compartment id="{compartment}" constant="true"/>"#);
    writeln!(out, "<listOfCompartments>{cell}</listOfCompartments>")?;
    writeln!(out, "<qual:listOfQualitativeSpecies>")?;
    for (species, id) in identified() {
        let (name, max, constant) =
            (escape::xml(species.name()), species.max_level(), is_constant(species));
        write!(out, r#"  <qual:qualitativeSpecies qual:id="{id}" qual:name="{name}""#)?;
        write!(out, r#" qual:compartment="{compartment}" qual:constant="{constant}""#)?;
        if let Some(level) = species.initial() {
            write!(out, r#" qual:initialLevel="{level}""#)?;
        }
        writeln!(out, r#" qual:maxLevel="{max}"/>"#)?;
    }
    writeln!(out, "</qual:listOfQualitativeSpecies>")?;
    writeln!(out, "<qual:listOfTransitions>")?;
    let mut regulators = Regulators::new(network);
    for ((species, id), transition) in identified().zip(&transitions) {
        if is_constant(species) {
            continue;
        }
        writeln!(out, r#"  <qual:transition qual:id="{transition}">"#)?;
        let rules: Vec<Expr> = species.variables().map(|var| network.rule(var)).collect();
        write_inputs(&regulators.of(&rules), &ids, out)?;
        let output =
            format!(r#"qual:qualitativeSpecies="{id}" qual:transitionEffect="assignmentLevel""#);
        writeln!(out, "    <qual:listOfOutputs><qual:output {output}/></qual:listOfOutputs>")?;
        write_terms(&terms, species, &notation, out)?;
        writeln!(out, "  </qual:transition>")?;
    }
    writeln!(out, "</qual:listOfTransitions>\n</model>\n</sbml>")?;
    Ok(identifiers.renamings)
}

/// A copy in which the rule of "level ≥ k" is the condition for exactly k, since SBML's terms
/// must exclude each other.
fn exact_levels(network: &Network) -> Network {
    let mut builder = network.to_builder();
    for species in network.species() {
        for (var, above) in species.variables().zip(species.variables().skip(1)) {
            let exactly = builder.and(&[network.rule(var), !network.rule(above)]);
            builder.set_rule(var, exactly);
        }
    }
    let terms = without_constants(&builder.finish());
    if network.is_boolean() { terms } else { in_pairs(&terms) }
}

/// A copy in which the terms of level 2 or more have two operands in each operation, since bioLQM
/// misreads an `or` of more there. The pairs are balanced, so that peers need not recurse deeply.
fn in_pairs(terms: &Network) -> Network {
    let mut builder = terms.to_builder();
    let mut paired: Vec<Expr> = Vec::with_capacity(terms.node_count());
    let image = |paired: &[Expr], of: Expr| paired[of.node().index()].negate_if(of.is_negated());
    for (id, node) in terms.nodes() {
        let mut parts = match node {
            Node::And(operands) => operands.iter().map(|&of| image(&paired, of)).collect(),
            _ => vec![Expr::new(id, false)],
        };
        while parts.len() > 1 {
            parts = parts.chunks(2).map(|pair| builder.and(pair)).collect();
        }
        paired.push(parts[0]);
    }
    for var in terms.species().iter().flat_map(|species| species.variables().skip(1)) {
        builder.set_rule(var, image(&paired, terms.rule(var)));
    }
    builder.finish()
}

fn notation(network: &Network, ids: &[&str]) -> Notation {
    let literals = network.variables().zip(ids).map(|(var, id)| {
        let level = threshold(network, var);
        let boolean = network.species_of(var).max_level() == 1;
        let tests = if boolean { [("eq", 0), ("eq", 1)] } else { [("lt", level), ("geq", level)] };
        tests.map(|(test, level)| {
            format!(r#"<apply><{test}/><ci>{id}</ci><cn type="integer">{level}</cn></apply>"#)
        })
    });
    let joint = |open| Joint { open, between: "", close: "</apply>" };
    Notation {
        and: joint("<apply><and/>"),
        or: joint("<apply><or/>"),
        constants: ["<false/>", "<true/>"],
        bare: false,
        literals: literals.collect(),
    }
}

fn write_inputs(read: &[(VarId, Signs)], ids: &[&str], out: &mut impl Write) -> io::Result<()> {
    if read.is_empty() {
        return Ok(());
    }
    writeln!(out, "    <qual:listOfInputs>")?;
    for levels in read.chunk_by(|a, b| ids[a.0.index()] == ids[b.0.index()]) {
        let mut signs = Signs::default();
        levels.iter().for_each(|&(_, own)| signs.add(own, false));
        let sign = match (signs.plain, signs.negated) {
            (true, false) => "positive",
            (false, true) => "negative",
            _ => "unknown",
        };
        let id = ids[levels[0].0.index()];
        write!(out, r#"      <qual:input qual:qualitativeSpecies="{id}" qual:sign="{sign}""#)?;
        writeln!(out, r#" qual:transitionEffect="none"/>"#)?;
    }
    writeln!(out, "    </qual:listOfInputs>")
}

fn write_terms(
    terms: &Network,
    species: &Species,
    notation: &Notation,
    out: &mut impl Write,
) -> io::Result<()> {
    let levels = || (1..).zip(species.variables().map(|var| terms.rule(var)));
    let default = levels().find(|&(_, term)| term == Expr::TRUE).map_or(0, |(level, _)| level);
    writeln!(out, "    <qual:listOfFunctionTerms>")?;
    writeln!(out, r#"      <qual:defaultTerm qual:resultLevel="{default}"/>"#)?;
    for (level, term) in levels().filter(|&(_, term)| term.node() != Expr::TRUE.node()) {
        write!(out, r#"      <qual:functionTerm qual:resultLevel="{level}">"#)?;
        write!(out, r#"<math xmlns="http://www.w3.org/1998/Math/MathML">"#)?;
        notation.spell(terms, term, out)?;
        writeln!(out, "</math></qual:functionTerm>")?;
    }
    writeln!(out, "    </qual:listOfFunctionTerms>")
}
