//! The paper's examples, and its algorithm followed to the letter. Vertices count from 1 there.

use std::collections::BTreeSet;

use bnfix_network::SignedArc;
use bnfix_work::to_the_end;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::graphs::random_graph;
use crate::oracle::{AllCycles, mask, meets_all};

fn figure(len: usize, positive: &[(usize, usize)], negative: &[(usize, usize)]) -> SignedGraph {
    let arcs = [(positive, Sign::Positive), (negative, Sign::Negative)].map(|(pairs, sign)| {
        let vertex = |number: usize| VarId::new(number - 1);
        pairs.iter().map(move |&(s, t)| SignedArc { source: vertex(s), target: vertex(t), sign })
    });
    SignedGraph::new(len, arcs.into_iter().flatten())
}

fn numbers(vertices: &[VarId]) -> Vec<usize> {
    vertices.iter().map(|vertex| vertex.index() + 1).collect()
}

fn run(graph: &SignedGraph, order: &[usize]) -> Plan {
    with_loops(graph, to_the_end(|budget| classify(&without_loops(graph), order, budget)))
}

fn appendix() -> SignedGraph {
    let positive = [(2, 3), (5, 6), (5, 8), (4, 3), (3, 5), (6, 3), (7, 1), (8, 7), (2, 4)];
    figure(8, &positive, &[(3, 1), (8, 4), (1, 7), (7, 8), (4, 2), (1, 6)])
}

#[test]
fn the_appendix_run() {
    let plan = run(&appendix(), &[3, 7, 2, 5, 1, 4, 8, 6].map(|number| number - 1));
    assert_eq!((numbers(plan.pfvs()), numbers(plan.fvs())), (vec![6, 8], vec![1, 4, 6, 8]));
}

#[test]
fn the_appendix_compatible_order() {
    let fvs = [3, 4, 7].map(|number| VarId::new(number - 1));
    let plan = Plan::new(&appendix(), &fvs[..1], &fvs).unwrap();
    assert_eq!(numbers(plan.order()), [3, 1, 2, 5, 6, 8, 4, 7]);
}

#[test]
fn the_min_order_figure() {
    let positive = [(1, 1), (3, 3), (6, 1), (6, 2), (7, 6), (7, 1), (7, 2), (4, 3), (1, 7)];
    let negative = [(2, 2), (4, 4), (1, 4), (3, 4), (3, 6), (5, 1), (2, 7), (1, 6)];
    let order = min_order(&figure(7, &positive, &negative));
    assert_eq!(order, [5, 7, 3, 6, 4, 2, 1].map(|number| number - 1));
}

#[test]
fn the_fvs_is_not_always_minimal() {
    let graph = figure(2, &[(1, 2), (2, 1)], &[(1, 1)]);
    assert_eq!(numbers(run(&graph, &[0, 1]).fvs()), [1, 2]);
    assert!(meets_all(mask(&[VarId::new(0)]), &AllCycles::of(&graph).any));
}

/// The signs of the closed walks that leave `origin`, stay in `r` and come back.
fn circuit_signs(graph: &SignedGraph, origin: VarId, r: &BTreeSet<VarId>) -> Vec<Sign> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![(origin, Sign::Positive)]);
    while let Some((vertex, sign)) = pending.pop() {
        for arc in graph.outgoing(vertex).iter().filter(|arc| arc.target != vertex) {
            if seen.insert((arc.target, sign * arc.sign)) && r.contains(&arc.target) {
                pending.push((arc.target, sign * arc.sign));
            }
        }
    }
    seen.into_iter().filter(|&(vertex, _)| vertex == origin).map(|(_, sign)| sign).collect()
}

fn to_the_letter(graph: &SignedGraph, order: &[VarId]) -> [Vec<VarId>; 2] {
    let mut p: BTreeSet<VarId> = loops(graph, Sign::Positive).map(VarId::new).collect();
    let (mut o, mut r, mut phase) = (BTreeSet::new(), BTreeSet::new(), 1);
    while p.len() + r.len() < graph.len() {
        let mut u: Vec<VarId> = order.to_vec();
        u.retain(|v| !p.contains(v) && !r.contains(v));
        let mut y = BTreeSet::new();
        while !u.is_empty() {
            let first = u.remove(0);
            r.insert(first);
            o.extend((phase > 1 || graph.has_arc(first, first, Sign::Negative)).then_some(first));
            for v in u.clone().into_iter().chain(std::mem::take(&mut y)) {
                let signs = circuit_signs(graph, v, &r);
                if !signs.is_empty() {
                    u.retain(|&other| other != v);
                    if signs.contains(&Sign::Positive) { &mut p } else { &mut y }.insert(v);
                }
            }
        }
        phase += 1;
    }
    [p.iter().copied().collect(), p.union(&o).copied().collect()]
}

#[test]
fn two_passes_equal_the_papers_phases() {
    for seed in 0..2000 {
        let graph = random_graph(seed, 1..=30);
        let mut order: Vec<VarId> = graph.vertices().collect();
        order.shuffle(&mut ChaCha8Rng::seed_from_u64(seed));
        let plan = run(&graph, &order.iter().map(|vertex| vertex.index()).collect::<Vec<_>>());
        assert_eq!(to_the_letter(&graph, &order), [plan.pfvs(), plan.fvs()], "seed {seed}");
    }
}

/// These graphs need several batches, and are too large to follow the phases to the letter.
#[test]
fn batches_equal_plain_searches() {
    for (seed, arcs_per_vertex) in [(0, 2), (1, 3), (2, 8)] {
        let (len, mut rng) = (2000, ChaCha8Rng::seed_from_u64(seed));
        let arcs = (0..len * arcs_per_vertex).map(|_| {
            let [source, target] = [(); 2].map(|()| VarId::new(rng.random_range(0..len)));
            let sign = if rng.random() { Sign::Positive } else { Sign::Negative };
            SignedArc { source, target, sign }
        });
        let graph = SignedGraph::new(len, arcs.filter(|arc| arc.source != arc.target));
        let (mut r, mut f, mut p) = (BTreeSet::new(), Vec::new(), Vec::new());
        for vertex in graph.vertices() {
            match circuit_signs(&graph, vertex, &r).is_empty() {
                true => drop(r.insert(vertex)),
                false => f.push(vertex),
            }
        }
        for &vertex in &f {
            match circuit_signs(&graph, vertex, &r).contains(&Sign::Positive) {
                true => p.push(vertex),
                false => drop(r.insert(vertex)),
            }
        }
        let plan = run(&graph, &(0..len).collect::<Vec<_>>());
        assert_eq!([plan.pfvs(), plan.fvs()], [p, f], "seed {seed}");
    }
}
