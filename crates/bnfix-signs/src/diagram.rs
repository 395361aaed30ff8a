//! Signs from a binary decision diagram, for rules on which the search for witnesses gives up.
//!
//! The variables are anonymous and local to the rule, because the library panics on odd names and
//! holds at most 65,533 of them. Every step is charged to a budget of work.

use biodivine_lib_bdd::{Bdd, BddPartialValuation, BddPointer, BddVariable, BddVariableSet};
use bnfix_network::Expr;
use bnfix_work::{Budget, GaveUp};
use rustc_hash::FxHashSet;

use crate::effect::Effect;
use crate::rule::{Rule, Source};
use crate::tuning;

const MAX_REGULATORS: usize = 65_000;

/// A way to order a rule's regulators. Either can be exponentially worse than the other.
#[derive(Clone, Copy)]
pub(crate) enum Order {
    Declared,
    Written,
}

/// The effect of each regulator.
pub(crate) fn effects(
    rule: &Rule<'_>,
    order: Order,
    budget: &mut Budget<'_>,
) -> Result<Vec<Effect>, GaveUp> {
    let regulators = rule.regulators();
    if regulators.len() > MAX_REGULATORS {
        return Err(GaveUp);
    }
    let mut levels: Vec<usize> = (0..regulators.len()).collect();
    if let Order::Declared = order {
        levels.sort_unstable_by_key(|&regulator| regulators[regulator]);
    }
    let bdd = Builder::new(rule, &levels).build(budget)?;
    read_effects(&bdd, rule, &levels, budget)
}

struct Builder<'a> {
    rule: &'a Rule<'a>,
    set: BddVariableSet,
    /// The diagram variable of each regulator.
    variables: Vec<BddVariable>,
    gates: Vec<Option<Bdd>>,
}

impl<'a> Builder<'a> {
    fn new(rule: &'a Rule<'a>, order: &[usize]) -> Self {
        let set = BddVariableSet::new_anonymous(order.len() as u16);
        let mut variables = set.variables();
        for (level, &regulator) in order.iter().enumerate() {
            variables[regulator] = BddVariable::from_index(level);
        }
        Self { rule, set, variables, gates: vec![None; rule.gate_count()] }
    }

    fn build(mut self, budget: &mut Budget<'_>) -> Result<Bdd, GaveUp> {
        let rule = self.rule;
        let operands = (0..rule.gate_count()).flat_map(|gate| rule.operands(gate));
        let mut inlined = vec![false; rule.gate_count()];
        let root = [rule.root()];
        for gate in operands.chain(&root).filter_map(|&operand| self.inlined(operand)) {
            inlined[gate] = true;
        }
        for gate in (0..rule.gate_count()).filter(|&gate| !inlined[gate]) {
            self.gates[gate] = Some(self.conjunction(rule.operands(gate), budget)?);
        }
        self.conjunction(&root, budget)
    }

    /// The gate that `operand` is, if it is only a bracket inside its reader's conjunction.
    fn inlined(&self, operand: Expr) -> Option<usize> {
        let Source::Gate(gate) = self.rule.source(operand) else { return None };
        (!operand.is_negated() && self.rule.has_one_reader(gate)).then_some(gate)
    }

    fn conjunction(&mut self, of: &[Expr], budget: &mut Budget<'_>) -> Result<Bdd, GaveUp> {
        let mut cube = BddPartialValuation::empty();
        let mut factors = Vec::new();
        let mut pending = of.to_vec();
        while let Some(operand) = pending.pop() {
            let wanted = !operand.is_negated();
            if let Some(gate) = self.inlined(operand) {
                pending.extend(self.rule.operands(gate));
                continue;
            }
            match self.rule.source(operand) {
                Source::True if wanted => {}
                Source::Regulator(at) if cube.get_value(self.variables[at]) != Some(!wanted) => {
                    cube.set_value(self.variables[at], wanted);
                }
                Source::True | Source::Regulator(_) => return Ok(self.set.mk_false()),
                Source::Gate(gate) => {
                    let slot = &mut self.gates[gate];
                    let bdd =
                        if self.rule.has_one_reader(gate) { slot.take() } else { slot.clone() };
                    let bdd = bdd.expect("operands are built first");
                    budget.spend(bdd.size())?;
                    factors.push(if wanted { bdd } else { bdd.not() });
                }
            }
        }
        budget.spend(self.variables.len() / 16)?;
        factors.push(self.set.mk_conjunctive_clause(&cube));
        product(factors, budget)
    }
}

/// Multiplies in pairs: adding thousands of terms one by one would copy the diagram each time.
fn product(mut factors: Vec<Bdd>, budget: &mut Budget<'_>) -> Result<Bdd, GaveUp> {
    while factors.len() > 1 {
        let unpaired = (factors.len() % 2 == 1).then(|| factors.pop()).flatten();
        let pairs = factors.chunks_exact(2).map(|pair| and(&pair[0], &pair[1], budget));
        factors = pairs.chain(unpaired.map(Ok)).collect::<Result<_, _>>()?;
    }
    Ok(factors.swap_remove(0))
}

fn and(left: &Bdd, right: &Bdd, budget: &mut Budget<'_>) -> Result<Bdd, GaveUp> {
    // The library's size limit bounds only the result; a dry run is what bounds the work.
    let mut steps = 0;
    if left.size().saturating_mul(right.size()) > tuning::BDD_OPERATION_STEPS {
        let and = biodivine_lib_bdd::op_function::and;
        let limit = tuning::BDD_OPERATION_STEPS.min(budget.left());
        (_, steps) = Bdd::check_binary_op(limit, left, right, and).ok_or(GaveUp)?;
    }
    let result = left.and(right);
    budget.spend(steps.max(left.size() + right.size() + result.size()))?;
    Ok(result)
}

/// A regulator can raise the rule exactly if some node that tests it has a high branch that
/// does not imply its low branch, and likewise for lowering.
fn read_effects(
    bdd: &Bdd,
    rule: &Rule<'_>,
    order: &[usize],
    budget: &mut Budget<'_>,
) -> Result<Vec<Effect>, GaveUp> {
    let mut effects = vec![Effect::NONE; order.len()];
    let mut implications = Implications { bdd, proved: FxHashSet::default() };
    for node in bdd.pointers().filter(|node| !node.is_terminal()) {
        let regulator = order[bdd.var_of(node).to_index()];
        let (written, effect) = (rule.written(regulator), &mut effects[regulator]);
        if written != Effect::BOTH {
            // The regulator has some effect, and it can only be the written one.
            *effect = written;
        } else {
            let (low, high) = (bdd.low_link_of(node), bdd.high_link_of(node));
            effect.raises = effect.raises || !implications.holds((high, low), budget)?;
            effect.lowers = effect.lowers || !implications.holds((low, high), budget)?;
        }
    }
    Ok(effects)
}

/// Two nodes, of which the first may imply the second.
type Pair = (BddPointer, BddPointer);

struct Implications<'a> {
    bdd: &'a Bdd,
    proved: FxHashSet<Pair>,
}

impl Implications<'_> {
    fn holds(&mut self, claim: Pair, budget: &mut Budget<'_>) -> Result<bool, GaveUp> {
        let (mut pending, mut assumed) = (vec![claim], Vec::new());
        while let Some(pair @ (left, right)) = pending.pop() {
            if left == right || left.is_zero() || right.is_one() || self.proved.contains(&pair) {
                continue;
            }
            if left.is_one() || right.is_zero() {
                for pair in &assumed {
                    self.proved.remove(pair);
                }
                return Ok(false);
            }
            budget.spend(2)?;
            self.proved.insert(pair);
            assumed.push(pair);
            let top = self.bdd.var_of(left).min(self.bdd.var_of(right));
            pending.extend(self.branches(left, top).into_iter().zip(self.branches(right, top)));
        }
        Ok(true)
    }

    fn branches(&self, node: BddPointer, top: BddVariable) -> [BddPointer; 2] {
        match self.bdd.var_of(node) == top {
            true => [self.bdd.low_link_of(node), self.bdd.high_link_of(node)],
            false => [node; 2],
        }
    }
}
