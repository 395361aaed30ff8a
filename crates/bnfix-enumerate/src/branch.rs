//! Branching on the first variables of P with propagation, so that the sweep skips the assignments
//! that a few of them already rule out.

use bnfix_circuit::{Assignment, Circuit, Lit, Mark};
use bnfix_network::VarId;

/// The assignments of some variables that propagation does not refute, in rising order. The first
/// variable is the highest bit.
pub(crate) struct Branches<'a> {
    /// Gone once every assignment has been given.
    assignment: Option<Assignment<'a>>,
    /// For each variable, the literal that holds when it is on.
    literals: Vec<Lit>,
    /// The moment before each choice that is open.
    marks: Vec<Mark>,
    /// Those choices, as a number.
    chosen: u128,
    /// Whether the choices are a dead end, or have been given.
    is_spent: bool,
}

impl<'a> Branches<'a> {
    pub(crate) fn new(circuit: &'a Circuit, variables: &[VarId]) -> Self {
        let literals = variables.iter().map(|&var| circuit.literal(var)).collect();
        Self {
            assignment: Assignment::at_root(circuit),
            literals,
            marks: Vec::new(),
            chosen: 0,
            is_spent: false,
        }
    }

    /// The assignments that the next `steps` choices lead to; `None` after the last.
    pub(crate) fn next_batch(&mut self, steps: usize) -> Option<Vec<u128>> {
        let (assignment, mut batch) = (self.assignment.as_mut()?, Vec::new());
        for _ in 0..steps {
            if self.is_spent {
                // Back to the last choice of 0, which becomes 1.
                let ones = self.chosen.trailing_ones() as usize;
                if ones >= self.marks.len() {
                    self.assignment = None;
                    break;
                }
                self.marks.truncate(self.marks.len() - ones);
                self.chosen = self.chosen >> ones | 1;
                let depth = self.marks.len() - 1;
                assignment.undo(self.marks[depth]);
                self.is_spent = assignment.assume(self.literals[depth]).is_err();
            } else if let Some(&on) = self.literals.get(self.marks.len()) {
                self.marks.push(assignment.mark());
                self.chosen <<= 1;
                self.is_spent = assignment.assume(!on).is_err();
            } else {
                batch.push(self.chosen);
                self.is_spent = true;
            }
        }
        Some(batch)
    }
}
