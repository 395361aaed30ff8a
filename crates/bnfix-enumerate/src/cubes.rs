//! The fixed points as disjoint rows, in which an input that makes no difference is left open.
//!
//! The search branches on all other variables first, and on an input only while a false gate still
//! waits for one. What is unassigned after that is inputs that nothing constrains. Two rows differ in
//! a branch, so they are disjoint. A solver keeps the search out of branches without a fixed point.

use std::ops::ControlFlow;

use bnfix_circuit::{Assignment, Circuit, Lit, Mark, Solver, Tabled};
use bnfix_network::{Network, Species};

use crate::run::{End, Error, Options};

/// Sends disjoint rows to `sink` that together hold just the fixed points. A row has a level for each
/// species, or `None` for an input that can have any.
///
/// # Errors
/// If the run is stopped.
pub fn cubes(
    network: &Network,
    options: &Options,
    sink: &mut impl FnMut(&[Option<u32>]) -> ControlFlow<()>,
) -> Result<End, Error> {
    let circuit = Circuit::new(&Tabled::new(network, 0, &options.stop)?.rules.narrow());
    let Some(mut assignment) = Assignment::at_root(&circuit) else { return Ok(End::Exhausted) };
    let (mut solver, mut row) = (Solver::new(&circuit, &[]), Vec::new());
    // The choices so far, and before each the moment to return to if its other side is still to come.
    let (mut choices, mut returns) = (Vec::<Lit>::new(), Vec::new());
    let mut cursor = Cursor::default();
    let mut is_alive = solver.solve_under(&[], &options.stop)?;
    loop {
        options.stop.check()?;
        if is_alive && let Some(lit) = cursor.next_choice(network, &circuit, &assignment) {
            // The solver's fixed point has all choices so far, so its side needs no question.
            let lit = if solver.is_true(lit) { lit } else { !lit };
            returns.push(Some((assignment.mark(), cursor)));
            choices.push(lit);
            is_alive = assignment.assume(lit).is_ok();
            continue;
        } else if is_alive {
            let value = |var| assignment.value(circuit.literal(var)).map(u32::from);
            row.clear();
            row.extend(
                network.species().iter().map(|one| one.variables().map(value).sum::<Option<u32>>()),
            );
            if sink(&row).is_break() {
                return Ok(End::Broken);
            }
        }
        let Some(depth) = returns.iter().rposition(Option::is_some) else {
            return Ok(End::Exhausted);
        };
        returns.truncate(depth + 1);
        choices.truncate(depth + 1);
        if let Some((mark, earlier)) = returns[depth].take() {
            assignment.undo(mark);
            cursor = earlier;
        }
        choices[depth] = !choices[depth];
        is_alive = assignment.assume(choices[depth]).is_ok()
            && solver.solve_under(&choices, &options.stop)?;
    }
}

/// How many species, and how many of the assigned literals, need no further choice on this branch.
#[derive(Clone, Copy, Default)]
struct Cursor {
    species: usize,
    assigned: usize,
}

impl Cursor {
    /// A variable that cannot be left open yet.
    fn next_choice(
        &mut self,
        network: &Network,
        circuit: &Circuit,
        assignment: &Assignment<'_>,
    ) -> Option<Lit> {
        let is_unset = |lit: &Lit| assignment.is_unset(lit.node());
        let first_unset =
            |species: &Species| species.variables().map(|var| circuit.literal(var)).find(is_unset);
        while let Some(species) = network.species().get(self.species) {
            if !species.is_input()
                && let Some(lit) = first_unset(species)
            {
                return Some(lit);
            }
            self.species += 1;
        }
        while let Some(&lit) = assignment.assigned_since(Mark::default()).get(self.assigned) {
            // An input has all its levels set, or none.
            if let Some(level) =
                circuit.variable(lit).and_then(|(var, _)| first_unset(network.species_of(var)))
            {
                return Some(level);
            }
            let mut node = lit.node();
            while assignment.is_live(node) {
                let operand = circuit.operands(node).iter().copied().find(is_unset);
                let operand = operand.expect("an undecided gate has an unassigned operand");
                if circuit.variable(operand).is_some() {
                    return Some(operand);
                }
                node = operand.node();
            }
            self.assigned += 1;
        }
        None
    }
}
