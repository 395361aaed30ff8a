//! Settling rules one at a time, which is far cheaper than reasoning about the whole network.
//!
//! Take the constraints that differ in some order. Suppose that the earlier ones, in either
//! version, hold at the fixed points of both, as do those that are written alike. If these
//! facts make the two versions of the next rule equal, the same is true of it. If not, it is left to
//! [`super::implication`], which relies on nothing that is found here.

use bnfix_network::{Cones, Expr, Node, Stop, VarId};

use super::pair::Pair;
use super::prover::Prover;
use crate::Error;
use crate::kernel::Constraint;
use crate::run::both::both;
use crate::tuning;

/// The constraints that differ and are not settled, regulators first.
pub(super) fn unsettled(
    pair: &Pair,
    parallel: bool,
    stop: &Stop,
) -> Result<Vec<Constraint>, Error> {
    let goals = pair.differences_in_order();
    let half = |parity, stop: &Stop| left_open(pair, &goals, parity, stop);
    let (even, odd) = both(parallel, stop, |stop| half(0, stop), |stop| half(1, stop))?;
    Ok(itertools::merge(even, odd).map(|index| goals[index]).collect())
}

/// The positions of this `parity` whose goals do not follow from the earlier ones.
fn left_open(
    pair: &Pair,
    goals: &[Constraint],
    parity: usize,
    stop: &Stop,
) -> Result<Vec<usize>, Error> {
    let graph = &pair.graph;
    let mut is_fact: Vec<bool> = graph.variables().map(|var| !pair.differs(Some(var))).collect();
    let mut settler =
        Settler { pair, prover: Prover::new(pair, stop), cones: Cones::new(graph), stop };
    let mut left = Vec::new();
    for (index, &goal) in goals.iter().enumerate() {
        if index % 2 == parity && !settler.settles(goal, &is_fact)? {
            left.push(index);
        }
        goal.into_iter().for_each(|var| is_fact[var.index()] = true);
    }
    Ok(left)
}

/// Its prover keeps the facts that it was told, so goals must come in order.
struct Settler<'a> {
    pair: &'a Pair,
    prover: Prover<'a>,
    cones: Cones<'a>,
    stop: &'a Stop,
}

impl Settler<'_> {
    /// Whether the rules of the variables that are facts make the two versions of `goal` equal.
    fn settles(&mut self, goal: Constraint, is_fact: &[bool]) -> Result<bool, Error> {
        let Self { pair, prover, cones, stop } = self;
        let versions = [0, 1].map(|which| pair.sides(which, goal)[1]);
        let [old, mut added] = versions.map(|version| cones.variables(version));
        added.retain(|var| is_fact[var.index()] && old.binary_search(var).is_err());

        // A rewriting may read a variable in place of the gate that is its rule.
        let nodes = if added.is_empty() { &[] } else { cones.nodes([versions[0]]) };
        let mut replaced: Vec<_> = added.iter().map(|&var| pair.sides(0, Some(var))).collect();
        replaced
            .retain(|[_, rule]| is_gate(pair, *rule) && nodes.binary_search(&rule.node()).is_ok());
        if prover.sat.variables() > tuning::SOLVER_VARIABLES {
            prover.restart(stop);
        }
        for &sides in &replaced {
            prover.assume(sides);
        }
        // A rewriting also reads through copies and constants.
        let is_copy =
            |&var: &VarId| is_fact[var.index()] && !is_gate(pair, pair.sides(1, Some(var))[1]);
        for var in old.into_iter().filter(is_copy).chain(added) {
            prover.assume(pair.sides(1, Some(var)));
        }
        Ok(!prover.can_differ(versions)?)
    }
}

fn is_gate(pair: &Pair, expr: Expr) -> bool {
    matches!(pair.graph.node(expr.node()), Node::And(_))
}
