//! Frequencies, from searches that never strip the variables in question.
//!
//! - **Claim:** the number of fixed points, and for each variable the number in which it is on.
//! - **Trusts:** the rules `equivalence` and `dtree`.
//! - **Sound because** each fixed point then follows one path of the search, which sets or frees each of
//!   those variables exactly once.

use bnfix_network::{Network, NodeId, Stop};
use bnfix_proof::{Group, Leaves};
use itertools::Itertools;
use num_bigint::BigUint;

use super::dtree::{Memo, Record, Search, State, Tree};
use super::pieces::beside_rewriting;
use crate::kernel::{Circuit, Count, Frequencies, Proved, Subject};
use crate::run::spread::spread;
use crate::{Error, Options};

/// The `groups` take the variables in order, each with a dtree of `rewritten` as a hint.
pub fn prove(
    network: &Network,
    rewritten: &Network,
    groups: &[Group],
    options: &Options,
) -> Result<Proved<Frequencies>, Error> {
    let covered = groups
        .iter()
        .try_fold(0, |end, (group, _)| (group.start == end).then_some(group.end.max(end)));
    if groups.is_empty() || covered != Some(rewritten.len()) {
        return Err(Error::bad_proof("the groups do not take each variable once"));
    }
    let circuit = Circuit::new(rewritten);
    let tally = |(group, leaves): &Group, stop: &Stop| {
        let variables = rewritten.variables().skip(group.start).take(group.len());
        let nodes: Vec<_> = variables.map(|var| rewritten.expr(var).node()).collect();
        let Some((total, record, root)) = search((rewritten, &circuit), &nodes, leaves, stop)?
        else {
            return Ok((BigUint::ZERO, vec![BigUint::ZERO; nodes.len()]));
        };
        let mut on = record.tally(root, stop)?;
        let take = |node: &NodeId| std::mem::replace(&mut on[node.index()], Count::ZERO).into();
        Ok((total.into(), nodes.iter().map(take).collect()))
    };
    let all = |stop: &Stop| {
        spread(groups.len(), options.thread_count(), || |at: usize| tally(&groups[at], stop))
    };
    let tallies = beside_rewriting(network, rewritten, groups[0].1.len(), options, all)?;
    let (totals, on): (Vec<BigUint>, Vec<Vec<BigUint>>) = tallies.into_iter().unzip();
    let total = totals.into_iter().all_equal_value().expect("each group counts all fixed points");
    let on = on.into_iter().flatten().collect();
    Ok(Proved::new(Frequencies { total, on }, Subject::of(network)))
}

/// The total and the record of a search that never strips `nodes`, unless propagation refutes the network.
pub(super) fn search(
    (network, circuit): (&Network, &Circuit),
    nodes: &[NodeId],
    leaves: &Leaves,
    stop: &Stop,
) -> Result<Option<(Count, Record, u32)>, Error> {
    let Some(root) = State::new(network, circuit, nodes.iter().copied()) else { return Ok(None) };
    let (tree, memo) = (Tree::new(&root, circuit.len(), leaves), Memo::new(usize::MAX));
    let mut is_wanted = vec![false; circuit.len()];
    for node in nodes {
        is_wanted[node.index()] = true;
    }
    Search::new(root, &tree, &memo, stop).record(is_wanted).map(Some)
}
