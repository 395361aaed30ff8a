//! Rules as BDDs, built on demand and written back where that makes them smaller.
//!
//! Exported models often spell a rule of a dozen regulators as a megabyte of minterms, through
//! which nothing propagates until nearly every regulator is set.

use bnfix_network::{Expr, Node, NodeId, Stop, Stopped, VarId};

use super::ladders::Ladders;
use super::synthesis::Synthesis;
use crate::Rules;
use crate::bdd::{Bdd, Manager};
use crate::rules::Walk;

/// Bounds the depth of BDD recursion.
const MAX_REGULATORS: usize = 100;
/// BDD steps allowed for each two-input gate of a rule.
const STEPS_PER_GATE: usize = 40;
/// Two-input gates for each regulator, from which on a rule is worth rebuilding.
const LONG_WINDED: usize = 2;
/// A rule with more nodes than this takes longer to walk than the stop signal to read.
const POLL_NODES: usize = 32;

/// What is known of one rule.
struct Entry {
    regulators: Vec<VarId>,
    /// The number of two-input gates that the rule amounts to.
    gates: usize,
    /// Unset until asked for; `Some(None)` if the BDD is too large.
    bdd: Option<Option<Bdd>>,
    replaced: bool,
}

pub(super) struct Functions<'a> {
    pub(super) manager: Manager,
    pub(super) stop: &'a Stop,
    entries: Vec<Entry>,
    /// For each node, the number of rules that it is part of.
    users: Vec<u32>,
    walk: Walk,
    values: Vec<Bdd>,
}

impl<'a> Functions<'a> {
    pub(super) fn new(rules: &Rules, stop: &'a Stop) -> Result<Self, Stopped> {
        let mut walk = Walk::default();
        let mut users = vec![0; rules.node_count()];
        let mut entries = Vec::with_capacity(rules.width());
        for var in rules.variables() {
            let cone = walk.cone(rules, rules.rule(var));
            if cone.len() > POLL_NODES {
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
        let budget = STEPS_PER_GATE * (entry.gates + 16);
        let bdd = match entry.bdd {
            Some(known) => known,
            None if entry.regulators.len() > MAX_REGULATORS => None,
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

    /// Rewrites the rules that were replaced or that shrink, and tells whether there were any.
    pub(super) fn write_back(
        mut self,
        rules: &mut Rules,
        ladders: &Ladders,
    ) -> Result<bool, Stopped> {
        let mut synthesis = Synthesis::default();
        let mut rewritten = Vec::new();
        for var in rules.variables() {
            let Entry { gates, replaced, ref regulators, .. } = self.entries[var.index()];
            let (width, links) = (regulators.len(), ladders.links_among(regulators, var));
            if !replaced && links.is_empty() && gates < (LONG_WINDED * width).max(1) {
                continue;
            }
            self.stop.check()?;
            // Gates that other rules share would stay, and they help the search besides.
            let cone = self.walk.cone(rules, rules.rule(var));
            let gates = size(rules, cone.iter().filter(|node| self.users[node.index()] == 1));
            let Some(bdd) = self.bdd(rules, var) else { continue };
            let bdd = ladders.narrow(&mut self.manager, var, bdd, &links).unwrap_or(bdd);
            let rule = synthesis.expr(&mut self.manager, rules, bdd);
            let new = Entry::new(rules, self.walk.cone(rules, rule));
            if replaced
                || new.gates < gates
                || new.regulators.len() < width && new.gates < 2 * gates
            {
                rewritten.push((var, rule));
            }
        }
        rewritten.iter().for_each(|&(var, rule)| rules.rules[var.index()] = rule);
        Ok(!rewritten.is_empty())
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
    fn new(rules: &Rules, cone: &[NodeId]) -> Self {
        Self {
            regulators: cone.iter().filter_map(|&node| rules.variable(node)).collect(),
            gates: size(rules, cone.iter()),
            bdd: None,
            replaced: false,
        }
    }
}

/// The number of two-input gates that `nodes` amount to.
fn size<'n>(rules: &Rules, nodes: impl Iterator<Item = &'n NodeId>) -> usize {
    nodes.map(|&node| rules.operands(node).len().saturating_sub(1)).sum()
}
