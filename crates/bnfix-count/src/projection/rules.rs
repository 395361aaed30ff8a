//! The rules and conditions of a network as factors.

use bnfix_circuit::Bdd;
use bnfix_network::{Cones, Expr, Network, Node, VarId};

use super::factors::Factors;
use crate::Error;

/// The expressions whose conjunction is the filter of `network`.
pub(super) fn conditions(network: &Network) -> Vec<Expr> {
    let (mut pending, mut found) = (vec![network.filter()], Vec::new());
    let mut is_opened = vec![false; network.node_count()];
    while let Some(expr) = pending.pop() {
        match network.node(expr.node()) {
            Node::And(operands) if !expr.is_negated() => {
                if !std::mem::replace(&mut is_opened[expr.node().index()], true) {
                    pending.extend(operands.iter().rev());
                }
            }
            _ => found.push(expr),
        }
    }
    found
}

/// Adds a factor for each of `conditions`, and for the rule of each of `variables`.
pub(super) fn add(
    factors: &mut Factors<'_>,
    network: &Network,
    variables: &[VarId],
    conditions: &[Expr],
) -> Result<(), Error> {
    let rules = variables.iter().map(|&var| [network.expr(var), network.rule(var)]);
    let equations: Vec<[Expr; 2]> =
        rules.chain(conditions.iter().map(|&one| [Expr::TRUE, one])).collect();
    let value = |values: &[Bdd], of: Expr| values[of.node().index()].negate_if(of.is_negated());
    let (mut values, mut operands) = (vec![Bdd::TRUE; network.node_count()], Vec::new());
    for &node in Cones::new(network).nodes(equations.iter().flatten().copied()) {
        values[node.index()] = match network.node(node) {
            Node::True => Bdd::TRUE,
            Node::Var(var) => factors.variable(var),
            Node::And(own) => {
                operands.clear();
                operands.extend(own.iter().map(|&operand| value(&values, operand)));
                factors.persist(|manager| manager.and_all(&mut operands))?
            }
        };
    }
    for [left, right] in equations {
        let function = factors
            .persist(|manager| manager.equal(value(&values, left), value(&values, right)))?;
        factors.push(function);
    }
    Ok(())
}
