//! Each reduction, one step at a time, against brute force.

use bnfix_network::{SignedArc, VarId};

use super::*;
use crate::graphs::random_graph;
use crate::oracle::{AllCycles, meets_all, transversal};

/// Checks the module's invariant, for every vertex set.
fn assert_equivalent(original: &AllCycles, reducer: &Reducer, seed: u64) {
    let arcs = reducer.arcs().into_iter().map(|(source, target)| SignedArc {
        source: VarId::new(source),
        target: VarId::new(target.vertex()),
        sign: if target.is_negative() { Sign::Negative } else { Sign::Positive },
    });
    let len = reducer.neighbours.len();
    let left = AllCycles::of(&SignedGraph::new(len, arcs)).positive;
    assert_eq!(
        reducer.forced.len() + transversal(&left),
        transversal(&original.positive),
        "{seed}"
    );
    let forced: u32 = reducer.forced.iter().map(|vertex| 1 << vertex).sum();
    for set in (0..1 << len).filter(|&set| meets_all(set, &left)) {
        assert!(meets_all(set | forced, &original.positive), "seed {seed}");
    }
}

#[test]
fn each_reduction_keeps_tau_plus() {
    let mut uses: BTreeMap<&str, usize> = BTreeMap::new();
    for seed in 0..3000 {
        let graph = random_graph(seed, 1..=8);
        let original = AllCycles::of(&graph);
        let mut reducer = Reducer::new(&graph);
        let mut check = |reduction, reducer: &Reducer| {
            assert_equivalent(&original, reducer, seed);
            *uses.entry(reduction).or_default() += 1;
        };
        if reducer.arcs().len() < graph.arcs().len() {
            check("negative loop", &reducer);
        }
        for vertex in 0..graph.len() {
            let arcs = reducer.arcs();
            let cyclic = Digraph::cyclic_part(graph.len(), arcs.clone());
            let on_cycles = (0..graph.len()).map(|v| cyclic.neighbours(FORWARD, v).len()).sum();
            if vertex % 3 == 2 {
                reducer.cut_arcs();
            }
            match reducer.arcs().len() {
                left if left == arcs.len() => {}
                left if left < on_cycles => check("positive pair", &reducer),
                _ => check("between components", &reducer),
            }
            if reducer
                .neighbours
                .iter()
                .enumerate()
                .all(|(v, lists)| !lists[FORWARD].contains_key(&v))
            {
                for target in 0..graph.len() {
                    if reducer.take_if_dominant(vertex, target) {
                        check("dominant vertex", &reducer);
                    } else if reducer.drop_if_detour(vertex, target) {
                        check("detour", &reducer);
                    }
                }
            }
            let [after, before] = reducer.neighbours[vertex].each_ref().map(BTreeMap::len);
            if after + before > 0 && reducer.remove_vertex(vertex) {
                match reducer.forced.last() == Some(&vertex) {
                    true => check("positive loop", &reducer),
                    false if before <= 1 => check("one predecessor", &reducer),
                    false => check("one successor", &reducer),
                }
            }
        }
    }
    assert!(uses.len() == 8 && uses.values().all(|&count| count > 100), "{uses:?}");
}
