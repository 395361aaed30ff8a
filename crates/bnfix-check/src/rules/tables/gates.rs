//! A component, with its nodes numbered from 0.

#[derive(Default)]
pub(in crate::rules) struct Gates {
    /// For each node: whether it is an open gate, and where its operands end.
    nodes: Vec<(bool, usize)>,
    /// A node, and the value that the gate needs of it.
    operands: Vec<(u32, bool)>,
}

impl Gates {
    pub(in crate::rules) fn clear(&mut self) {
        self.nodes.clear();
        self.operands.clear();
    }

    /// Adds a gate, or without `operands` a free input.
    pub(in crate::rules) fn push(
        &mut self,
        is_open: bool,
        operands: impl Iterator<Item = (u32, bool)>,
    ) {
        self.operands.extend(operands);
        self.nodes.push((is_open, self.operands.len()));
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn is_open(&self, node: usize) -> bool {
        self.nodes[node].0
    }

    pub(super) fn operands(&self, node: usize) -> &[(u32, bool)] {
        let start = node.checked_sub(1).map_or(0, |before| self.nodes[before].1);
        &self.operands[start..self.nodes[node].1]
    }

    /// A number of nodes whose values decide a solution: the inputs, and one more for each operand
    /// that a depth-first walk meets again while it is on the path. Without those there is no cycle.
    pub(in crate::rules) fn deciding_nodes(&self) -> usize {
        let mut is_deciding: Vec<bool> =
            (0..self.len()).map(|node| self.operands(node).is_empty()).collect();
        // For each node, how many of its operands have been taken, and whether it is on the path.
        let mut walked = vec![(0, false); self.len()];
        let mut path = Vec::new();
        for start in 0..self.len() {
            path.push(start);
            while let Some(&node) = path.last() {
                let next = self.operands(node).get(walked[node].0);
                walked[node] = (walked[node].0 + usize::from(next.is_some()), next.is_some());
                match next.map(|&(operand, _)| operand as usize) {
                    Some(operand) if walked[operand].1 => is_deciding[operand] = true,
                    Some(operand) => path.push(operand),
                    None => drop(path.pop()),
                }
            }
        }
        is_deciding.into_iter().filter(|&decides| decides).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Too few would let a large count wrap around.
    #[test]
    fn each_input_and_each_cycle_decides() {
        let mut gates = Gates::default();
        for operands in [&[][..], &[0, 2], &[1], &[3], &[2, 3]] {
            gates.push(false, operands.iter().map(|&node| (node, true)));
        }
        assert_eq!(gates.deciding_nodes(), 3);
    }
}
