//! The finished, read-only network.

use crate::expr::ExprGraph;
use crate::{Expr, Node, NodeId, Species, StateRef, VarId};

/// A Boolean network: one rule per variable, and a filter.
///
/// Throughout bnfix, a *fixed point* of a network is a state in which every variable equals its
/// rule **and** the filter holds. The filter is [`Expr::TRUE`] unless one was added.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Network {
    pub(crate) graph: ExprGraph,
    pub(crate) variables: Vec<Variable>,
    pub(crate) species: Vec<Species>,
    pub(crate) filter: Expr,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Variable {
    /// Only a variable of a multi-valued species has a name of its own.
    pub(crate) name: Option<String>,
    pub(crate) species: u32,
    pub(crate) expr: Expr,
    pub(crate) rule: Expr,
}

impl Network {
    /// The number of Boolean variables.
    pub fn len(&self) -> usize {
        self.variables.len()
    }

    /// Whether there is no variable.
    pub fn is_empty(&self) -> bool {
        self.variables.is_empty()
    }

    /// The variables, in the model's order.
    pub fn variables(&self) -> impl DoubleEndedIterator<Item = VarId> + ExactSizeIterator + use<> {
        (0..self.len()).map(VarId::new)
    }

    /// The name of `var`: that of its species, or `A>=2` for a level of a multi-valued one.
    pub fn name(&self, var: VarId) -> &str {
        let own = self.variables[var.index()].name.as_deref();
        own.unwrap_or_else(|| self.species_of(var).name())
    }

    /// The variable called `name`. This scans all names.
    pub fn find(&self, name: &str) -> Option<VarId> {
        self.variables().find(|&var| self.name(var) == name)
    }

    /// The expression that reads `var`.
    #[inline]
    pub fn expr(&self, var: VarId) -> Expr {
        self.variables[var.index()].expr
    }

    /// The rule of `var`. That of a free Boolean input is [`Self::expr`].
    #[inline]
    pub fn rule(&self, var: VarId) -> Expr {
        self.variables[var.index()].rule
    }

    /// The condition that a state must meet to be reported.
    pub fn filter(&self) -> Expr {
        self.filter
    }

    /// The species, in the model's order.
    pub fn species(&self) -> &[Species] {
        &self.species
    }

    /// The species that `var` belongs to.
    pub fn species_of(&self, var: VarId) -> &Species {
        &self.species[self.variables[var.index()].species as usize]
    }

    /// Whether every species has just the levels 0 and 1.
    pub fn is_boolean(&self) -> bool {
        self.species.len() == self.variables.len()
    }

    /// The number of nodes, including any that no rule reads.
    pub fn node_count(&self) -> usize {
        self.graph.len()
    }

    /// What the node `id` computes.
    #[inline]
    pub fn node(&self, id: NodeId) -> Node<'_> {
        self.graph.node(id)
    }

    /// Every node, operands before their readers.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = (NodeId, Node<'_>)> + ExactSizeIterator {
        (0..self.node_count()).map(NodeId::new).map(|id| (id, self.node(id)))
    }

    /// Evaluates every node in `state`, and returns a function that gives any expression's value.
    pub fn evaluate(&self, state: StateRef<'_>) -> impl Fn(Expr) -> bool + use<> {
        let holds = |values: &[bool], expr: Expr| values[expr.node().index()] != expr.is_negated();
        let mut values = Vec::with_capacity(self.node_count());
        for (_, node) in self.nodes() {
            values.push(match node {
                Node::True => true,
                Node::Var(var) => state.get(var),
                Node::And(operands) => operands.iter().all(|&operand| holds(&values, operand)),
            });
        }
        move |expr| holds(&values, expr)
    }

    /// Whether `state` is a fixed point, straight from the definition.
    pub fn is_fixed_point(&self, state: StateRef<'_>) -> bool {
        let value = self.evaluate(state);
        value(self.filter) && self.variables().all(|var| value(self.rule(var)) == state.get(var))
    }
}
