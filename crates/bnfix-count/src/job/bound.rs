//! An upper bound on the fixed points of pieces that were not counted.

use bnfix_circuit::Assignment;
use num_bigint::BigUint;

use super::definition::Job;
use super::piece::Piece;
use crate::freedom::Freedom;

impl Job {
    /// A number that the fixed points of `pieces` do not exceed.
    pub fn upper_bound(&self, pieces: &[Piece]) -> BigUint {
        let circuit = self.circuit();
        let Some(mut assignment) = Assignment::at_root(circuit) else { return BigUint::ZERO };
        let (root, mut freedom, mut sum) = (assignment.mark(), Freedom::default(), BigUint::ZERO);
        let all: Vec<u32> = (0..circuit.node_count() as u32).collect();
        for piece in pieces {
            if assignment.enter(&piece.cube) {
                let bits =
                    assignment.freed_since(root).count() + freedom.bits(circuit, &assignment, &all);
                sum += BigUint::from(1u8) << bits;
            }
            assignment.undo(root);
        }
        sum
    }
}
