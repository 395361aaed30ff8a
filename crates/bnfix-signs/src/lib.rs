#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod diagram;
mod effect;
mod rule;
mod shared;
mod table;
mod tuning;
mod witness;

use bnfix_network::{Network, SignedArc, SignedGraph, Stop, Stopped, VarId};
use bnfix_work::{Budget, GaveUp};

use crate::diagram::Order;
use crate::effect::Effect;
use crate::rule::Rule;
use crate::shared::Shared;

/// Settings for [`signed_graph_with`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Ends the work early.
    pub stop: Stop,
    /// The steps allowed for each attempt at one rule.
    pub work_limit: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { stop: Stop::new(), work_limit: 1 << 24 }
    }
}

impl Options {
    /// These options with another stop signal.
    #[must_use]
    pub fn with_stop(self, stop: Stop) -> Self {
        Self { stop, ..self }
    }
}

/// A network's signed graph, and what was noticed on the way.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signs {
    /// The signed interaction graph, with one vertex per variable.
    pub graph: SignedGraph,
    /// Each (regulator, target) where the regulator is in the target's rule but has no effect,
    /// ordered by target and regulator.
    pub idle: Vec<(VarId, VarId)>,
    /// The variables whose rules were too hard. Their regulators have the signs that they are
    /// written with, which may be more than the exact ones.
    pub approximate: Vec<VarId>,
}

/// The signed interaction graph of `network`. Its filter plays no part.
pub fn signed_graph(network: &Network) -> Signs {
    signed_graph_with(network, &Options::default())
        .unwrap_or_else(|Stopped| unreachable!("nothing can request this stop"))
}

/// [`signed_graph`] with settings.
///
/// # Errors
/// If `options.stop` is due first.
pub fn signed_graph_with(network: &Network, options: &Options) -> Result<Signs, Stopped> {
    find(network, options, &mut Budget::unlimited(&options.stop)).map_err(|GaveUp| Stopped)
}

/// [`signed_graph_with`], if all signs are exact and take no more than about `work` steps together. What takes
/// time in proportion to the length of a rule is free.
#[doc(hidden)]
pub fn signed_graph_within(
    network: &Network,
    work: usize,
    options: &Options,
) -> Result<Option<Signs>, Stopped> {
    match find(network, options, &mut Budget::new(work, &options.stop)) {
        Ok(signs) => Ok(Some(signs).filter(|signs| signs.approximate.is_empty())),
        Err(GaveUp) => options.stop.check().map(|()| None),
    }
}

fn find(network: &Network, options: &Options, budget: &mut Budget<'_>) -> Result<Signs, GaveUp> {
    let (mut arcs, mut idle, mut approximate) = (Vec::new(), Vec::new(), Vec::new());
    let (mut rule, mut shared) = (Rule::new(network), Shared::new(network));
    for target in network.variables() {
        rule.load(network.rule(target));
        if target.index() % 256 == 0 || rule.size() > 256 {
            options.stop.check().map_err(|Stopped| GaveUp)?;
        }
        let mut exact = None;
        if !rule.is_read_once() {
            exact = exact_effects(&rule, &mut shared, options, budget)?;
            approximate.extend(exact.is_none().then_some(target));
        }
        let known = idle.len();
        for (index, &source) in rule.regulators().iter().enumerate() {
            let effect = exact.as_ref().map_or(rule.written(index), |exact| exact[index]);
            arcs.extend(effect.signs().map(|sign| SignedArc { source, target, sign }));
            idle.extend((effect == Effect::NONE).then_some((source, target)));
        }
        idle[known..].sort_unstable();
    }
    Ok(Signs { graph: SignedGraph::new(network.len(), arcs), idle, approximate })
}

/// The effect of each regulator, unless the rule is too hard.
fn exact_effects(
    rule: &Rule<'_>,
    shared: &mut Shared<'_>,
    options: &Options,
    budget: &mut Budget<'_>,
) -> Result<Option<Vec<Effect>>, GaveUp> {
    if table::is_cheap(rule) {
        return Ok(Some(table::effects(rule)));
    }
    // No route is best for every rule, so each gets a short try first.
    let one_pass_each = rule.size().saturating_mul(rule.regulators().len());
    let steps = if shared.is_familiar(rule) {
        one_pass_each
    } else if is_verbose(rule) {
        tuning::VERBOSE_STEPS * rule.size()
    } else {
        0
    };
    if steps > 0 {
        let free = tuning::VERBOSE_STEPS * rule.size();
        let steps = steps.min(options.work_limit).min(budget.left().saturating_add(free + 1));
        let effects = shared.effects(rule, steps, &options.stop);
        budget.spend(shared.spent().saturating_sub(free))?;
        if effects.is_some() {
            return Ok(effects);
        }
    }
    let short =
        one_pass_each.saturating_mul(16).max(options.work_limit / 256).min(options.work_limit);
    for left in [short, options.work_limit] {
        for order in [None, Some(Order::Written), Some(Order::Declared)] {
            let effects = budget.attempt(left, |budget| match order {
                None => witness::effects(rule, budget),
                Some(order) => diagram::effects(rule, order, budget),
            })?;
            if effects.is_some() {
                return Ok(effects);
            }
        }
        if left == options.work_limit {
            break;
        }
    }
    Ok(None)
}

/// Exporters write out every path of a small diagram, and the search gets lost among them.
fn is_verbose(rule: &Rule<'_>) -> bool {
    let regulators = rule.regulators().len();
    regulators <= tuning::VERBOSE_REGULATORS && rule.size() >= tuning::VERBOSE_OPERANDS * regulators
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The integration tests compare the truth table with the definition.
    #[test]
    fn all_routes_agree_with_the_truth_table() {
        let stop = &Stop::new();
        let budget = &mut Budget::unlimited(stop);
        let mut compared = 0;
        for seed in 0..4000 {
            let network = bnfix_testkit::random_network(seed, 12);
            let (mut rule, mut shared) = (Rule::new(&network), Shared::new(&network));
            for target in network.variables() {
                rule.load(network.rule(target));
                if !rule.is_read_once() {
                    let expected = Ok(table::effects(&rule));
                    assert_eq!(witness::effects(&rule, budget), expected, "seed {seed}");
                    for order in [Order::Written, Order::Declared] {
                        assert_eq!(diagram::effects(&rule, order, budget), expected, "{seed}");
                    }
                    let found = shared.effects(&rule, usize::MAX, stop);
                    assert_eq!(found, expected.ok(), "seed {seed}");
                    compared += 1;
                }
            }
        }
        assert!(compared > 10_000);
    }
}
