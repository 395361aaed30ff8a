//! Replacing variables that are forced, or that copy another, wherever they are read.

use bnfix_network::{Expr, VarId};

use super::rebuild::{Sharing, rebuild};
use super::wide;
use crate::{Assignment, Circuit, Rules};

/// Substitutes in place, and tells whether there was anything to substitute.
pub(super) fn constants_and_copies(rules: &mut Rules) -> bool {
    let mut substitution = copies(rules);
    let Some(forced) = forced(rules) else {
        *rules = Rules::free(rules.width(), 0);
        rules.filter = Expr::FALSE;
        return false;
    };
    for &(var, value) in &forced {
        substitution[var.index()] = Expr::constant(value);
    }
    let replaced = |expr: &Expr| {
        rules.variable(expr.node()).is_some_and(|var| substitution[var.index()] != Rules::expr(var))
    };
    if !rules.all_operands().iter().chain(&rules.rules).chain([&rules.filter]).any(replaced) {
        return false;
    }
    *rules = rebuild(&*rules, Some(&substitution), Sharing::Gates);
    // A variable forced by its readers still constrains its own regulators.
    let mut conditions = vec![rules.filter];
    for (var, value) in forced {
        let rule = std::mem::replace(&mut rules.rules[var.index()], Expr::constant(value));
        conditions.push(rule.negate_if(!value));
    }
    rules.filter = rules.and(&mut conditions);
    true
}

/// The values that propagation forces, or `None` if it shows that there is no fixed point.
fn forced(rules: &Rules) -> Option<Vec<(VarId, bool)>> {
    if rules.filter == Expr::TRUE && rules.rules.iter().all(|rule| rule.node().index() != 0) {
        return Some(Vec::new());
    }
    // Propagation scans a gate each time that one of its operands is set.
    let circuit = Circuit::new(wide::split(rules).as_ref().unwrap_or(rules));
    let assignment = Assignment::at_root(&circuit)?;
    let value = |var| Some((var, assignment.value(circuit.literal(var))?));
    Some(rules.variables().filter_map(value).collect())
}

/// For each variable, the end of its chain of copies. One variable stands for a cycle of copies,
/// and its rule becomes itself or its own negation.
pub(super) fn copies(rules: &Rules) -> Vec<Expr> {
    let mut ends: Vec<Expr> = rules.variables().map(Rules::expr).collect();
    let mut seen = vec![false; rules.width()];
    let mut chain = Vec::new();
    for mut var in rules.variables() {
        while !std::mem::replace(&mut seen[var.index()], true) {
            let Some(next) = rules.variable(rules.rule(var).node()) else { break };
            chain.push((var, next));
            var = next;
        }
        let end = var;
        for (var, next) in chain.drain(..).rev().filter(|&(var, _)| var != end) {
            ends[var.index()] = ends[next.index()].negate_if(rules.rule(var).is_negated());
        }
    }
    ends
}
