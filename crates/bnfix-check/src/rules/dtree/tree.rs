//! The tree that a hint describes, and the nodes that each of its forks cuts.
//!
//! A *pin* is a gate with one of its unassigned nodes. Pins are numbered leaf by leaf.

use std::cmp::Reverse;
use std::ops::Range;

use bnfix_network::NodeId;

use super::state::State;

/// A leaf, or a fork.
pub(super) struct Subtree {
    pub(super) pins: Range<usize>,
    pub(super) sides: Option<[usize; 2]>,
    /// Every node with pins on both sides, and where those start, change sides and end among its own.
    pub(super) cut: Vec<(NodeId, [u32; 3])>,
}

pub(in crate::rules) struct Tree {
    /// The last is the root.
    pub(super) subtrees: Vec<Subtree>,
    pub(super) node_of_pin: Vec<NodeId>,
    pub(super) pins_of_gate: Vec<Range<usize>>,
    /// Rising.
    pub(super) pins_of_node: Vec<Vec<u32>>,
}

impl Tree {
    /// `hint` has gates from left to right, each with the depth of the fork before it. What is no gate
    /// in play at `root`, or comes twice, is passed over. A gate that it lacks joins at the top.
    pub(in crate::rules) fn new(
        root: &State<'_>,
        node_count: usize,
        hint: &[(NodeId, u32)],
    ) -> Self {
        let mut tree = Self {
            subtrees: vec![Subtree { pins: 0..0, sides: None, cut: Vec::new() }],
            node_of_pin: Vec::new(),
            pins_of_gate: vec![0..0; node_count],
            pins_of_node: vec![Vec::new(); node_count],
        };
        // Left sides that wait for their right one, each with the depth of that fork, which rises.
        let mut waiting: Vec<(usize, u32)> = Vec::new();
        let mut gap = 0;
        let all = (0..node_count).map(|index| (NodeId::new(index), 0));
        for (gate, depth) in
            hint.iter().copied().filter(|(gate, _)| gate.index() < node_count).chain(all)
        {
            gap = depth.min(gap);
            let start = tree.node_of_pin.len();
            if tree.pins_of_gate[gate.index()].is_empty() {
                tree.node_of_pin.extend(root.scope(gate));
            }
            let pins = start..tree.node_of_pin.len();
            if pins.is_empty() {
                continue;
            }
            tree.join(&mut waiting, gap);
            waiting.push((tree.subtrees.len() - 1, std::mem::replace(&mut gap, u32::MAX)));
            for pin in pins.clone() {
                tree.pins_of_node[tree.node_of_pin[pin].index()].push(pin as u32);
            }
            tree.pins_of_gate[gate.index()] = pins.clone();
            tree.subtrees.push(Subtree { pins, sides: None, cut: Vec::new() });
        }
        tree.join(&mut waiting, 0);
        tree
    }

    /// Makes the forks of at least `depth` that are waiting. The last subtree is the right side.
    fn join(&mut self, waiting: &mut Vec<(usize, u32)>, depth: u32) {
        while let Some((left, _)) = waiting.pop_if(|&mut (_, own)| own >= depth) {
            let sides = [left, self.subtrees.len() - 1];
            let [left, right] = sides.map(|side| self.subtrees[side].pins.clone());
            let (start, middle, end) = (left.start, right.start, right.end);
            // A shared node is on the smaller side too.
            let smaller = if left.len() < right.len() { left } else { right };
            let with_bounds = |&node: &NodeId| {
                let own = &self.pins_of_node[node.index()];
                let before = |at| own.partition_point(|&pin| (pin as usize) < at) as u32;
                (node, [start, middle, end].map(before))
            };
            let mut cut: Vec<_> = self.node_of_pin[smaller].iter().map(with_bounds).collect();
            cut.retain(|&(_, [start, middle, end])| start < middle && middle < end);
            cut.sort_unstable_by_key(|&(node, [start, _, end])| (Reverse(end - start), node));
            cut.dedup();
            self.subtrees.push(Subtree { pins: start..end, sides: Some(sides), cut });
        }
    }
}
