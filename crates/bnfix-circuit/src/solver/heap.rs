//! The branching order: preferred nodes first, then by activity in recent conflicts (VSIDS).

use crate::tuning;

const ABSENT: u32 = u32::MAX;

/// A binary max-heap of nodes that knows where each one is.
#[derive(Clone, Debug)]
pub(super) struct Order {
    keys: Vec<(bool, f64)>,
    heap: Vec<u32>,
    positions: Vec<u32>,
    increment: f64,
}

impl Order {
    /// An empty heap for nodes with these initial activities, all below 1.
    pub(super) fn new(activities: impl Iterator<Item = f64>) -> Self {
        let keys: Vec<_> = activities.map(|activity| (false, activity)).collect();
        Self { positions: vec![ABSENT; keys.len()], keys, heap: Vec::new(), increment: 1.0 }
    }

    pub(super) fn prefer(&mut self, node: usize) {
        self.keys[node].0 = true;
        self.raise(node);
    }

    /// Puts `nodes` in the order in which they would be branched on.
    pub(super) fn sort(&self, nodes: &mut [usize]) {
        nodes.sort_by(|&left, &right| {
            self.keys[right].partial_cmp(&self.keys[left]).expect("no NaN")
        });
    }

    pub(super) fn bump(&mut self, node: usize) {
        self.keys[node].1 += self.increment;
        self.raise(node);
    }

    pub(super) fn decay(&mut self) {
        self.increment /= tuning::ACTIVITY_DECAY;
        if self.increment > 1e100 {
            self.keys.iter_mut().for_each(|key| key.1 *= 1e-100);
            self.increment *= 1e-100;
        }
    }

    #[inline]
    pub(super) fn insert(&mut self, node: usize) {
        if self.positions[node] == ABSENT {
            self.positions[node] = self.heap.len() as u32;
            self.heap.push(node as u32);
            self.raise(node);
        }
    }

    pub(super) fn pop(&mut self) -> Option<usize> {
        let last = self.heap.pop()?;
        let top = self.heap.first().copied().unwrap_or(last);
        if top != last {
            let mut hole = 0;
            loop {
                let mut child = 2 * hole + 1;
                if child + 1 < self.heap.len()
                    && self.before(self.heap[child + 1], self.heap[child])
                {
                    child += 1;
                }
                if child >= self.heap.len() || !self.before(self.heap[child], last) {
                    break;
                }
                self.place(self.heap[child], hole);
                hole = child;
            }
            self.place(last, hole);
        }
        self.positions[top as usize] = ABSENT;
        Some(top as usize)
    }

    fn raise(&mut self, node: usize) {
        if self.positions[node] == ABSENT {
            return;
        }
        let mut hole = self.positions[node] as usize;
        while hole > 0 && self.before(node as u32, self.heap[(hole - 1) / 2]) {
            self.place(self.heap[(hole - 1) / 2], hole);
            hole = (hole - 1) / 2;
        }
        self.place(node as u32, hole);
    }

    #[inline]
    fn before(&self, left: u32, right: u32) -> bool {
        self.keys[left as usize] > self.keys[right as usize]
    }

    #[inline]
    fn place(&mut self, node: u32, position: usize) {
        self.heap[position] = node;
        self.positions[node as usize] = position as u32;
    }
}
