//! The paper's random order: the smallest P of n/2 tries.

use std::ops::ControlFlow;

use bnfix_network::{Sign, SignedGraph, Stop};
use bnfix_work::{Budget, GaveUp, in_order, thread_count};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::heuristic::{Feedback, classify, loops, with_loops, without_loops};
use crate::graph::digraph::FORWARD;
use crate::plan::Plan;
use crate::tuning;

/// Ends early at a P of size `lower_bound`. Tries are judged in order and ties go to the earliest,
/// so the winner does not depend on timing.
pub(crate) fn find(
    graph: &SignedGraph,
    lower_bound: usize,
    seed: u64,
    threads: usize,
    stop: &Stop,
) -> Result<Plan, GaveUp> {
    let (rest, tries) = (without_loops(graph), (graph.len() / 2).max(1));
    let enough = lower_bound - loops(graph, Sign::Positive).count();
    // The place of a vertex that is on no cycle makes no difference.
    let on_cycle = |&vertex: &usize| !rest.neighbours(FORWARD, vertex).is_empty();
    let vertices: Vec<usize> = (0..rest.len()).filter(on_cycle).collect();
    let try_order = |number: u128| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(number as u64);
        let mut order = vertices.clone();
        order.shuffle(&mut rng);
        classify(&rest, &order, &mut Budget::unlimited(stop))
    };

    let threads = thread_count(threads).min(1 + tries * rest.size() / tuning::WORK_PER_THREAD);
    let mut best: Option<Feedback> = None;
    let flow = in_order(
        tries as u128,
        threads,
        || try_order,
        |tried| {
            let Ok(feedback) = tried else { return ControlFlow::Break(Err(GaveUp)) };
            let size = feedback.positive.len();
            if best.as_ref().is_none_or(|best| size < best.positive.len()) {
                best = Some(feedback);
            }
            if size == enough { ControlFlow::Break(Ok(())) } else { ControlFlow::Continue(()) }
        },
    );
    flow.break_value().transpose()?;
    Ok(with_loops(graph, best.expect("there is a try")))
}
