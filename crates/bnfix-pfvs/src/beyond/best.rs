//! A small PFVS quickly: reduce, run the paper's algorithm on each component, drop what is spare.

use bnfix_network::{Sign, SignedGraph, VarId};
use bnfix_work::{Budget, GaveUp};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::kernel::Kernel;
use crate::graph::acyclic::split;
use crate::graph::cycles::Cycles;
use crate::graph::digraph::{BACKWARD, Digraph, FORWARD, arcs_within};
use crate::paper::heuristic::{classify, loops, min_order, min_order_plan, without_loops};
use crate::plan::membership;
use crate::tuning;
use crate::{Found, Plan};

/// What is known about τ⁺ of one component.
pub(crate) struct Bounds {
    pub(crate) pfvs: Vec<usize>,
    pub(crate) lower: usize,
}

pub(crate) fn find(
    graph: &SignedGraph,
    seed: u64,
    budget: &mut Budget<'_>,
) -> Result<Found, GaveUp> {
    let baseline = trimmed(graph, &min_order_plan(graph, budget)?, budget)?;
    let kernel = Kernel::new(graph, budget)?;
    let bounds = bound_components(&kernel, seed, budget)?;
    assemble(graph, &kernel, &bounds, baseline, budget)
}

pub(crate) fn bound_components(
    kernel: &Kernel,
    seed: u64,
    budget: &mut Budget<'_>,
) -> Result<Vec<Bounds>, GaveUp> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    kernel.components.iter().map(|component| bound(&component.graph, &mut rng, budget)).collect()
}

/// Joins the components' sets into a plan, unless `baseline` is as small.
pub(crate) fn assemble(
    graph: &SignedGraph,
    kernel: &Kernel,
    bounds: &[Bounds],
    baseline: Plan,
    budget: &mut Budget<'_>,
) -> Result<Found, GaveUp> {
    let mut pfvs = kernel.forced.clone();
    for (component, bounds) in kernel.components.iter().zip(bounds) {
        pfvs.extend(bounds.pfvs.iter().map(|&vertex| component.vertices[vertex]));
    }
    let plan = completed(graph, &pfvs, min_order(graph), budget)?;
    Ok(Found {
        plan: std::cmp::min_by_key(baseline, plan, |plan| (plan.pfvs().len(), plan.fvs().len())),
        lower_bound: kernel.forced.len() + bounds.iter().map(|bounds| bounds.lower).sum::<usize>(),
    })
}

/// `plan` without the vertices that P or F can spare.
pub(crate) fn trimmed(
    graph: &SignedGraph,
    plan: &Plan,
    budget: &mut Budget<'_>,
) -> Result<Plan, GaveUp> {
    let index = |vertex: &VarId| vertex.index();
    let no_loop = |&&vertex: &&VarId| !graph.has_arc(vertex, vertex, Sign::Positive);
    let (rest, chosen) = (without_loops(graph), plan.pfvs().iter().filter(no_loop).map(index));
    let mut pfvs = needed(&mut Cycles::new(&rest), rest.len(), chosen.collect(), budget)?;
    pfvs.extend(loops(graph, Sign::Positive));
    // With the old F last, the new one lies within it.
    let in_f = membership(graph.len(), plan.fvs().iter().map(index));
    let order = plan.order().iter().map(index).filter(|&vertex| !in_f[vertex]);
    completed(graph, &pfvs, order.chain(plan.fvs().iter().map(index)), budget)
}

/// The plan that adds to `pfvs` a minimal set for the other cycles, late in `order` if it can.
fn completed(
    graph: &SignedGraph,
    pfvs: &[usize],
    order: impl IntoIterator<Item = usize>,
    budget: &mut Budget<'_>,
) -> Result<Plan, GaveUp> {
    let taken = membership(graph.len(), loops(graph, Sign::Negative).chain(pfvs.iter().copied()));
    let rest = Digraph::cyclic_part(graph.len(), arcs_within(graph, |vertex| !taken[vertex]));
    let other = loops(graph, Sign::Negative).chain(split(&rest, order, budget)?.closing);
    Ok(Plan::trusted(graph, pfvs.iter().copied(), other))
}

fn bound(graph: &Digraph, rng: &mut ChaCha8Rng, budget: &mut Budget<'_>) -> Result<Bounds, GaveUp> {
    let lower = disjoint_cycles(graph, budget)?;
    let mut order: Vec<usize> = (0..graph.len()).collect();
    order
        .sort_by_key(|&v| graph.neighbours(FORWARD, v).len() * graph.neighbours(BACKWARD, v).len());
    let mut cycles = Cycles::new(graph);
    let first = classify(graph, &order, budget)?.positive;
    let mut pfvs = needed(&mut cycles, graph.len(), first, budget)?;
    budget.attempt(tuning::COMPONENT_WORK, |budget| {
        for _ in 0..tuning::EXCHANGES_PER_VERTEX * graph.len() {
            if pfvs.len() == lower {
                break;
            }
            // A newcomer goes last, so it stays only if it lets at least one member go.
            let newcomer = rng.random_range(0..graph.len());
            if !pfvs.contains(&newcomer) {
                pfvs.shuffle(rng);
                let widened = pfvs.iter().copied().chain([newcomer]).collect();
                let next = needed(&mut cycles, graph.len(), widened, budget)?;
                if next.len() <= pfvs.len() {
                    pfvs = next;
                }
            }
        }
        Ok(())
    })?;
    Ok(Bounds { pfvs, lower })
}

/// Drops in turn each member of `pfvs` that is shown to be on no positive cycle of its own.
pub(crate) fn needed(
    cycles: &mut Cycles<'_>,
    len: usize,
    pfvs: Vec<usize>,
    budget: &mut Budget<'_>,
) -> Result<Vec<usize>, GaveUp> {
    let mut removed = membership(len, pfvs.iter().copied());
    for &vertex in &pfvs {
        removed[vertex] = cycles.try_through(vertex, &removed, budget)? != Some(None);
    }
    Ok(pfvs.into_iter().filter(|&vertex| removed[vertex]).collect())
}

/// A short positive cycle through each vertex where one is easy to find, the shortest first.
pub(crate) fn short_cycles(
    graph: &Digraph,
    budget: &mut Budget<'_>,
) -> Result<Vec<Vec<usize>>, GaveUp> {
    let (mut cycles, nothing) = (Cycles::new(graph), vec![false; graph.len()]);
    let mut found = Vec::new();
    // Where all cycles are long, this would take quadratic time and memory.
    budget.attempt(tuning::COMPONENT_WORK, |budget| {
        (0..graph.len()).try_for_each(|vertex| {
            found.extend(cycles.try_through(vertex, &nothing, budget)?.flatten());
            Ok(())
        })
    })?;
    found.sort_by_key(Vec::len);
    Ok(found)
}

/// The size of a greedy set of disjoint positive cycles, which is a lower bound on τ⁺.
fn disjoint_cycles(graph: &Digraph, budget: &mut Budget<'_>) -> Result<usize, GaveUp> {
    let (mut used, mut count) = (vec![false; graph.len()], 0);
    for cycle in short_cycles(graph, budget)? {
        if cycle.iter().all(|&vertex| !used[vertex]) {
            cycle.iter().for_each(|&vertex| used[vertex] = true);
            count += 1;
        }
    }
    Ok(count)
}

/// A size that no PFVS is below: the forced vertices, and disjoint positive cycles among the rest.
pub(crate) fn lower_bound(graph: &SignedGraph, budget: &mut Budget<'_>) -> Result<usize, GaveUp> {
    let kernel = Kernel::new(graph, budget)?;
    let mut bound = kernel.forced.len();
    for component in &kernel.components {
        bound += disjoint_cycles(&component.graph, budget)?;
    }
    Ok(bound)
}
