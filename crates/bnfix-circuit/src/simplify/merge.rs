//! Reading one node in place of all that equal it in every fixed point.
//!
//! The fixed points stay the same because no definition is lost. Each node of a class was defined as
//! some conjunction. The node that stands for the class keeps one of these equations as its own, and
//! the others join the filter as clauses. A merged variable becomes a copy.

use bnfix_network::{Expr, NodeId};

use crate::Rules;

/// `twins` holds, for some nodes, an earlier expression that they equal.
pub(super) fn merge(rules: &Rules, twins: &[Option<Expr>]) -> Rules {
    let mut merged = Rules::free(rules.width(), rules.node_count());
    let copy = |copies: &[Expr], of: Expr| copies[of.node().index()].negate_if(of.is_negated());
    // What readers get for each node, and what defines it.
    let (mut read, mut defined) = (Vec::new(), Vec::new());
    let mut equations = Vec::new();
    for node in (0..rules.node_count()).map(NodeId::new) {
        let mut operands: Vec<Expr> =
            rules.operands(node).iter().map(|&operand| copy(&read, operand)).collect();
        let own =
            if operands.is_empty() { Expr::new(node, false) } else { merged.and(&mut operands) };
        let twin = twins[node.index()].map(|twin| copy(&read, twin));
        equations.extend(twin.filter(|_| !operands.is_empty()).map(|twin| [twin, own]));
        read.push(twin.unwrap_or(own));
        defined.push(if operands.is_empty() { read[node.index()] } else { own });
    }
    for var in rules.variables() {
        let stand_in = copy(&read, Rules::expr(var));
        merged.rules[var.index()] = stand_in;
        equations.push([stand_in, copy(&defined, rules.rule(var))]);
    }
    equations.retain(|[left, right]| left != right);
    // A variable's best rule does not read it, and is short.
    equations.sort_by_key(|&[left, right]| {
        let operands = merged.operands(right.node());
        (operands.iter().any(|operand| operand.node() == left.node()), operands.len())
    });

    let mut conditions = vec![copy(&read, rules.filter)];
    for [left, right] in equations {
        let is_free = |&var: &_| merged.rule(var) == Rules::expr(var);
        match merged.variable(left.node()).filter(is_free) {
            Some(var) => merged.rules[var.index()] = right.negate_if(left.is_negated()),
            None => add_clauses(&mut merged, [left, right], &mut conditions),
        }
    }
    merged.filter = merged.and(&mut conditions);
    merged
}

/// Adds what `left = right` says beyond the definition that `left` has.
fn add_clauses(rules: &mut Rules, [left, right]: [Expr; 2], conditions: &mut Vec<Expr>) {
    let left = left.negate_if(right.is_negated());
    let mut operands = rules.operands(right.node()).to_vec();
    if operands.is_empty() {
        operands.push(Expr::new(right.node(), false));
    }
    let definition = match rules.variable(left.node()) {
        Some(var) => rules.rule(var).negate_if(left.is_negated()),
        None => left,
    };
    let known = if definition.is_negated() { &[] } else { rules.operands(definition.node()) };
    let known = known.to_vec();
    for &operand in operands.iter().filter(|operand| !known.contains(operand)) {
        conditions.push(!rules.and(&mut [left, !operand]));
    }
    if known.is_empty() || known.iter().any(|operand| !operands.contains(operand)) {
        operands.push(!left);
        conditions.push(!rules.and(&mut operands));
    }
}

#[cfg(test)]
mod tests {
    use bnfix_network::Stop;
    use bnfix_testkit::{brute_force, random_network, with_random_filter};

    use super::*;

    #[test]
    fn merging_keeps_the_fixed_points_however_little_work_it_gets() {
        let (stop, mut changed) = (Stop::new(), 0);
        for seed in 0..6000 {
            let plain = random_network(seed, 9);
            let network = if seed % 3 == 0 { with_random_filter(&plain, seed) } else { plain };
            let rules = match seed % 2 {
                0 => Rules::new(&network),
                _ => Rules::with_same_fixed_points(&network, &stop).unwrap(),
            };
            let work = if seed % 5 == 0 { 200 } else { u64::MAX };
            if let Some(merged) = rules.merged(work, &stop).unwrap() {
                assert_eq!(brute_force(&merged.to_network()), brute_force(&network), "seed {seed}");
                changed += 1;
            }
        }
        assert!(changed > 1000, "{changed}");
    }
}
