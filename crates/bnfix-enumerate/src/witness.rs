//! Many questions of the form "is there a fixed point with these values?", to one solver.

use bnfix_circuit::{Circuit, Rules, Solver};
use bnfix_network::{Network, State, Stop, Stopped, VarId};

/// A network that is prepared for such questions.
#[derive(Debug)]
pub struct Witnesses {
    circuit: Circuit,
    width: usize,
}

impl Witnesses {
    /// Prepares `network`.
    ///
    /// # Errors
    /// If `stop` is due.
    pub fn new(network: &Network, stop: &Stop) -> Result<Self, Stopped> {
        let circuit = Circuit::new(&Rules::with_same_fixed_points(network, stop)?);
        Ok(Self { circuit, width: network.len() })
    }

    /// A function that gives a fixed point with the values of a cube, if there is one. It learns from
    /// each question, so which point it gives depends on those before.
    pub fn finder(
        &self,
        stop: &Stop,
    ) -> impl FnMut(&[(VarId, bool)]) -> Result<Option<State>, Stopped> {
        let (circuit, mut solver) = (&self.circuit, Solver::new(&self.circuit, &[]));
        move |cube| {
            let assumed: Vec<_> =
                cube.iter().map(|&(var, on)| circuit.literal_for(var, on)).collect();
            let is_possible = solver.solve_under(&assumed, stop)?;
            let value = |index| solver.is_true(circuit.literal(VarId::new(index)));
            Ok(is_possible.then(|| (0..self.width).map(value).collect()))
        }
    }
}
