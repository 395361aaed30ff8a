//! Splitting what is left of a component into independent parts, by union-find.
//!
//! This pass is most of the counter's time, so it also gathers the weights that branching needs.

use std::ops::Range;

use bnfix_circuit::{Assignment, Circuit};

use crate::tuning;

pub(super) struct Splitter {
    /// A node's parent is never above it, so a set's root is its first node.
    parents: Vec<u32>,
    /// For each root, the size of its set, and then where its next node goes.
    slots: Vec<usize>,
    weights: Vec<i32>,
    /// For a buffer, a gate with one unassigned operand, that operand; otherwise the node itself.
    sources: Vec<u32>,
    /// For each gate, how many of its operands are unassigned.
    unset: Vec<u32>,
    buffers: Vec<u32>,
    live: Vec<u32>,
    roots: Vec<u32>,
    enabled: bool,
}

impl Splitter {
    pub(super) fn new(circuit: &Circuit, enabled: bool) -> Self {
        let len = circuit.node_count();
        Self {
            parents: vec![0; len],
            slots: vec![0; len],
            weights: vec![0; len],
            sources: vec![0; len],
            unset: vec![0; len],
            buffers: Vec::new(),
            live: Vec::new(),
            roots: Vec::new(),
            enabled,
        }
    }

    /// Appends the live nodes among `arena[nodes]` to `arena`, part by part and sorted within each,
    /// and their ranges to `parts`, the smallest last.
    pub(super) fn split(
        &mut self,
        circuit: &Circuit,
        assignment: &Assignment,
        arena: &mut Vec<u32>,
        nodes: Range<usize>,
        parts: &mut Vec<Range<usize>>,
    ) {
        self.live.resize(nodes.len(), 0);
        let mut len = 0;
        for &node in &arena[nodes] {
            self.live[len] = node;
            self.parents[node as usize] = node;
            self.weights[node as usize] = 0;
            len += usize::from(assignment.is_live(node as usize));
        }
        self.live.truncate(len);
        let sets = self.join(circuit, assignment).min(if self.enabled { len } else { 1 });
        self.bypass_buffers();
        let start = arena.len();
        arena.extend_from_slice(&self.live);
        match sets {
            0 => {}
            1 => parts.push(start..arena.len()),
            _ => self.distribute(arena, start, parts),
        }
    }

    /// How much a branch on `node` would decide, in gates that read it. This holds from the split
    /// that made its part until that part is split again.
    #[inline]
    pub(super) fn weight(&self, node: usize) -> f32 {
        self.weights[node] as f32 * (1.0 / tuning::READ_WEIGHT as f32)
    }

    /// The edges less the nodes among `nodes`, each edge counted at its gate. For a whole part, that
    /// is one less than its independent cycles. It holds as long as [`Self::weight`] does.
    #[inline]
    pub(super) fn excess(&self, nodes: &[u32]) -> i64 {
        nodes.iter().map(|&node| i64::from(self.unset[node as usize]) - 1).sum()
    }

    /// Joins each live gate to its unassigned operands, and returns the number of sets.
    fn join(&mut self, circuit: &Circuit, assignment: &Assignment) -> usize {
        let (parents, weights) = (&mut self.parents[..], &mut self.weights[..]);
        let mut sets = self.live.len();
        self.buffers.resize(self.live.len(), 0);
        let mut buffers = 0;
        for &gate in &self.live {
            let mut root = find(parents, gate);
            let (mut unset, mut last) = (0, gate);
            // A read counts for more if the gate passes it on to many readers of its own.
            let read = tuning::READ_WEIGHT
                + tuning::RELAYED_WEIGHT * (assignment.reads(gate as usize).clamp(1, 8) as i32 - 1);
            for operand in circuit.operands(gate as usize) {
                if assignment.is_unset(operand.node()) {
                    (unset, last) = (unset + 1, operand.node() as u32);
                    weights[operand.node()] += read;
                    let other = find(parents, last);
                    sets -= usize::from(other != root);
                    parents[other.max(root) as usize] = other.min(root);
                    root = other.min(root);
                }
            }
            weights[gate as usize] += tuning::READING_WEIGHT * unset;
            self.unset[gate as usize] = unset as u32;
            self.sources[gate as usize] = if unset == 1 { last } else { gate };
            self.buffers[buffers] = gate;
            buffers += usize::from(unset == 1);
        }
        self.buffers.truncate(buffers);
        sets
    }

    /// Credits the reads of each buffer to the node that it copies.
    fn bypass_buffers(&mut self) {
        for &buffer in &self.buffers {
            let mut source = self.sources[buffer as usize] as usize;
            // This ends a cycle of buffers where it started.
            self.sources[buffer as usize] = buffer;
            let mut steps = 0;
            while self.sources[source] as usize != source && steps < tuning::MAX_BUFFER_CHAIN {
                (source, steps) = (self.sources[source] as usize, steps + 1);
            }
            self.sources[buffer as usize] = source as u32;
            // The buffer was itself one read of its source, and earned a weight for that reading.
            // Neither stands for a gate that the branch would decide.
            let moved = std::mem::take(&mut self.weights[buffer as usize])
                - tuning::READ_WEIGHT
                - tuning::READING_WEIGHT;
            self.weights[source] += moved;
        }
    }

    fn distribute(&mut self, arena: &mut [u32], mut start: usize, parts: &mut Vec<Range<usize>>) {
        self.roots.clear();
        for &node in &self.live {
            let root = self.parents[self.parents[node as usize] as usize];
            self.parents[node as usize] = root;
            if root == node {
                self.roots.push(root);
                self.slots[root as usize] = 0;
            }
            self.slots[root as usize] += 1;
        }
        self.roots.sort_by_key(|&root| std::cmp::Reverse(self.slots[root as usize]));
        for &root in &self.roots {
            let size = std::mem::replace(&mut self.slots[root as usize], start);
            parts.push(start..start + size);
            start += size;
        }
        for &node in &self.live {
            let slot = &mut self.slots[self.parents[node as usize] as usize];
            arena[*slot] = node;
            *slot += 1;
        }
    }
}

/// Appends the key of the component with these sorted `nodes`: the gaps between them, each with a
/// bit that tells an open gate from an unassigned one. That determines all that is left of it.
pub(super) fn write_key(nodes: &[u32], assignment: &Assignment, key: &mut Vec<u8>) {
    debug_assert!(nodes.is_sorted(), "one component must have one key");
    let mut previous = 0;
    for &node in nodes {
        let mut code = (node - previous) << 1 | u32::from(assignment.is_unset(node as usize));
        previous = node;
        while code >= 0x80 {
            key.push(code as u8 | 0x80);
            code >>= 7;
        }
        key.push(code as u8);
    }
}

#[inline]
fn find(parents: &mut [u32], mut node: u32) -> u32 {
    loop {
        let parent = parents[node as usize];
        let grandparent = parents[parent as usize];
        if parent == grandparent {
            return parent;
        }
        parents[node as usize] = grandparent;
        node = grandparent;
    }
}
