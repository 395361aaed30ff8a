//! The branch and bound alone, with no reduction or heuristic to do its work.

use super::*;
use crate::graph::digraph::{Arc, Signed, arcs_within};
use crate::graphs::random_graph;
use crate::oracle::{AllCycles, meets_all, transversal};

#[test]
fn bounds_hold_wherever_the_search_is_cut() {
    let mut cut_short = 0;
    for seed in 0..400 {
        let graph = random_graph(seed, 6..=13);
        let cycles = AllCycles::of(&graph).positive;
        let cycles = cycles.into_iter().filter(|cycle| cycle.count_ones() > 1).collect();
        let (rest, minimum) =
            (Digraph::new(graph.len(), &arcs_within(&graph, |_| true)), transversal(&cycles));
        for limit in [300, 1000, 3000, usize::MAX] {
            let mut bounds = Bounds { pfvs: (0..graph.len()).collect(), lower: 0 };
            let end =
                to_the_end(|all| all.attempt(limit, |part| minimise(&rest, &mut bounds, part)));
            assert!(meets_all(bounds.pfvs.iter().map(|v| 1 << v).sum(), &cycles), "seed {seed}");
            assert!(bounds.lower <= minimum, "seed {seed}");
            assert!(end.is_none() || bounds.pfvs.len() == bounds.lower, "seed {seed}");
            cut_short += usize::from(end.is_none());
        }
    }
    assert!(cut_short > 100);
}

/// With every arc both ways, a PFVS is a vertex cover. That of a dense graph is far from its
/// linear relaxation, so the search has to branch.
#[test]
fn branching_finds_minimum_vertex_covers() {
    for seed in 0..150 {
        let mut arcs = Vec::new();
        for layer in 0..2 {
            arcs.extend(arcs_within(&random_graph(2 * seed + layer, 16..=16), |_| true));
        }
        let edges = arcs.iter().map(|&(from, to)| 1 << from | 1 << to.vertex()).collect();
        let back = |&(from, to): &Arc| (to.vertex(), Signed::new(from, to.is_negative()));
        arcs.extend(arcs.iter().map(back).collect::<Vec<_>>());
        let mut bounds = Bounds { pfvs: (0..16).collect(), lower: 0 };
        to_the_end(|budget| minimise(&Digraph::new(16, &arcs), &mut bounds, budget));
        assert!(meets_all(bounds.pfvs.iter().map(|v| 1 << v).sum(), &edges), "seed {seed}");
        assert_eq!(bounds.pfvs.len(), transversal(&edges), "seed {seed}");
    }
}
