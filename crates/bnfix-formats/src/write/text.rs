//! Writing `.bnet`, `.aeon` and BooleanNet. A free input gets itself as its rule, which every tool
//! reads alike.

use std::io::Write;

use bnfix_network::{Network, VarId};

use super::formula::{Joint, Notation, Regulators};
use super::names::Identifiers;
use super::{Renaming, WriteError};
use crate::Target;

pub(super) fn write(
    network: &Network,
    target: Target,
    out: &mut impl Write,
) -> Result<Vec<Renaming>, WriteError> {
    let names: Vec<&str> = network.variables().map(|var| network.name(var)).collect();
    let Identifiers { of_names: names, renamings, .. } = Identifiers::new(&names, target);
    let notation = notation(target, &names);
    notation.check_length(network, target, network.variables().map(|v| (v, network.rule(v))))?;
    let named = || network.variables().zip(&names);
    let (before, after) = match target {
        Target::Aeon => {
            let mut regulators = Regulators::new(network);
            for (var, name) in named() {
                for (source, signs) in regulators.of(&[network.rule(var)]) {
                    // The last `?` allows a regulator that turns out to have no effect.
                    let arrow = match (signs.plain, signs.negated) {
                        (true, false) => "->?",
                        (false, true) => "-|?",
                        _ => "-??",
                    };
                    writeln!(out, "{} {arrow} {name}", names[source.index()])?;
                }
            }
            ("$", ": ")
        }
        Target::BooleanNet => {
            // BooleanNet needs an initial value for every name.
            named()
                .try_for_each(|(var, name)| writeln!(out, "{name} = {}", initial(network, var)))?;
            writeln!(out)?;
            ("", "* = ")
        }
        _ => {
            writeln!(out, "targets, factors")?;
            ("", ", ")
        }
    };
    for (var, name) in named() {
        write!(out, "{before}{name}{after}")?;
        notation.spell(network, network.rule(var), out)?;
        writeln!(out)?;
    }
    Ok(renamings)
}

/// The rule of `var` in `.bnet` syntax, where each variable that has a `value` is replaced by it.
///
/// # Errors
/// If the rule is too long to write.
pub fn rule_given(
    network: &Network,
    var: VarId,
    value: impl Fn(VarId) -> Option<bool>,
) -> Result<String, WriteError> {
    let (network, mut text) = (super::formula::given(network, value), Vec::new());
    let names: Vec<String> = network.variables().map(|var| network.name(var).to_owned()).collect();
    let notation = notation(Target::Bnet, &names);
    notation.check_length(&network, Target::Bnet, [(var, network.rule(var))])?;
    notation.spell(&network, network.rule(var), &mut text)?;
    Ok(String::from_utf8_lossy(&text).into_owned())
}

fn notation(target: Target, names: &[String]) -> Notation {
    let (not, and, or, constants) = match target {
        Target::BooleanNet => ("not ", " and ", " or ", ["False", "True"]),
        Target::Aeon => ("!", " & ", " | ", ["false", "true"]),
        _ => ("!", " & ", " | ", ["0", "1"]),
    };
    let joint = |between| Joint { open: "(", between, close: ")" };
    let literals = names.iter().map(|name| [format!("{not}{name}"), name.clone()]).collect();
    Notation { and: joint(and), or: joint(or), constants, bare: true, literals }
}

fn initial(network: &Network, var: VarId) -> &'static str {
    match network.species_of(var).initial() {
        None => "Random",
        Some(level) if level >= super::formula::threshold(network, var) => "True",
        Some(_) => "False",
    }
}
