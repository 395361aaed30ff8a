//! Mutants that share a count.
//!
//! - **Claim:** the number of fixed points once some variables are held.
//! - **Trusts:** the rule `equivalence`, and a proved total of the mutant that holds only the *essential* ones.
//! - **Sound because** networks with the same function for each rule have the same mutants. A *downstream*
//!   variable, on which no cycle and no filter depends, is decided by the rest and constrains nothing. That
//!   stays so when any rules become constants, so holding it changes the count of no mutant.

use bnfix_network::{Expr, Network, NodeId, Stop, VarId};
use num_bigint::BigUint;

use super::equivalence::check_same_rules;
use crate::Error;
use crate::kernel::{Circuit, Proved, Subject, Total};

/// Variables, each with the value at which it is held.
pub type Held = Vec<(VarId, bool)>;

/// The mutants of one network.
#[derive(Debug)]
pub struct Mutants {
    spelling: Network,
    is_downstream: Vec<bool>,
}

impl Mutants {
    /// The mutants of `network`. They are made from `respelled`, once that is proved to have its rules.
    pub fn new(network: &Network, respelled: Option<Network>, stop: &Stop) -> Result<Self, Error> {
        respelled.iter().try_for_each(|other| check_same_rules(network, other, stop))?;
        let spelling = respelled.unwrap_or_else(|| network.clone());
        Ok(Self { is_downstream: downstream_variables(&spelling, &[]), spelling })
    }

    /// What matters of `held`.
    pub fn essential(&self, held: &Held) -> Held {
        held.iter().copied().filter(|(var, _)| !self.is_downstream[var.index()]).collect()
    }

    /// The mutant that holds all of `held`.
    pub fn network(&self, held: &Held) -> Network {
        let mut builder = self.spelling.to_builder();
        for &(var, on) in held {
            builder.set_rule(var, Expr::constant(on));
        }
        builder.finish()
    }

    /// The count of the mutant `held`, from the `total` of its essential part.
    pub fn count(&self, held: &Held, total: &Proved<Total>) -> Result<Proved<BigUint>, Error> {
        let counted = total.about(Subject::of(&self.network(&self.essential(held))))?;
        Ok(total.hence(counted.0.clone()))
    }
}

/// For each variable, whether it is no free input and neither a cycle, nor the filter, nor any of `kept`
/// depends on it.
pub(super) fn downstream_variables(network: &Network, kept: &[VarId]) -> Vec<bool> {
    let circuit = Circuit::new(network);
    let nodes = || (0..circuit.len()).map(NodeId::new);
    let mut reads: Vec<usize> = nodes().map(|node| circuit.readers(node).count()).collect();
    reads[network.filter().node().index()] += 1;
    for &var in kept {
        reads[network.expr(var).node().index()] += 1;
    }
    let mut unread: Vec<NodeId> = nodes().filter(|node| reads[node.index()] == 0).collect();
    while let Some(node) = unread.pop() {
        for operand in circuit.operands(node).iter().map(|operand| operand.node()) {
            reads[operand.index()] -= 1;
            unread.extend((reads[operand.index()] == 0).then_some(operand));
        }
    }
    let is_downstream =
        |node: NodeId| reads[node.index()] == 0 && !circuit.operands(node).is_empty();
    network.variables().map(|var| is_downstream(network.expr(var).node())).collect()
}
