//! Spelling the expression graph out as formulas, in which nothing is shared.

use std::io::{self, Write};

use bnfix_network::{Cones, Expr, Network, Node, VarId};

use super::WriteError;
use crate::{Target, limits};

/// The same network, in which a constant is only ever a whole rule. Not every tool reads others.
pub(super) fn without_constants(network: &Network) -> Network {
    given(network, |_| None)
}

/// [`without_constants`], after each variable that has a `value` was replaced by it in all rules.
pub(super) fn given(network: &Network, value: impl Fn(VarId) -> Option<bool>) -> Network {
    let mut builder = network.to_builder();
    let mut folded: Vec<Expr> = Vec::with_capacity(network.node_count());
    let image = |folded: &[Expr], of: Expr| folded[of.node().index()].negate_if(of.is_negated());
    let mut kept = Vec::new();
    for (id, node) in network.nodes() {
        let mut expr = Expr::new(id, false);
        if let Node::Var(var) = node {
            expr = value(var).map_or(expr, Expr::constant);
        } else if let Node::And(operands) = node {
            kept.clear();
            kept.extend(operands.iter().map(|&of| image(&folded, of)).filter(|&e| e != Expr::TRUE));
            if kept.contains(&Expr::FALSE) {
                expr = Expr::FALSE;
            } else if kept != operands {
                expr = builder.and(&kept);
            }
        }
        folded.push(expr);
    }
    network.variables().for_each(|var| builder.set_rule(var, image(&folded, network.rule(var))));
    builder.finish()
}

/// How a format spells a conjunction or a disjunction.
pub(super) struct Joint {
    pub(super) open: &'static str,
    pub(super) between: &'static str,
    pub(super) close: &'static str,
}

/// A format's spellings. Negations are pushed down to the variables.
pub(super) struct Notation {
    pub(super) and: Joint,
    pub(super) or: Joint,
    /// False, then true.
    pub(super) constants: [&'static str; 2],
    /// Whether the outermost operation needs no `open` and `close`.
    pub(super) bare: bool,
    /// For each variable, "it is off", then "it is on".
    pub(super) literals: Vec<[String; 2]>,
}

impl Notation {
    /// Refuses `rules`, each given with its variable, if together they are too long.
    pub(super) fn check_length(
        &self,
        network: &Network,
        target: Target,
        rules: impl IntoIterator<Item = (VarId, Expr)>,
    ) -> Result<(), WriteError> {
        let Joint { open, between, close } = self.and;
        let mut lengths: Vec<usize> = Vec::with_capacity(network.node_count());
        for (_, node) in network.nodes() {
            lengths.push(match node {
                Node::True => self.constants[0].len(),
                Node::Var(var) => self.literals[var.index()][0].len(),
                Node::And(operands) => operands.iter().fold(open.len() + close.len(), |sum, of| {
                    sum.saturating_add(lengths[of.node().index()]).saturating_add(between.len())
                }),
            });
        }
        let (mut total, mut longest) = (0usize, (0, VarId::new(0)));
        for (var, rule) in rules {
            total = total.saturating_add(lengths[rule.node().index()]);
            longest = longest.max((lengths[rule.node().index()], var));
        }
        if total > limits::WRITTEN_BYTES {
            let name = network.species_of(longest.1).name().to_owned();
            return Err(WriteError::TooLarge { target, name });
        }
        Ok(())
    }

    pub(super) fn spell(
        &self,
        network: &Network,
        root: Expr,
        out: &mut impl Write,
    ) -> io::Result<()> {
        // The open operations: whether each is a disjunction, and the operands still to come.
        let mut open: Vec<(bool, &[Expr])> = Vec::new();
        let joint = |negated| if negated { &self.or } else { &self.and };
        let mut next = root;
        loop {
            let negated = next.is_negated();
            let leaf = match network.node(next.node()) {
                Node::True => self.constants[usize::from(!negated)],
                Node::Var(var) => &self.literals[var.index()][usize::from(!negated)],
                Node::And(operands) => {
                    if !(self.bare && open.is_empty()) {
                        out.write_all(joint(negated).open.as_bytes())?;
                    }
                    open.push((negated, &operands[1..]));
                    next = operands[0].negate_if(negated);
                    continue;
                }
            };
            out.write_all(leaf.as_bytes())?;
            next = loop {
                match open.pop() {
                    None => return Ok(()),
                    Some((negated, [operand, rest @ ..])) => {
                        out.write_all(joint(negated).between.as_bytes())?;
                        open.push((negated, rest));
                        break operand.negate_if(negated);
                    }
                    Some(_) if self.bare && open.is_empty() => {}
                    Some((negated, [])) => out.write_all(joint(negated).close.as_bytes())?,
                }
            };
        }
    }
}

/// How a variable appears in a rule. With one sign only, the rule is monotone in it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Signs {
    pub(super) plain: bool,
    pub(super) negated: bool,
}

impl Signs {
    pub(super) fn add(&mut self, other: Self, flip: bool) {
        self.plain |= if flip { other.negated } else { other.plain };
        self.negated |= if flip { other.plain } else { other.negated };
    }
}

/// Finds the variables that rules read.
pub(super) struct Regulators<'a> {
    network: &'a Network,
    cones: Cones<'a>,
    signs: Vec<Signs>,
}

impl<'a> Regulators<'a> {
    pub(super) fn new(network: &'a Network) -> Self {
        let signs = vec![Signs::default(); network.node_count()];
        Self { network, cones: Cones::new(network), signs }
    }

    /// The variables in `rules`, in the network's order.
    pub(super) fn of(&mut self, rules: &[Expr]) -> Vec<(VarId, Signs)> {
        for rule in rules {
            let plain = Signs { plain: true, negated: false };
            self.signs[rule.node().index()].add(plain, rule.is_negated());
        }
        let mut found = Vec::new();
        for &id in self.cones.nodes(rules.iter().copied()).iter().rev() {
            let signs = std::mem::take(&mut self.signs[id.index()]);
            match self.network.node(id) {
                Node::True => {}
                Node::Var(var) => found.push((var, signs)),
                Node::And(operands) => operands
                    .iter()
                    .for_each(|of| self.signs[of.node().index()].add(signs, of.is_negated())),
            }
        }
        found.reverse();
        found
    }
}

/// The level of its species from which `var` is on.
pub(super) fn threshold(network: &Network, var: VarId) -> u32 {
    network.species_of(var).variables().take_while(|&own| own <= var).count() as u32
}
