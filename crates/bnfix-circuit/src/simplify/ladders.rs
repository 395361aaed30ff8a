//! Cutting the feedback between variables that imply one another.
//!
//! Tools that turn levels into Booleans write `low = f | high` and `high = g & low`. Each such
//! pair is a cycle, which keeps an otherwise acyclic network from being stripped. When `g` implies
//! `f`, the first rule can drop `| high`. The implication `high → low` (a *link*) also holds at
//! every fixed point, so other rules need not cover states that break it.
//!
//! Invariant: the rule of a link's *keeper* enforces the link on its own. A rule is only narrowed
//! by links that it does not keep, and goes on enforcing those that it does.

use bnfix_network::{Stopped, VarId};

use super::functions::Functions;
use crate::Rules;
use crate::bdd::{Bdd, Manager};

/// How far to follow links, which may form a cycle.
const MAX_HEIGHT: usize = 32;

#[derive(Clone, Copy)]
struct Link {
    low: VarId,
    keeper: VarId,
}

/// At most one link from each variable, and one to it.
#[derive(Default)]
pub(super) struct Ladders {
    below: Vec<Option<Link>>,
    above: Vec<Option<VarId>>,
}

impl Ladders {
    pub(super) fn find_and_cut(rules: &Rules, functions: &mut Functions) -> Result<Self, Stopped> {
        let mut ladders =
            Self { below: vec![None; rules.width()], above: vec![None; rules.width()] };
        for high in rules.variables() {
            functions.stop.check()?;
            for index in 0..functions.regulators(high).len() {
                let low = functions.regulators(high)[index];
                if ladders.above[low.index()].is_none()
                    && let Some(keeper) = keeper(rules, functions, high, low)
                {
                    ladders.below[high.index()] = Some(Link { low, keeper });
                    ladders.above[low.index()] = Some(high);
                    break;
                }
            }
        }
        for top in
            rules.variables().filter(|top| ladders.above[top.index()].is_none()).collect::<Vec<_>>()
        {
            functions.stop.check()?;
            // A ladder that has a top is no cycle.
            let mut high = top;
            while let Some(link) = ladders.below[high.index()] {
                ladders.cut(rules, functions, high, link.low);
                high = link.low;
            }
        }
        Ok(ladders)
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
        let (upper, lower) = (functions.bdd(rules, high)?, functions.bdd(rules, low)?);
        let mut involved = [functions.regulators(high), functions.regulators(low)].concat();
        involved.sort_unstable();
        involved.dedup();
        let manager = &mut functions.manager;
        let (high_on, low_on) = (manager.variable(high), manager.variable(low));
        manager.implies(upper, low_on)?.then_some(())?;
        let care = care(manager, &self.links_among(&involved, low))?;
        let given = [upper, high_on].into_iter().try_fold(care, |all, f| manager.and(all, f))?;
        let shorter = manager.restrict(lower, !high_on)?;
        (manager.implies(given, shorter)? && manager.implies(given, lower)?).then_some(())?;
        functions.replace(low, shorter);
        self.below[high.index()] = Some(Link { low, keeper: high });
        Some(())
    }

    /// The implications between the sorted `variables` that hold without the rule of `rewritten`.
    pub(super) fn links_among(&self, variables: &[VarId], rewritten: VarId) -> Vec<(VarId, VarId)> {
        let below = |var: &VarId| {
            let link = (*self.below.get(var.index())?)?;
            (link.keeper != rewritten).then_some(link.low)
        };
        let nearest = |&high: &VarId| {
            let mut lower = std::iter::successors(below(&high), below).take(MAX_HEIGHT);
            Some((high, lower.find(|low| variables.binary_search(low).is_ok())?))
        };
        variables.iter().filter_map(nearest).collect()
    }

    /// `rule`, the rule of `var`, simplified on the assumption that `links` hold.
    pub(super) fn narrow(
        &self,
        manager: &mut Manager,
        var: VarId,
        rule: Bdd,
        links: &[(VarId, VarId)],
    ) -> Option<Bdd> {
        if links.is_empty() {
            return Some(rule);
        }
        let care = care(manager, links)?;
        let mut rule = manager.restrict(rule, care)?;
        let keeps = |high: &VarId| self.below[high.index()].filter(|link| link.keeper == var);
        if let Some(link) = keeps(&var) {
            let low = manager.variable(link.low);
            rule = manager.and(rule, low)?;
        }
        if let Some(high) = self.above[var.index()].filter(|high| keeps(high).is_some()) {
            let high = manager.variable(high);
            rule = manager.or(rule, high)?;
        }
        Some(rule)
    }
}

/// Which of two variables that regulate each other has a rule that enforces `high → low`.
fn keeper(rules: &Rules, functions: &mut Functions, high: VarId, low: VarId) -> Option<VarId> {
    if high == low || functions.regulators(low).binary_search(&high).is_err() {
        return None;
    }
    // Among hubs, most pairs regulate each other, and their BDDs are not worth building.
    let is_hub = |var| functions.is_read_once(var) && functions.regulators(var).len() > MAX_HEIGHT;
    if is_hub(high) || is_hub(low) {
        return None;
    }
    // A read-once rule enforces a link only through an operand of its top gate.
    let may_keep = |var, other| {
        let top = rules.operands(rules.rule(var).node());
        !functions.is_read_once(var) || top.iter().any(|op| op.node() == Rules::expr(other).node())
    };
    if !may_keep(high, low) && !may_keep(low, high) {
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

fn care(manager: &mut Manager, links: &[(VarId, VarId)]) -> Option<Bdd> {
    links.iter().rev().try_fold(Bdd::TRUE, |all, &(high, low)| {
        let (high, low) = (manager.variable(high), manager.variable(low));
        let link = manager.or(!high, low)?;
        manager.and(all, link)
    })
}
