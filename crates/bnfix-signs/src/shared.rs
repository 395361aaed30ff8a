//! Signs from BDDs that are kept from one rule to the next, for rules that share most of their
//! gates, as the levels of one species do. Each shared gate is then worked out once.

use bnfix_circuit::{Bdd, Manager};
use bnfix_network::{Expr, Network, Node, NodeId, Stop, VarId};
use rustc_hash::FxHashMap;

use crate::effect::Effect;
use crate::rule::Rule;
use crate::tuning;

pub(crate) struct Shared<'a> {
    network: &'a Network,
    /// The gates of the rule before, in order.
    previous: Vec<NodeId>,
    manager: Manager,
    gates: FxHashMap<NodeId, Bdd>,
    /// The effect of each function's first variable on it.
    effects: FxHashMap<Bdd, Effect>,
    /// The steps that the last rule was given.
    allowed: usize,
}

impl<'a> Shared<'a> {
    pub(crate) fn new(network: &'a Network) -> Self {
        Self {
            network,
            previous: Vec::new(),
            manager: Manager::new(),
            gates: FxHashMap::default(),
            effects: FxHashMap::default(),
            allowed: 0,
        }
    }

    /// Notes the gates of `rule`, and tells whether the rule noted before had nearly all of them.
    pub(crate) fn is_familiar(&mut self, rule: &Rule<'_>) -> bool {
        let is_new = |gate: &NodeId| self.previous.binary_search(gate).is_err();
        let allowed = rule.gate_count() / tuning::GATES_PER_NEW;
        let is_familiar = rule.gate_nodes().filter(is_new).nth(allowed).is_none();
        self.previous.clear();
        self.previous.extend(rule.gate_nodes());
        is_familiar
    }

    /// The effect of each regulator of a rule that is not read-once, unless that takes more than
    /// `steps` or `stop` is due.
    pub(crate) fn effects(
        &mut self,
        rule: &Rule<'_>,
        steps: usize,
        stop: &Stop,
    ) -> Option<Vec<Effect>> {
        if self.manager.node_count() > tuning::SHARED_BDD_NODES {
            self.manager = Manager::new();
            self.gates.clear();
            self.effects.clear();
        }
        self.allowed = steps.min(tuning::SHARED_BDD_NODES);
        self.manager.allow(self.allowed);
        if rule.regulators().len() > Manager::MAX_VARIABLES {
            return None;
        }
        let mut factors = Vec::new();
        for (index, gate) in rule.gate_nodes().enumerate() {
            if !self.gates.contains_key(&gate) {
                stop.check().ok()?;
                factors.clear();
                factors.extend(rule.operands(index).iter().map(|&operand| self.value(operand)));
                self.gates.insert(gate, self.manager.and_all(&mut factors)?);
            }
        }
        let (root, mut effects) =
            (self.value(rule.root()), vec![Effect::NONE; rule.regulators().len()]);
        // A regulator has an effect on the rule exactly if it has it on a node that tests it.
        for node in self.manager.descendants(root) {
            let var = VarId::new(self.manager.level(node) as usize);
            effects[rule.position(var)] |= self.first_effect(node)?;
        }
        Some(effects)
    }

    /// The steps that [`Self::effects`] last took.
    pub(crate) fn spent(&self) -> usize {
        self.allowed - self.manager.steps_left()
    }

    fn value(&mut self, expr: Expr) -> Bdd {
        let value = match self.network.node(expr.node()) {
            Node::True => Bdd::TRUE,
            Node::Var(var) => self.manager.variable(var),
            Node::And(_) => self.gates[&expr.node()],
        };
        value.negate_if(expr.is_negated())
    }

    fn first_effect(&mut self, f: Bdd) -> Option<Effect> {
        if let Some(&known) = self.effects.get(&f) {
            return Some(known);
        }
        let (low, high) = self.manager.cofactors(f, self.manager.level(f));
        let raises = !self.manager.implies(high, low)?;
        let effect = Effect { raises, lowers: !self.manager.implies(low, high)? };
        self.effects.insert(f, effect);
        Some(effect)
    }
}
