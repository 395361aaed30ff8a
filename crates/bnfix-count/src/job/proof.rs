//! What a job hands to the checker, in the nodes of its rewritten network.

use std::sync::{MutexGuard, PoisonError};

use bnfix_circuit::Circuit;
use bnfix_network::{Expr, Network};
use bnfix_proof::{Guide, Leaves};

use super::definition::{Job, Strategy};
use super::piece::{Finished, Piece};
use crate::Options;
use crate::conditioning::Dtree;
use crate::trace::Trace;

impl Job {
    /// The network that is searched. It has the variables and the fixed points of the original.
    pub fn rewritten(&self) -> Network {
        self.problem.rules.to_network()
    }

    /// What `piece` assumes, in the order of its decisions.
    pub fn cube(&self, piece: &Piece) -> Vec<Expr> {
        piece.cube.iter().map(|&lit| self.circuit().expr(lit)).collect()
    }

    /// The guide to `pieces`. `None` if the job is not traced, or the trace outgrew its memory.
    pub fn guide(&self, pieces: &[Finished]) -> Option<Guide> {
        if let Strategy::Dtree(tree) = &self.strategy {
            return Some(Guide::Dtree(leaves(self.circuit(), tree)));
        }
        let roots: Vec<u32> = pieces.iter().map(|piece| piece.root).collect();
        self.trace()?.steps(&roots).map(Guide::Steps)
    }

    /// Whether the finished pieces should be checked soon, and the trace then forgotten.
    pub fn is_trace_long(&self) -> bool {
        self.trace().is_some_and(|trace| trace.is_half_full())
    }

    /// Whether the trace has outgrown its memory, so that there is no guide.
    pub fn is_trace_torn(&self) -> bool {
        self.trace().is_some_and(|trace| trace.is_torn)
    }

    fn trace(&self) -> Option<MutexGuard<'_, Trace>> {
        Some(self.trace.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Empties the trace, and the cache that points into it.
    pub fn forget(&mut self, options: &Options) {
        (self.cache, self.trace) = Self::memory(self.trace.is_some(), options);
    }
}

/// The leaves of `tree`. A variable that is one node with its rule becomes a leaf beside that gate.
pub(crate) fn leaves(circuit: &Circuit, tree: &Dtree) -> Leaves {
    let deepest = tree.leaves.iter().map(|&(_, depth)| depth + 1).max().unwrap_or(0);
    let both = |&(gate, depth): &(usize, u32)| {
        let origin = circuit.origin(gate);
        let variable = circuit.variable_origin(gate).filter(|&node| node != origin);
        [(origin, depth)].into_iter().chain(variable.map(|node| (node, deepest)))
    };
    tree.leaves.iter().flat_map(both).collect()
}
