//! Building the rules that a file implies but does not spell. Unlike the builder, this folds
//! constants.

use bnfix_network::{Expr, NetworkBuilder, VarId};

use crate::decide::Decider;

pub(crate) fn all(builder: &mut NetworkBuilder, operands: impl IntoIterator<Item = Expr>) -> Expr {
    let operands: Vec<Expr> = operands.into_iter().filter(|&one| one != Expr::TRUE).collect();
    match operands[..] {
        _ if operands.contains(&Expr::FALSE) => Expr::FALSE,
        [left, right] if left == right => left,
        [left, right] if left == !right => Expr::FALSE,
        _ => builder.and(&operands),
    }
}

pub(crate) fn any(builder: &mut NetworkBuilder, operands: impl IntoIterator<Item = Expr>) -> Expr {
    !all(builder, operands.into_iter().map(|operand| !operand))
}

/// Gives the variables of `species` their `rules`, unless those only repeat its level. It then
/// stays a free input.
pub(crate) fn define(
    builder: &mut NetworkBuilder,
    decider: &mut Decider,
    species: VarId,
    rules: impl IntoIterator<Item = Expr>,
) {
    let rules: Vec<_> = builder.network().species_of(species).variables().zip(rules).collect();
    if !decider.is_identity(builder.network(), &rules) {
        rules.into_iter().for_each(|(var, rule)| builder.set_rule(var, rule));
    }
}
