//! Level cutting: removing the feedback between the Boolean variables of one multi-valued species.
//!
//! Tools that turn levels into Booleans write `low = f | high` and `high = g & low`, so that `high`
//! implies `low` at every fixed point. Each such pair is a cycle, which keeps an otherwise acyclic
//! network from being stripped. When `g` implies `f`, the first rule can drop `| high`: where `high`
//! is on, `g` holds, so `f` does, and `low` is on with or without it. The implication also lets
//! other rules be *narrowed*: they need not be right in states that break it.
//!
//! Invariant: each implication has an *enforcer*, one of its two variables, whose rule alone rules
//! out `high & !low`. So it holds at every fixed point of the rules as they stand, at every step.
//!
//! - Narrowing the enforcer's rule by its own implication would break that, since the rule could
//!   then allow the very states that it assumed away. `among` leaves those implications out.
//! - Narrowing it by other implications can break it too, in states that break those. `narrow`
//!   restores it, by putting `& low` or `| high` back.
//! - Cutting takes `| high` from the rule of `low`. `cut` first proves that the rule of `high`
//!   implies `low`, and makes `high` the enforcer.
//!
//! No variable is recognised by its name: any two that behave so are treated alike.

use bnfix_network::{Stopped, VarId};

use super::functions::Functions;
use crate::Rules;
use crate::bdd::{Bdd, Manager};
use crate::tuning;

#[derive(Clone, Copy)]
struct Implication {
    low: VarId,
    enforcer: VarId,
}

/// At most one implication from each variable, and one to it.
#[derive(Default)]
pub(super) struct Implications {
    below: Vec<Option<Implication>>,
    above: Vec<Option<VarId>>,
}

impl Implications {
    pub(super) fn find_and_cut(rules: &Rules, functions: &mut Functions) -> Result<Self, Stopped> {
        let mut implications =
            Self { below: vec![None; rules.width()], above: vec![None; rules.width()] };
        for high in rules.variables() {
            functions.stop.check()?;
            for index in 0..functions.regulators(high).len() {
                let low = functions.regulators(high)[index];
                if implications.above[low.index()].is_none()
                    && let Some(enforcer) = enforcer(rules, functions, high, low)
                {
                    implications.below[high.index()] = Some(Implication { low, enforcer });
                    implications.above[low.index()] = Some(high);
                    break;
                }
            }
        }
        for top in rules
            .variables()
            .filter(|top| implications.above[top.index()].is_none())
            .collect::<Vec<_>>()
        {
            functions.stop.check()?;
            // A chain that has a top is no cycle.
            let mut high = top;
            while let Some(step) = implications.below[high.index()] {
                implications.cut(rules, functions, high, step.low);
                high = step.low;
            }
        }
        Ok(implications)
    }

    /// Removes `high` from the rule of `low`, if that changes no fixed point.
    ///
    /// Where `high` is off, the two rules agree. Where it is on, its own rule holds and so does
    /// `low`; it is enough that both the old and the new rule of `low` then hold.
    fn cut(
        &mut self,
        rules: &Rules,
        functions: &mut Functions,
        high: VarId,
        low: VarId,
    ) -> Option<()> {
        debug_assert_eq!(self.above[low.index()], Some(high));
        let (upper, lower) = (functions.bdd(rules, high)?, functions.bdd(rules, low)?);
        let mut involved = [functions.regulators(high), functions.regulators(low)].concat();
        involved.sort_unstable();
        involved.dedup();
        let manager = &mut functions.manager;
        let (high_on, low_on) = (manager.variable(high), manager.variable(low));
        if !manager.implies(upper, low_on)? {
            return None;
        }
        let care = care(manager, &self.among(&involved, low))?;
        let given = [upper, high_on].into_iter().try_fold(care, |all, f| manager.and(all, f))?;
        let shorter = manager.restrict(lower, !high_on)?;
        if !(manager.implies(given, shorter)? && manager.implies(given, lower)?) {
            return None;
        }
        functions.replace(low, shorter);
        self.below[high.index()] = Some(Implication { low, enforcer: high });
        Some(())
    }

    /// The implications between the sorted `variables` that hold without the rule of `rewritten`.
    pub(super) fn among(&self, variables: &[VarId], rewritten: VarId) -> Vec<(VarId, VarId)> {
        debug_assert!(variables.is_sorted());
        let below = |var: &VarId| {
            let step = (*self.below.get(var.index())?)?;
            (step.enforcer != rewritten).then_some(step.low)
        };
        let nearest = |&high: &VarId| {
            let mut lower =
                std::iter::successors(below(&high), below).take(tuning::MAX_IMPLICATIONS);
            Some((high, lower.find(|low| variables.binary_search(low).is_ok())?))
        };
        variables.iter().filter_map(nearest).collect()
    }

    /// The variable that `high` implies.
    pub(super) fn low(&self, high: VarId) -> Option<VarId> {
        self.below[high.index()].map(|step| step.low)
    }

    /// The variable that implies `low`.
    pub(super) fn high(&self, low: VarId) -> Option<VarId> {
        self.above[low.index()]
    }

    /// `rule`, the rule of `var`, simplified on the assumption that `assumed` hold.
    pub(super) fn narrow(
        &self,
        manager: &mut Manager,
        var: VarId,
        rule: Bdd,
        assumed: &[(VarId, VarId)],
    ) -> Option<Bdd> {
        if assumed.is_empty() {
            return Some(rule);
        }
        let care = care(manager, assumed)?;
        let mut rule = manager.restrict(rule, care)?;
        let enforces = |high: &VarId| self.below[high.index()].filter(|step| step.enforcer == var);
        if let Some(step) = enforces(&var) {
            let low = manager.variable(step.low);
            rule = manager.and(rule, low)?;
        }
        if let Some(high) = self.above[var.index()].filter(|high| enforces(high).is_some()) {
            let high = manager.variable(high);
            rule = manager.or(rule, high)?;
        }
        Some(rule)
    }
}

/// Which of two variables that regulate each other has a rule that enforces `high → low`.
fn enforcer(rules: &Rules, functions: &mut Functions, high: VarId, low: VarId) -> Option<VarId> {
    if high == low || functions.regulators(low).binary_search(&high).is_err() {
        return None;
    }
    // Among hubs, most pairs regulate each other, and their BDDs are not worth building.
    let is_hub = |var| {
        functions.is_read_once(var) && functions.regulators(var).len() > tuning::MAX_IMPLICATIONS
    };
    if is_hub(high) || is_hub(low) {
        return None;
    }
    // A read-once rule enforces an implication only through an operand of its top gate.
    let may_enforce = |var, other| {
        let top = rules.operands(rules.rule(var).node());
        !functions.is_read_once(var) || top.iter().any(|op| op.node() == Rules::expr(other).node())
    };
    if !may_enforce(high, low) && !may_enforce(low, high) {
        return None;
    }
    let (upper, lower) = (functions.bdd(rules, high)?, functions.bdd(rules, low)?);
    let manager = &mut functions.manager;
    let (high_on, low_on) = (manager.variable(high), manager.variable(low));
    if manager.implies(upper, low_on)? {
        return Some(high);
    }
    manager.implies(high_on, lower)?.then_some(low)
}

fn care(manager: &mut Manager, assumed: &[(VarId, VarId)]) -> Option<Bdd> {
    assumed.iter().rev().try_fold(Bdd::TRUE, |all, &(high, low)| {
        let (high, low) = (manager.variable(high), manager.variable(low));
        let step = manager.or(!high, low)?;
        manager.and(all, step)
    })
}
