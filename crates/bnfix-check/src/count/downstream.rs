//! The variables on whose rules no count depends.

use bnfix_network::{Network, NodeId, VarId};

use super::circuit::Circuit;

/// For each variable, whether it is no free input and neither a cycle, nor the filter, nor any of `kept`
/// depends on it.
///
/// Such variables are decided one after another by the rest, and constrain nothing. That stays so when
/// any rules become constants, so holding one of them at a level changes the count of no mutant.
pub fn downstream_variables(network: &Network, kept: &[VarId]) -> Vec<bool> {
    let circuit = Circuit::new(network);
    let nodes = || (0..circuit.len()).map(NodeId::new);
    let mut reads: Vec<usize> = nodes().map(|node| circuit.readers(node).count()).collect();
    reads[network.filter().node().index()] += 1;
    kept.iter().for_each(|&var| reads[network.expr(var).node().index()] += 1);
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
