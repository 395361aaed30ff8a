//! The nogoods found so far, looked up by the holds that they need. A hold is its position in the
//! problem, and a set of them is a row of bits.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

/// Bytes for a node of the trie, besides its sets.
const NODE_BYTES: usize = 80;

/// A trie over the rising holds that a nogood needs.
pub(crate) struct Nogoods {
    words: usize,
    children: FxHashMap<(u32, u32), u32>,
    /// For each node, one set for each of its nogoods: the holds that escape it.
    escapes: Vec<Vec<u64>>,
    bytes: usize,
}

impl Nogoods {
    pub(crate) fn new(words: usize) -> Self {
        Self { words, children: FxHashMap::default(), escapes: vec![Vec::new()], bytes: 0 }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(crate) fn insert(&mut self, needed: impl IntoIterator<Item = u32>, escapes: &[u64]) {
        let mut node = 0;
        for hold in needed {
            node = *self.children.entry((node, hold)).or_insert_with(|| {
                self.bytes += NODE_BYTES;
                self.escapes.push(Vec::new());
                self.escapes.len() as u32 - 1
            });
        }
        self.bytes += 2 * size_of_val(escapes);
        self.escapes[node as usize].extend_from_slice(escapes);
    }

    /// Visits the escapes of each nogood that rules out the intervention `chosen`, which rises.
    pub(crate) fn against<'a>(
        &'a self,
        chosen: &[u32],
        visit: &mut impl FnMut(&'a [u64]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.below(0, chosen, chosen, visit)
    }

    fn below<'a>(
        &'a self,
        node: u32,
        rest: &[u32],
        chosen: &[u32],
        visit: &mut impl FnMut(&'a [u64]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        for escapes in self.escapes[node as usize].chunks_exact(self.words) {
            if chosen.iter().all(|&hold| escapes[hold as usize / 64] >> (hold % 64) & 1 == 0) {
                visit(escapes)?;
            }
        }
        for (at, &hold) in rest.iter().enumerate() {
            if let Some(&child) = self.children.get(&(node, hold)) {
                self.below(child, &rest[at + 1..], chosen, visit)?;
            }
        }
        ControlFlow::Continue(())
    }
}
