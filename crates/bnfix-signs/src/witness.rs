//! Signs by searching for a state that shows each one, for rules with many regulators.
//!
//! The rule is evaluated twice, with one regulator off and on. The two copies share every node that
//! does not read that regulator. The search fixes the two results, propagates, and then explains
//! each false gate by choosing a false operand. Published rules need almost no backtracking, even
//! where their diagrams are huge. There is no learning, so the work is bounded.

use crate::effect::Effect;
use crate::rule::Rule;

use bnfix_work::{Budget, GaveUp};

/// A node of the rule, perhaps negated.
type Operand = (usize, bool);

/// The effect of each regulator.
pub(crate) fn effects(rule: &Rule<'_>, budget: &mut Budget<'_>) -> Result<Vec<Effect>, GaveUp> {
    let circuit = Circuit::new(rule);
    let mut search = Search::new(&circuit);
    let effect = |regulator| {
        let (node, written) = (Rule::regulator_node(regulator), rule.written(regulator));
        Ok(Effect {
            raises: written.raises && search.can_switch(node, true, budget)?,
            lowers: written.lowers && search.can_switch(node, false, budget)?,
        })
    };
    (0..rule.regulators().len()).map(effect).collect()
}

struct Circuit {
    operands: Vec<Vec<Operand>>,
    readers: Vec<Vec<Operand>>,
    root: Operand,
}

impl Circuit {
    fn new(rule: &Rule<'_>) -> Self {
        let operand = |&expr: &bnfix_network::Expr| (rule.node(expr), expr.is_negated());
        let mut operands = vec![Vec::new(); rule.gate_node(0)];
        operands
            .extend((0..rule.gate_count()).map(|g| rule.operands(g).iter().map(operand).collect()));
        let mut readers = vec![Vec::new(); operands.len()];
        for (gate, own) in operands.iter().enumerate() {
            own.iter().for_each(|&(node, negated)| readers[node].push((gate, negated)));
        }
        Self { operands, readers, root: operand(&rule.root()) }
    }
}

/// One copy of a node. Slot `2 * node + copy` holds it, with copy 0 for a shared node.
#[derive(Clone, Copy, Default)]
struct Slot {
    value: Option<bool>,
    /// How many operands are false and true, among those that have been propagated.
    operands: [u32; 2],
}

struct Decision {
    trail_len: usize,
    cursors: [usize; 2],
}

struct Search<'a> {
    circuit: &'a Circuit,
    /// Whether each node reads the regulator, and so has two copies.
    doubled: Vec<bool>,
    slots: Vec<Slot>,
    trail: Vec<usize>,
    propagated: usize,
    /// Up to where the trail is explained: for doubled nodes, and for all.
    cursors: [usize; 2],
    conflict: bool,
    work: usize,
}

impl<'a> Search<'a> {
    fn new(circuit: &'a Circuit) -> Self {
        let len = circuit.operands.len();
        Self {
            circuit,
            doubled: vec![false; len],
            slots: vec![Slot::default(); 2 * len],
            trail: Vec::new(),
            propagated: 0,
            cursors: [0; 2],
            conflict: false,
            work: 0,
        }
    }

    /// Whether, in some state, switching `regulator` on switches the rule to `result`.
    fn can_switch(
        &mut self,
        regulator: usize,
        result: bool,
        budget: &mut Budget<'_>,
    ) -> Result<bool, GaveUp> {
        self.restart(regulator);
        self.assign((Rule::TRUE_NODE, false), 0, true);
        for (copy, on) in [(0, false), (1, true)] {
            self.assign((regulator, false), copy, on);
            self.assign(self.circuit.root, copy, on == result);
        }
        let mut decisions = Vec::new();
        loop {
            self.propagate();
            budget.spend(std::mem::take(&mut self.work))?;
            if self.conflict {
                let Some(decision) = decisions.pop() else { return Ok(false) };
                self.reverse(decision);
            } else {
                let Some(gate) = self.unexplained() else { return Ok(true) };
                decisions.push(Decision { trail_len: self.trail.len(), cursors: self.cursors });
                self.falsify_operand(gate);
            }
        }
    }

    fn restart(&mut self, regulator: usize) {
        self.slots.fill(Slot::default());
        self.trail.clear();
        (self.propagated, self.cursors, self.conflict) = (0, [0; 2], false);
        self.doubled.fill(false);
        self.doubled[regulator] = true;
        for node in regulator..self.doubled.len() {
            if self.doubled[node] {
                self.circuit.readers[node].iter().for_each(|&(gate, _)| self.doubled[gate] = true);
            }
        }
        self.work += self.doubled.len() / 4;
    }

    fn slot(&self, node: usize, copy: usize) -> usize {
        2 * node + (copy & usize::from(self.doubled[node]))
    }

    fn assign(&mut self, (node, negated): Operand, copy: usize, value: bool) {
        let slot = self.slot(node, copy);
        match self.slots[slot].value {
            Some(known) => self.conflict |= known != (value != negated),
            None => {
                self.slots[slot].value = Some(value != negated);
                self.trail.push(slot);
            }
        }
    }

    /// Calls `visit` on the slot of each gate that reads `slot`, with the value that it reads.
    fn for_readers(&mut self, slot: usize, visit: impl Fn(&mut Self, usize, bool)) {
        let (node, on) = (slot / 2, self.slots[slot].value == Some(true));
        self.work += 1 + self.circuit.readers[node].len();
        for &(gate, negated) in &self.circuit.readers[node] {
            visit(self, 2 * gate + slot % 2, on != negated);
            if self.doubled[gate] && !self.doubled[node] {
                visit(self, 2 * gate + 1, on != negated);
            }
        }
    }

    fn propagate(&mut self) {
        while let Some(&slot) = self.trail.get(self.propagated).filter(|_| !self.conflict) {
            self.propagated += 1;
            self.for_readers(slot, |search, gate, value| {
                search.slots[gate].operands[usize::from(value)] += 1;
                search.update(gate);
            });
            let operands = &self.circuit.operands[slot / 2];
            if self.slots[slot].value == Some(true) {
                operands.iter().for_each(|&operand| self.assign(operand, slot % 2, true));
            } else if !operands.is_empty() {
                self.update(slot);
            }
        }
    }

    #[inline]
    fn update(&mut self, gate: usize) {
        let Slot { value, operands: [falses, trues] } = self.slots[gate];
        let open = self.circuit.operands[gate / 2].len() - trues as usize;
        if falses > 0 || open == 0 {
            self.assign((gate / 2, false), gate % 2, open == 0);
        } else if open == 1 && value == Some(false) {
            self.falsify_operand(gate);
        }
    }

    /// Makes the first unassigned operand of `gate` false.
    fn falsify_operand(&mut self, gate: usize) {
        let operands = &self.circuit.operands[gate / 2];
        let free = |&(node, _): &Operand| self.slots[self.slot(node, gate % 2)].value.is_none();
        if let Some(index) = operands.iter().position(free) {
            self.work += index;
            self.assign(operands[index], gate % 2, false);
        }
    }

    /// A false gate with no false operand. Doubled ones go first: they hold the conflicts.
    fn unexplained(&mut self) -> Option<usize> {
        for (pass, cursor) in self.cursors.iter_mut().enumerate() {
            while let Some(&slot) = self.trail.get(*cursor) {
                let Slot { value, operands: [falses, _] } = self.slots[slot];
                let wanted = pass == 1 || self.doubled[slot / 2];
                let is_gate = !self.circuit.operands[slot / 2].is_empty();
                if wanted && is_gate && value == Some(false) && falses == 0 {
                    return Some(slot);
                }
                *cursor += 1;
                self.work += 1;
            }
        }
        None
    }

    /// Undoes `decision` and all that followed, and takes its other branch.
    fn reverse(&mut self, Decision { trail_len, cursors }: Decision) {
        for place in trail_len..self.propagated {
            self.for_readers(self.trail[place], |search, gate, value| {
                search.slots[gate].operands[usize::from(value)] -= 1;
            });
        }
        let decided = self.trail[trail_len];
        self.trail.drain(trail_len + 1..).for_each(|slot| self.slots[slot].value = None);
        self.slots[decided].value = self.slots[decided].value.map(|value| !value);
        (self.propagated, self.cursors, self.conflict) = (trail_len, cursors, false);
    }
}
