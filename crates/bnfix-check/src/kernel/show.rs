//! States and rules as text for messages: clipped, and free of control characters.

use bnfix_network::{Expr, Network, Node, Species, StateRef};
use itertools::Itertools;

const MOST_SPECIES: usize = 500;
const MOST_RULE_BYTES: usize = 300;

/// `state` as `name=level` for each species, cut short with a remark after 500 of them.
///
/// # Panics
/// If `state` has fewer variables than `network`.
pub fn show_state(network: &Network, state: StateRef<'_>) -> String {
    let show = |species: &Species| {
        let name = show_name(species.name());
        let bits = || species.variables().map(|var| u8::from(state.get(var)));
        match bits().is_sorted_by(|lower, higher| lower >= higher) {
            true => format!("{name}={}", species.level(state)),
            false => format!("{name}=(no level: bits {})", bits().join("")),
        }
    };
    let shown = network.species().iter().take(MOST_SPECIES).map(show).join(" ");
    match network.species().len().saturating_sub(MOST_SPECIES) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

pub(crate) fn show_name(name: &str) -> String {
    let mut shown = String::new();
    for letter in name.chars() {
        match letter {
            '\'' | '"' | '\\' => shown.push(letter),
            _ => shown.extend(letter.escape_debug()),
        }
    }
    shown
}

enum Piece {
    Text(&'static str),
    Operand(Expr),
}

/// The start of `rule` in `.bnet` syntax.
pub(crate) fn show_rule(network: &Network, rule: Expr) -> String {
    let (mut text, mut pending) = (String::new(), vec![Piece::Operand(rule)]);
    while let Some(piece) = pending.pop() {
        if text.len() > MOST_RULE_BYTES {
            return text + "...";
        }
        match piece {
            Piece::Text(piece) => text += piece,
            Piece::Operand(expr) => match (network.node(expr.node()), expr.is_negated()) {
                (Node::True, negated) => text += if negated { "0" } else { "1" },
                (Node::Var(var), negated) => {
                    text += if negated { "!" } else { "" };
                    text += &show_name(network.name(var));
                }
                (Node::And(operands), negated) => {
                    if expr != rule {
                        text.push('(');
                        pending.push(Piece::Text(")"));
                    }
                    for operand in operands[..operands.len().min(MOST_RULE_BYTES)].iter().rev() {
                        pending.push(Piece::Operand(operand.negate_if(negated)));
                        pending.push(Piece::Text(if negated { " | " } else { " & " }));
                    }
                    pending.pop();
                }
            },
        }
    }
    text
}
