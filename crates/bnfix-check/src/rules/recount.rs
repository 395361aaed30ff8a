//! Counting by one decision diagram. That suits a threshold over hundreds of regulators, whose diagram has
//! one node for each gate.
//!
//! - **Claim:** the number of fixed points.
//! - **Trusts:** nothing.
//! - **Sound because** the diagram is that of "every rule and the filter hold", built from the rules as written.

use bnfix_network::{Expr, Network, Node, NodeId, Stop};
use num_bigint::BigUint;

use crate::kernel::diagram::Diagrams;
use crate::kernel::{Proved, Subject, Total, cnf};
use crate::tuning;
use crate::{Error, Options};

/// The number of fixed points of `network`, if it consists mostly of deeply nested rules, such as
/// thresholds, and a budget of work in proportion to their size is enough.
///
/// It rests on the rules as written and on nothing that an engine found. Whether there is an answer
/// depends on the network alone.
///
/// # Errors
/// If stopped.
pub fn recount(network: &Network, options: &Options) -> Result<Option<BigUint>, Error> {
    let heights = heights(network);
    let tall = heights.iter().filter(|&&height| height >= tuning::TALL_PATH).count();
    if 2 * tall < heights.len() {
        return Ok(None);
    }
    let steps = (tuning::BDD_STEPS_PER_GATE * tall).min(tuning::BDD_STEPS);
    let count = count(network, &levels(network, &heights), steps, &options.stop);
    options.stop.check()?;
    Ok(count)
}

/// [`recount`], as a proof.
pub fn prove(network: &Network, options: &Options) -> Result<Option<Proved<Total>>, Error> {
    Ok(recount(network, options)?.map(|count| Proved::new(Total(count), Subject::of(network))))
}

/// The count of any network whose diagram takes no more than the most steps that [`recount`] allows.
pub(crate) fn by_diagram(network: &Network, stop: &Stop) -> Option<BigUint> {
    count(network, &levels(network, &heights(network)), tuning::BDD_STEPS, stop)
}

fn count(network: &Network, levels: &[u32], steps: usize, stop: &Stop) -> Option<BigUint> {
    let mut diagrams = Diagrams::new(steps, stop);
    let sides: Vec<[Expr; 2]> =
        cnf::constraints(network).map(|one| cnf::sides(network, one)).collect();
    let conditions = diagrams.equations(network, levels, &sides)?;
    let fixed = diagrams.all(conditions)?;
    diagrams.count(fixed, network.len(), tuning::BDD_COUNT_BYTES)
}

/// For each node, the longest path from it down to a variable.
fn heights(network: &Network) -> Vec<u32> {
    let mut heights = vec![0u32; network.node_count()];
    for (id, node) in network.nodes() {
        if let Node::And(operands) = node {
            let tallest = operands.iter().map(|operand| heights[operand.node().index()]).max();
            heights[id.index()] = tallest.unwrap_or(0) + 1;
        }
    }
    heights
}

/// A distinct level, from 1 up, for each variable. Any such order gives the same count. This one
/// walks down the tallest operands first, so that a rule's innermost regulators are lowest.
fn levels(network: &Network, heights: &[u32]) -> Vec<u32> {
    let mut pending: Vec<NodeId> = network.nodes().map(|(id, _)| id).collect();
    pending.sort_by_key(|id| heights[id.index()]);
    let (mut seen, mut levels, mut level) = (vec![false; heights.len()], vec![0; network.len()], 0);
    while let Some(id) = pending.pop() {
        match network.node(id) {
            _ if std::mem::replace(&mut seen[id.index()], true) => {}
            Node::True => {}
            Node::Var(var) => {
                level += 1;
                levels[var.index()] = level;
                pending.push(network.rule(var).node());
            }
            Node::And(operands) => {
                let start = pending.len();
                pending.extend(operands.iter().rev().map(|operand| operand.node()));
                pending[start..].sort_by_key(|id| heights[id.index()]);
            }
        }
    }
    assert_eq!(level as usize, network.len(), "each variable has a level of its own");
    levels
}

#[cfg(test)]
mod tests {
    use bnfix_testkit::{brute_force, random_network, with_random_filter};

    use super::*;

    #[test]
    fn the_count_is_that_of_brute_force_or_none() {
        let mut refused = 0;
        for seed in 0..3000 {
            let plain = random_network(seed, 9);
            let network = if seed % 3 == 0 { with_random_filter(&plain, seed) } else { plain };
            let levels = levels(&network, &heights(&network));
            let within = |steps| count(&network, &levels, steps, &Stop::new());
            let expected = Some(brute_force(&network).len().into());
            assert_eq!(within(usize::MAX), expected, "seed {seed}");
            let hurried = within(40);
            assert!(hurried.is_none() || hurried == expected, "seed {seed}");
            refused += usize::from(hurried.is_none());
        }
        assert!(refused > 100);
    }
}
