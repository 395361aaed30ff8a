//! Rules as BDDs, built on demand.
//!
//! Exported models often spell a rule of a dozen regulators as a megabyte of minterms, through
//! which nothing propagates until nearly every regulator is set.

use bnfix_network::{Expr, Node, NodeId, Stop, Stopped, VarId};

use crate::Rules;
use crate::bdd::{Bdd, Manager};
use crate::rules::Walk;
use crate::tuning;

/// What is known of one rule.
pub(super) struct Entry {
    pub(super) regulators: Vec<VarId>,
    /// The number of two-input gates that the rule amounts to.
    pub(super) gates: usize,
    /// Unset until asked for; `Some(None)` if the BDD is too large.
    bdd: Option<Option<Bdd>>,
    pub(super) replaced: bool,
}

pub(super) struct Functions<'a> {
    pub(super) manager: Manager,
    pub(super) stop: &'a Stop,
    pub(super) entries: Vec<Entry>,
    /// For each node, the number of rules that it is part of.
    pub(super) users: Vec<u32>,
    pub(super) walk: Walk,
    values: Vec<Bdd>,
}

impl<'a> Functions<'a> {
    pub(super) fn new(rules: &Rules, stop: &'a Stop) -> Result<Self, Stopped> {
        let mut walk = Walk::default();
        let mut users = vec![0; rules.node_count()];
        let mut entries = Vec::with_capacity(rules.width());
        for var in rules.variables() {
            let cone = walk.cone(rules, rules.rule(var));
            if cone.len() > tuning::POLL_NODES {
                stop.check()?;
            }
            cone.iter().for_each(|node| users[node.index()] += 1);
            entries.push(Entry::new(rules, cone));
        }
        Ok(Self { manager: Manager::new(), stop, entries, users, walk, values: Vec::new() })
    }

    /// The variables that appear in the rule of `var`, in order.
    pub(super) fn regulators(&self, var: VarId) -> &[VarId] {
        &self.entries[var.index()].regulators
    }

    /// Whether no variable appears twice in the rule of `var`.
    pub(super) fn is_read_once(&self, var: VarId) -> bool {
        let entry = &self.entries[var.index()];
        entry.gates < entry.regulators.len().max(1)
    }

    /// The rule of `var` as a BDD, unless that is too large. Renews the manager's budget.
    pub(super) fn bdd(&mut self, rules: &Rules, var: VarId) -> Option<Bdd> {
        let entry = &self.entries[var.index()];
        let budget = tuning::BDD_STEPS_PER_GATE * (entry.gates + 16);
        let bdd = match entry.bdd {
            Some(known) => known,
            None if entry.regulators.len() > tuning::BDD_REGULATORS => None,
            None => {
                self.manager.allow(budget);
                self.build(rules, rules.rule(var))
            }
        };
        self.entries[var.index()].bdd = Some(bdd);
        self.manager.allow(budget);
        bdd
    }

    /// Makes `bdd`, which has no new regulator, the rule of `var`.
    pub(super) fn replace(&mut self, var: VarId, bdd: Bdd) {
        let entry = &mut self.entries[var.index()];
        (entry.bdd, entry.replaced) = (Some(Some(bdd)), true);
    }

    fn build(&mut self, rules: &Rules, root: Expr) -> Option<Bdd> {
        let Self { manager, walk, values, .. } = self;
        values.resize(rules.node_count(), Bdd::TRUE);
        let value =
            |values: &[Bdd], expr: Expr| values[expr.node().index()].negate_if(expr.is_negated());
        let mut factors = Vec::new();
        for &node in walk.cone(rules, root) {
            values[node.index()] = match rules.node(node) {
                Node::True => Bdd::TRUE,
                Node::Var(var) => manager.variable(var),
                Node::And(operands) => {
                    factors.clear();
                    factors.extend(operands.iter().map(|&operand| value(values, operand)));
                    manager.and_all(&mut factors)?
                }
            };
        }
        Some(value(values, root))
    }
}

impl Entry {
    pub(super) fn new(rules: &Rules, cone: &[NodeId]) -> Self {
        Self {
            regulators: cone.iter().filter_map(|&node| rules.variable(node)).collect(),
            gates: size(rules, cone.iter()),
            bdd: None,
            replaced: false,
        }
    }
}

/// The number of two-input gates that `nodes` amount to.
pub(super) fn size<'n>(rules: &Rules, nodes: impl Iterator<Item = &'n NodeId>) -> usize {
    nodes.map(|&node| rules.operands(node).len().saturating_sub(1)).sum()
}
