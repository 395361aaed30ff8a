//! Handing one component to varisat.
//!
//! The solver sees that component alone. What it refutes then holds wherever the component comes
//! up again, which would not be so if a neighbour without solutions could take part.

use bnfix_network::{Expr, NodeId, Stop};
use rustc_hash::FxHashMap;
use varisat::{ExtendFormula, Lit};

use super::circuit::{Assignment, Circuit};
use crate::Error;
use crate::kernel::cnf;
use crate::kernel::sat::Sat;

pub(crate) struct Refuter {
    sat: Sat<'static>,
    lits: FxHashMap<NodeId, Lit>,
}

impl Refuter {
    /// Encodes what is live among `nodes`, after propagation without a conflict.
    pub(crate) fn new(
        circuit: &Circuit,
        assignment: &Assignment<'_>,
        nodes: &[NodeId],
        stop: &Stop,
    ) -> Self {
        let mut sat = Sat::new(stop);
        let live = || nodes.iter().copied().filter(|&node| assignment.is_live(node));
        let lits = live().map(|node| (node, sat.new_lit())).collect();
        let mut refuter = Self { sat, lits };
        let mut inputs = Vec::new();
        for gate in live().filter(|&node| !circuit.operands(node).is_empty()) {
            inputs.clear();
            inputs.extend(assignment.open_operands(gate).map(|operand| refuter.lit(operand)));
            if assignment.is_assigned(gate) {
                for input in &mut inputs {
                    *input = !*input;
                }
                refuter.sat.add_clause(&inputs);
            } else {
                cnf::conjoin(&mut refuter.sat, refuter.lits[&gate], &inputs);
            }
        }
        refuter
    }

    /// Whether the component has no solution, or none in which the unassigned `case` holds.
    pub(crate) fn refutes(&mut self, case: Option<Expr>) -> Result<bool, Error> {
        let case = case.map(|case| self.lit(case));
        Ok(!self.sat.solve(case.as_slice())?)
    }

    fn lit(&self, expr: Expr) -> Lit {
        self.lits[&expr.node()] ^ expr.is_negated()
    }
}
