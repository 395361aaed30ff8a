//! In how many fixed points each variable is on, from searches that never strip it.

use std::ops::Range;

use bnfix_network::{Network, NodeId, Stop};
use num_bigint::BigUint;

use super::circuit::Circuit;
use super::conditioning::{Memo, Search, State, Tree};
use super::number::Count;
use super::prover::{Leaves, beside_rewriting};
use super::spread::spread;
use crate::{Error, Options};

/// The number of fixed points of `network`, and for each variable the number in which it is on.
///
/// The `groups` take the variables in order, each with a dtree of `rewritten` as a hint.
///
/// # Errors
/// If the rewriting does not hold, if the groups do not take each variable once, or if stopped.
pub fn check_frequencies(
    network: &Network,
    rewritten: &Network,
    groups: &[(Range<usize>, Leaves)],
    options: &Options,
) -> Result<(BigUint, Vec<BigUint>), Error> {
    let covered = groups
        .iter()
        .try_fold(0, |end, (group, _)| (group.start == end).then_some(group.end.max(end)));
    if groups.is_empty() || covered != Some(rewritten.len()) {
        return Err(Error::bad_proof("the groups do not take each variable once"));
    }
    let circuit = Circuit::new(rewritten);
    let tally = |(group, leaves): &(Range<usize>, Leaves), stop: &Stop| {
        let variables = rewritten.variables().skip(group.start).take(group.len());
        let nodes: Vec<_> = variables.map(|var| rewritten.expr(var).node()).collect();
        let Some(root) = State::new(rewritten, &circuit, nodes.iter().copied()) else {
            return Ok((BigUint::ZERO, vec![BigUint::ZERO; nodes.len()]));
        };
        let (tree, memo) = (Tree::new(&root, circuit.len(), leaves), Memo::new(usize::MAX));
        let mut is_wanted = vec![false; circuit.len()];
        nodes.iter().for_each(|node| is_wanted[node.index()] = true);
        let (total, mut on) = Search::new(root, &tree, &memo, stop).tally(is_wanted)?;
        let take = |node: &NodeId| std::mem::replace(&mut on[node.index()], Count::ZERO).into();
        Ok((total.into(), nodes.iter().map(take).collect()))
    };
    let all = |stop: &Stop| {
        spread(groups.len(), options.thread_count(), || {
            |index: usize| tally(&groups[index], stop).map(Some)
        })
    };
    let tallies = beside_rewriting(network, rewritten, groups[0].1.len(), options, all)?;
    let (totals, on): (Vec<BigUint>, Vec<Vec<BigUint>>) = tallies.into_iter().flatten().unzip();
    Ok((totals.into_iter().next().unwrap_or_default(), on.into_iter().flatten().collect()))
}
