//! The Tseitin encoding of a network: one variable per conjunction, and no simplification.
//!
//! Stored refutations refer to the clauses of [`fixed_points`], so their numbering is part of the
//! certificate format.

use bnfix_network::{Expr, Network, Node, NodeId, StateRef, VarId};
use varisat::{CnfFormula, ExtendFormula, Lit};

/// A rule (`Some` variable equals it) or the filter (`None`; the constant 1 equals it).
pub(crate) type Constraint = Option<VarId>;

pub(crate) fn constraints(network: &Network) -> impl Iterator<Item = Constraint> + use<> {
    network.variables().map(Some).chain([None])
}

/// The two expressions that `constraint` makes equal.
pub(crate) fn sides(network: &Network, constraint: Constraint) -> [Expr; 2] {
    constraint.map_or([Expr::TRUE, network.filter()], |var| [network.expr(var), network.rule(var)])
}

/// Clauses with one model per fixed point. Variable `i` of the network is variable `i` here.
pub(crate) fn fixed_points(network: &Network) -> CnfFormula {
    encode(network).0
}

/// [`fixed_points`], and the literals of the nodes.
pub(crate) fn encode(network: &Network) -> (CnfFormula, Encoder<'_>) {
    let mut cnf = CnfFormula::new();
    let mut encoder = Encoder::new(network);
    let variables = network.variables().map(|var| network.expr(var));
    encoder.declare(&mut cnf, variables);
    encoder.define(&mut cnf, constraints(network).flat_map(|c| sides(network, c)));
    for constraint in constraints(network) {
        equate(&mut cnf, sides(network, constraint).map(|side| encoder.lit(side)));
    }
    (cnf, encoder)
}

/// The literal of [`fixed_points`] that says `var` has `value`.
pub(crate) fn lit_of(var: VarId, value: bool) -> Lit {
    Lit::from_index(var.index(), value)
}

/// The clause that excludes the states that agree with `values` on `known` (all by default).
pub(crate) fn exclusion(values: StateRef<'_>, known: Option<StateRef<'_>>) -> Vec<Lit> {
    let variables = (0..values.width()).map(VarId::new);
    let given = variables.filter(|&var| known.is_none_or(|known| known.get(var)));
    given.map(|var| lit_of(var, !values.get(var))).collect()
}

/// A copy of `cnf` with the same variables.
pub(crate) fn copy(cnf: &CnfFormula) -> CnfFormula {
    let mut copy = CnfFormula::new();
    copy.set_var_count(cnf.var_count());
    for clause in cnf.iter() {
        copy.add_clause(clause);
    }
    copy
}

pub(crate) fn equate(cnf: &mut impl ExtendFormula, [left, right]: [Lit; 2]) {
    if left != right {
        cnf.add_clause(&[!left, right]);
        cnf.add_clause(&[left, !right]);
    }
}

/// Adds the clauses of `gate` = the conjunction of `operands`.
pub(crate) fn conjoin(cnf: &mut impl ExtendFormula, gate: Lit, operands: &[Lit]) {
    for &operand in operands {
        cnf.add_clause(&[!gate, operand]);
    }
    let long: Vec<Lit> = operands.iter().map(|&operand| !operand).chain([gate]).collect();
    cnf.add_clause(&long);
}

/// Gives literals to the nodes that some expressions read.
pub(crate) struct Encoder<'a> {
    network: &'a Network,
    /// Scratch space of [`Self::undefined`].
    seen: Vec<bool>,
    lits: Vec<Option<Lit>>,
    defined: Vec<usize>,
}

impl<'a> Encoder<'a> {
    pub(crate) fn new(network: &'a Network) -> Self {
        let lits = vec![None; network.node_count()];
        Self { network, seen: vec![false; lits.len()], lits, defined: Vec::new() }
    }

    /// Gives the next variables of `cnf` to the nodes of `variables`, in this order.
    pub(crate) fn declare(
        &mut self,
        cnf: &mut impl ExtendFormula,
        variables: impl Iterator<Item = Expr>,
    ) {
        for variable in variables {
            self.lits[variable.node().index()] = Some(cnf.new_lit());
            self.defined.push(variable.node().index());
        }
    }

    /// Defines, in ascending order, the nodes below `roots` that have no literal yet. This leaves
    /// the network's variables unconstrained.
    pub(crate) fn define(
        &mut self,
        cnf: &mut impl ExtendFormula,
        roots: impl IntoIterator<Item = Expr>,
    ) {
        let mut inputs = Vec::new();
        for id in self.undefined(roots) {
            let lit = cnf.new_lit();
            self.lits[id.index()] = Some(lit);
            self.defined.push(id.index());
            match self.network.node(id) {
                Node::True => cnf.add_clause(&[lit]),
                Node::Var(_) => {}
                Node::And(operands) => {
                    inputs.clear();
                    inputs.extend(operands.iter().map(|&operand| look_up(&self.lits, operand)));
                    conjoin(cnf, lit, &inputs);
                }
            }
        }
    }

    /// The nodes below `roots`, in ascending order, down to those that have a literal.
    fn undefined(&mut self, roots: impl IntoIterator<Item = Expr>) -> Vec<NodeId> {
        let (mut pending, mut found): (Vec<Expr>, _) = (roots.into_iter().collect(), Vec::new());
        while let Some(id) = pending.pop().map(Expr::node) {
            if self.lits[id.index()].is_none()
                && !std::mem::replace(&mut self.seen[id.index()], true)
            {
                found.push(id);
                if let Node::And(operands) = self.network.node(id) {
                    pending.extend(operands);
                }
            }
        }
        for id in &found {
            self.seen[id.index()] = false;
        }
        found.sort_unstable();
        found
    }

    /// The literal of an expression that has been defined.
    pub(crate) fn lit(&self, expr: Expr) -> Lit {
        look_up(&self.lits, expr)
    }

    /// The literal of `expr`, if it exists and has been defined.
    pub(crate) fn find(&self, expr: Expr) -> Option<Lit> {
        Some((*self.lits.get(expr.node().index())?)? ^ expr.is_negated())
    }

    /// The variables that have a literal, in ascending order.
    pub(crate) fn variables(&self) -> Vec<(VarId, Lit)> {
        let variable = |&index: &usize| match self.network.node(NodeId::new(index)) {
            Node::Var(var) => Some((var, self.lits[index]?)),
            _ => None,
        };
        let mut variables: Vec<_> = self.defined.iter().filter_map(variable).collect();
        variables.sort_unstable();
        variables
    }

    /// Forgets every literal, to start on another formula.
    pub(crate) fn clear(&mut self) {
        for index in self.defined.drain(..) {
            self.lits[index] = None;
        }
    }
}

fn look_up(lits: &[Option<Lit>], expr: Expr) -> Lit {
    lits[expr.node().index()].expect("operands are defined first") ^ expr.is_negated()
}
