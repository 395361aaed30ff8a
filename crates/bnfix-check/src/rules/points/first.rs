//! Validating one point against many rules in one question: do the rules have a model with its values?
//!
//! A clause only says that a *guard* implies an expression, which takes far fewer than defining each gate.
//! Invariant: in any model, the guard of an expression is true only if that holds. Given the point, no clause has
//! two negative literals left, so propagation all but decides the question.

use bnfix_network::{Expr, Network, Node, StateRef, Stop};
use varisat::{ExtendFormula, Lit};

use crate::Error;
use crate::kernel::{Constraint, Sat, cnf};

/// Whether `point` meets all of `constraints`.
pub(super) fn meets(
    network: &Network,
    constraints: impl Iterator<Item = Constraint>,
    point: StateRef<'_>,
    stop: &Stop,
) -> Result<bool, Error> {
    let uses = vec![Use::Never; 2 * network.node_count()];
    let mut demands = Demands { network, sat: Sat::for_easy(stop), pending: Vec::new(), uses };
    // The solver's first variables are the network's. Declaring the last one first makes room for all at once.
    for _ in network.variables() {
        demands.sat.new_var();
    }
    for var in network.variables().rev() {
        demands.sat.add_clause(&[cnf::lit_of(var, point.get(var))]);
    }
    for constraint in constraints {
        let is_off = constraint.is_some_and(|var| !point.get(var));
        demands.pending.push((None, cnf::sides(network, constraint)[1].negate_if(is_off)));
        demands.write();
    }
    demands.sat.solve(&[])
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
    sat: Sat<'static>,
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
            self.sat.add_clause(&clause);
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
        let guard = self.sat.new_lit();
        self.uses[slot(expr)] = Use::Guarded(guard);
        self.pending.push((Some(guard), expr));
        guard
    }
}

fn slot(expr: Expr) -> usize {
    2 * expr.node().index() + usize::from(expr.is_negated())
}
