//! A network in a certificate: node 0 is true, nodes 1 to n are the variables, and gates follow.

use std::fmt;
use std::io::{self, BufRead, Write};

use bnfix_network::{Expr, Network, NetworkBuilder, Node, NodeId};
use itertools::Itertools;

use super::lines::{Lines, number};
use crate::Error;

/// A Boolean copy of a network, numbered as in the file, with a node for each of the original's.
pub(super) struct Renumbered {
    pub(super) network: Network,
    copies: Vec<Expr>,
}

impl Renumbered {
    pub(super) fn new(original: &Network) -> Self {
        let mut builder = variables(original.variables().map(|var| original.name(var).to_owned()));
        let mut copies: Vec<Expr> = Vec::with_capacity(original.node_count());
        for (_, node) in original.nodes() {
            copies.push(match node {
                Node::True => Expr::TRUE,
                Node::Var(var) => builder.expr(var),
                Node::And(operands) => {
                    let mut operands = operands.iter().map(|&of| copy(&copies, of)).collect_vec();
                    // A proof tells equal gates apart. A true operand keeps them from being merged.
                    loop {
                        match new_gate(&mut builder, &operands) {
                            Some(gate) => break gate,
                            None => operands.push(Expr::TRUE),
                        }
                    }
                }
            });
        }
        for var in original.variables() {
            builder.set_rule(var, copy(&copies, original.rule(var)));
        }
        builder.add_filter(copy(&copies, original.filter()));
        Self { network: builder.finish(), copies }
    }

    /// An expression of the original as it is written, if its node exists.
    pub(super) fn show(&self, expr: Expr) -> Option<Shown> {
        (expr.node().index() < self.copies.len()).then(|| Shown(copy(&self.copies, expr)))
    }

    pub(super) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let network = &self.network;
        writeln!(out, "gates {}", network.node_count() - network.len() - 1)?;
        for (_, node) in network.nodes() {
            if let Node::And(operands) = node {
                writeln!(out, "and {}", operands.iter().copied().map(Shown).format(" "))?;
            }
        }
        network
            .variables()
            .try_for_each(|var| writeln!(out, "rule {}", Shown(network.rule(var))))?;
        writeln!(out, "filter {}", Shown(network.filter()))
    }
}

fn copy(copies: &[Expr], of: Expr) -> Expr {
    copies[of.node().index()].negate_if(of.is_negated())
}

/// The names only serve messages, so one that is taken gets a prime.
fn variables(names: impl Iterator<Item = String>) -> NetworkBuilder {
    let mut builder = NetworkBuilder::new();
    for mut name in names {
        while builder.add_variable(&name).is_err() {
            name.push('\'');
        }
    }
    builder
}

/// The conjunction of `operands`, if it makes a new node.
fn new_gate(builder: &mut NetworkBuilder, operands: &[Expr]) -> Option<Expr> {
    let next = builder.network().node_count();
    Some(builder.and(operands)).filter(|gate| gate.node().index() == next)
}

pub(super) struct Shown(Expr);

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.0.is_negated() { "!" } else { "" }, self.0.node().index())
    }
}

pub(super) fn parse_node(network: &Network, text: &str) -> Option<NodeId> {
    number(text).filter(|&index| index < network.node_count()).map(NodeId::new)
}

fn parse_expr(network: &Network, text: &str) -> Option<Expr> {
    let negated = text.strip_prefix('!');
    Some(Expr::new(parse_node(network, negated.unwrap_or(text))?, negated.is_some()))
}

pub(super) fn parse_exprs(network: &Network, text: &str) -> Option<Vec<Expr>> {
    text.split_ascii_whitespace().map(|word| parse_expr(network, word)).collect()
}

/// Reads a network whose variables have these `names`.
pub(super) fn read(lines: &mut Lines<impl BufRead>, names: &[&str]) -> Result<Network, Error> {
    let mut builder = variables(names.iter().map(|&name| name.to_owned()));
    for _ in 0..lines.next_field("gates", number::<u32>)? {
        let operands = lines.next_field("and", |text| parse_exprs(builder.network(), text))?;
        if new_gate(&mut builder, &operands).is_none() {
            return Err(lines.expected("a new gate of two or more operands"));
        }
    }
    for var in builder.network().variables() {
        let rule = lines.next_field("rule", |text| parse_expr(builder.network(), text))?;
        builder.set_rule(var, rule);
    }
    let filter = lines.next_field("filter", |text| parse_expr(builder.network(), text))?;
    builder.add_filter(filter);
    Ok(builder.finish())
}
