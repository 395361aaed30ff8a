//! The paper's PFVS algorithm, and its Min-order.
//!
//! The paper retests every waiting vertex each time R grows. A circuit through a vertex never
//! goes away as R grows, so one test when the vertex's turn comes gives the same sets. And every
//! phase after the first moves one vertex to R, so together they are a single second pass.

use std::cmp::Reverse;

use bnfix_network::{Sign, SignedGraph, VarId};
use bnfix_work::{Budget, GaveUp};

use crate::graph::acyclic::{Split, split};
use crate::graph::digraph::{Digraph, arcs_within};
use crate::graph::reach::{self, BATCH};
use crate::graph::walks::Walks;
use crate::plan::{Plan, membership};

/// A graph's feedback vertices, its loops aside.
pub(crate) struct Feedback {
    /// The paper's P.
    pub(crate) positive: Vec<usize>,
    /// The paper's O.
    pub(crate) other: Vec<usize>,
}

/// Runs the PFVS algorithm on the vertices in `order`.
pub(crate) fn classify(
    graph: &Digraph,
    order: &[usize],
    budget: &mut Budget<'_>,
) -> Result<Feedback, GaveUp> {
    let Split { taken, closing: waiting } = split(graph, order.iter().copied(), budget)?;
    let mut outside_r = membership(graph.len(), waiting.iter().copied());
    let mut walks = Walks::new(graph);
    let mut feedback = Feedback { positive: Vec::new(), other: Vec::new() };
    // Once searches prove dear, one pass settles most of the next batch.
    let (mut surely_positive, mut searched) = (Vec::new().into_iter(), 0);
    for (place, &vertex) in waiting.iter().enumerate() {
        if surely_positive.len() == 0 && searched > graph.size() / 2 {
            let batch = &waiting[place..waiting.len().min(place + BATCH)];
            surely_positive = reach::closing_positive(graph, &taken, batch).into_iter();
            searched = 0;
            budget.spend(graph.size())?;
        }
        let mut positive = surely_positive.next() == Some(true);
        if !positive {
            positive = walks.positive(vertex, |pair| !outside_r[pair.vertex()]).is_some();
            searched += walks.work();
            budget.spend(walks.work())?;
        }
        if positive { &mut feedback.positive } else { &mut feedback.other }.push(vertex);
        outside_r[vertex] = positive;
    }
    Ok(feedback)
}

/// The vertices that have a loop of this sign.
pub(crate) fn loops(graph: &SignedGraph, sign: Sign) -> impl Iterator<Item = usize> {
    let arcs = graph.arcs().iter().filter(move |arc| arc.source == arc.target && arc.sign == sign);
    arcs.map(|arc| arc.source.index())
}

/// What is left to decide once the vertices with a positive loop are in P.
pub(crate) fn without_loops(graph: &SignedGraph) -> Digraph {
    let in_p = membership(graph.len(), loops(graph, Sign::Positive));
    Digraph::cyclic_part(graph.len(), arcs_within(graph, |vertex| !in_p[vertex]))
}

/// The plan for `graph`, given the feedback vertices of [`without_loops`].
pub(crate) fn with_loops(graph: &SignedGraph, feedback: Feedback) -> Plan {
    let pfvs = loops(graph, Sign::Positive).chain(feedback.positive);
    Plan::trusted(graph, pfvs, loops(graph, Sign::Negative).chain(feedback.other))
}

/// The vertices by rising degree, then rising in-degree, then falling index.
pub(crate) fn min_order(graph: &SignedGraph) -> Vec<usize> {
    let key = |vertex: VarId| {
        // The paper's degrees count neighbours, so an arc with both signs counts once.
        let inward = graph.incoming(vertex).chunk_by(|a, b| a.source == b.source).count() as u32;
        let outward = graph.outgoing(vertex).chunk_by(|a, b| a.target == b.target).count() as u32;
        (inward + outward, inward, Reverse(vertex))
    };
    let mut keys: Vec<_> = graph.vertices().map(key).collect();
    keys.sort_unstable();
    keys.into_iter().map(|(_, _, Reverse(vertex))| vertex.index()).collect()
}

/// The plan that the PFVS algorithm gives in Min-order.
pub(crate) fn min_order_plan(graph: &SignedGraph, budget: &mut Budget<'_>) -> Result<Plan, GaveUp> {
    Ok(with_loops(graph, classify(&without_loops(graph), &min_order(graph), budget)?))
}

#[cfg(test)]
mod tests;
