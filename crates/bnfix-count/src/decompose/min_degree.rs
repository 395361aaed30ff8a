//! Eliminating the nodes of low degree, which are most of a circuit, in near-linear time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::bag::Bag;
use crate::tuning;

/// Eliminates from `graph` while some node has a low degree, and leaves the rest in `nodes`.
pub(super) fn eliminate(graph: &mut [Vec<u32>], nodes: &mut Vec<u32>) -> Vec<Bag> {
    // Eliminated nodes stay in their neighbours' lists until the end: a hub's list is long.
    let mut gone = vec![false; graph.len()];
    let mut degrees: Vec<usize> = graph.iter().map(Vec::len).collect();
    let mut queue: BinaryHeap<_> =
        nodes.iter().map(|&node| Reverse((degrees[node as usize], node))).collect();
    let mut bags = Vec::new();
    while let Some(Reverse((degree @ 0..=tuning::CHEAP_DEGREE, node))) = queue.pop() {
        if gone[node as usize] || degree != degrees[node as usize] {
            continue;
        }
        gone[node as usize] = true;
        let mut neighbours = std::mem::take(&mut graph[node as usize]);
        neighbours.retain(|&other| !gone[other as usize]);
        neighbours.sort_unstable_by_key(|&other| (graph[other as usize].len(), other));
        for (index, &left) in neighbours.iter().enumerate() {
            for &right in &neighbours[index + 1..] {
                if !graph[left as usize].contains(&right) {
                    for (from, to) in [(left, right), (right, left)] {
                        graph[from as usize].push(to);
                        degrees[from as usize] += 1;
                    }
                }
            }
            degrees[left as usize] -= 1;
            queue.push(Reverse((degrees[left as usize], left)));
        }
        bags.push(Bag { node, neighbours });
    }
    nodes.retain(|&node| !gone[node as usize]);
    nodes.iter().for_each(|&node| graph[node as usize].retain(|&other| !gone[other as usize]));
    bags
}
