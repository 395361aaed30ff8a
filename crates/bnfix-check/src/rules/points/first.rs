//! Validating one point against many rules in one question: do the rules have a model with its values?
//!
//! A clause only says that a *guard* implies an expression, which takes far fewer than defining each gate.
//! Invariant: in any model, the guard of an expression is true only if that holds.

use bnfix_network::{Expr, Network, Node, StateRef, Stop};
use varisat::{CnfFormula, ExtendFormula, Lit};

use crate::Error;
use crate::kernel::{Constraint, cnf, sat};

/// Whether `point` meets all of `constraints`.
pub(super) fn meets(
    network: &Network,
    constraints: impl Iterator<Item = Constraint>,
    point: StateRef<'_>,
    stop: &Stop,
) -> Result<bool, Error> {
    let uses = vec![Use::Never; 2 * network.node_count()];
    let mut demands = Demands { network, cnf: CnfFormula::new(), pending: Vec::new(), uses };
    demands.cnf.set_var_count(network.len());
    for var in network.variables() {
        demands.cnf.add_clause(&[cnf::lit_of(var, point.get(var))]);
    }
    for constraint in constraints {
        let is_off = constraint.is_some_and(|var| !point.get(var));
        demands.pending.push((None, cnf::sides(network, constraint)[1].negate_if(is_off)));
        demands.write();
    }
    Ok(sat::solve_once(&demands.cnf, 0, None, stop)?.is_some())
}

/// A gate is spelled out in place at most once for each sign, and once behind a guard, so the size stays linear.
#[derive(Clone, Copy)]
enum Use {
    Never,
    InPlace,
    Guarded(Lit),
}

struct Demands<'a> {
    network: &'a Network,
    cnf: CnfFormula,
    /// Each of these guards implies its expression. Without a guard, that just holds.
    pending: Vec<(Option<Lit>, Expr)>,
    uses: Vec<Use>,
}

impl Demands<'_> {
    /// Writes the clauses of all that is pending.
    fn write(&mut self) {
        let (mut clause, mut cases) = (Vec::new(), Vec::new());
        'pending: while let Some((guard, expr)) = self.pending.pop() {
            clause.clear();
            clause.extend(guard.map(|guard| !guard));
            cases.clear();
            match self.network.node(expr.node()) {
                Node::And(operands) if self.may_spell(expr, guard) => {
                    if !expr.is_negated() {
                        self.pending.extend(operands.iter().map(|&operand| (guard, operand)));
                        continue;
                    }
                    cases.extend(operands.iter().map(|&operand| !operand));
                }
                _ => cases.push(expr),
            }
            while let Some(case) = cases.pop() {
                match self.network.node(case.node()) {
                    Node::True if case.is_negated() => {}
                    Node::True => continue 'pending,
                    Node::Var(var) => clause.push(cnf::lit_of(var, !case.is_negated())),
                    Node::And(operands) if case.is_negated() && self.may_spell(case, None) => {
                        cases.extend(operands.iter().map(|&operand| !operand));
                    }
                    Node::And(_) => clause.push(self.guard(case)),
                }
            }
            self.cnf.add_clause(&clause);
        }
    }

    /// Whether the gate `expr` is to be spelled out here, under `guard`: on its first use, or under its own guard.
    fn may_spell(&mut self, expr: Expr, guard: Option<Lit>) -> bool {
        match self.uses[slot(expr)] {
            Use::Never => self.uses[slot(expr)] = Use::InPlace,
            Use::InPlace => return false,
            Use::Guarded(own) => return guard == Some(own),
        }
        true
    }

    fn guard(&mut self, expr: Expr) -> Lit {
        if let Use::Guarded(guard) = self.uses[slot(expr)] {
            return guard;
        }
        let guard = self.cnf.new_lit();
        self.uses[slot(expr)] = Use::Guarded(guard);
        self.pending.push((Some(guard), expr));
        guard
    }
}

fn slot(expr: Expr) -> usize {
    2 * expr.node().index() + usize::from(expr.is_negated())
}
