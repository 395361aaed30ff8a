//! A bound on the solutions of a component, without counting them.
//!
//! A solution is decided by its free inputs and by its values on a feedback vertex set. The nodes to
//! which a depth-first walk leads back are such a set.

use bnfix_circuit::{Assignment, Circuit};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    New,
    OnPath,
    /// On the path, and a cycle leads back to it.
    Cut,
    Done,
}

/// Scratch space, in which every node is `Done` between two calls.
#[derive(Default)]
pub(crate) struct Freedom {
    visits: Vec<Visit>,
    path: Vec<(u32, u32)>,
}

impl Freedom {
    /// The live ones among `nodes`, which are whole components, have at most 2^bits solutions.
    pub(crate) fn bits(
        &mut self,
        circuit: &Circuit,
        assignment: &Assignment,
        nodes: &[u32],
    ) -> usize {
        let Self { visits, path } = self;
        visits.resize(circuit.node_count(), Visit::Done);
        for node in nodes.iter().map(|&node| node as usize) {
            if assignment.is_live(node) && assignment.is_unset(node) {
                visits[node] = Visit::New;
            }
        }
        let mut bits = 0;
        for &start in nodes {
            path.extend((visits[start as usize] == Visit::New).then_some((start, 0)));
            while let Some((node, next)) = path.pop() {
                let own = &mut visits[node as usize];
                let Some(operand) = circuit.operands(node as usize).get(next as usize) else {
                    bits += usize::from(next == 0 || *own == Visit::Cut);
                    *own = Visit::Done;
                    continue;
                };
                if next == 0 {
                    *own = Visit::OnPath;
                }
                path.push((node, next + 1));
                match visits[operand.node()] {
                    Visit::New => path.push((operand.node() as u32, 0)),
                    Visit::OnPath => visits[operand.node()] = Visit::Cut,
                    Visit::Cut | Visit::Done => {}
                }
            }
        }
        bits
    }
}
