//! The distances of many samples, from one search that never strips a variable.
//!
//! - **Claim:** the least distance between the fixed points and some observed values, and how many are at it.
//! - **Trusts:** the rules `equivalence` and `dtree`.
//! - **Sound because** each fixed point follows one path of that search, which sets or frees each variable
//!   exactly once. The least distance is then a shortest path, whatever the values are.

use std::fmt;

use bnfix_network::{Network, NodeId, State, Stop, VarId};
use bnfix_proof::Leaves;
use num_bigint::BigUint;

use super::dtree::Record;
use super::frequencies::search;
use super::pieces::beside_rewriting;
use crate::kernel::{Circuit, Proved, Subject};
use crate::{Error, Options};

/// All fixed points of a network, as the paths of a search.
pub struct Paths {
    /// The number of fixed points.
    pub total: BigUint,
    subject: Subject,
    /// The node of each variable, and the number of all nodes.
    nodes: (Vec<NodeId>, usize),
    record: Option<(Record, u32)>,
}

impl fmt::Debug for Paths {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Paths").field("total", &self.total).finish_non_exhaustive()
    }
}

/// The least distance, the number of fixed points at it, and one of those.
pub type Nearest = (u64, BigUint, State);

impl Paths {
    /// Searches `rewritten` along `leaves`, and proves that it has the fixed points of `network`.
    pub fn new(
        network: &Network,
        rewritten: &Network,
        leaves: &Leaves,
        options: &Options,
    ) -> Result<Self, Error> {
        let nodes: Vec<NodeId> =
            rewritten.variables().map(|var| rewritten.expr(var).node()).collect();
        let circuit = Circuit::new(rewritten);
        let work = |stop: &Stop| search((rewritten, &circuit), &nodes, leaves, stop);
        let (total, record) =
            match beside_rewriting(network, rewritten, leaves.len(), options, work)? {
                Some((total, record, root)) => (total.into(), Some((record, root))),
                None => (BigUint::ZERO, None),
            };
        Ok(Self { total, subject: Subject::of(network), nodes: (nodes, circuit.len()), record })
    }

    /// `None` if there is no fixed point. `observed` names no variable twice.
    pub fn nearest(&self, observed: &[(VarId, bool)]) -> Proved<Option<Nearest>> {
        let ((nodes, len), mut all_off) = (&self.nodes, 0);
        let mut price = vec![0; *len];
        for &(var, on) in observed {
            let own = &mut price[nodes[var.index()].index()];
            assert_eq!(*own, 0, "a variable is observed once");
            *own = if on { -1 } else { 1 };
            all_off += i64::from(on);
        }
        let found = self.record.as_ref().and_then(|(record, root)| record.nearest(*root, &price));
        let nearest = found.map(|(sum, count, mut on)| {
            on.sort_unstable();
            let point = nodes.iter().map(|node| on.binary_search(node).is_ok()).collect();
            (u64::try_from(all_off + sum).expect("no distance is negative"), count.into(), point)
        });
        Proved::new(nearest, self.subject)
    }
}
