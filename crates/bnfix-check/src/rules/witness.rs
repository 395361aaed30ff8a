//! Answers to "is there a fixed point with these values?".
//!
//! - **Claim:** the answer is right.
//! - **Trusts:** varisat for a no, and the network's own evaluation for a yes.
//! - **Sound because** a yes comes with that point, and a no is refuted afresh.

use bnfix_network::{Network, StateRef, Stop, VarId};

use crate::kernel::{Sat, cnf};
use crate::{Disagreement, Error, Fault};

/// Checks many such answers about one network.
pub struct WitnessChecker<'a> {
    network: &'a Network,
    stop: &'a Stop,
    /// Made for the first answer that needs it.
    sat: Option<Sat<'static>>,
}

impl<'a> WitnessChecker<'a> {
    /// A checker for `network`.
    pub fn new(network: &'a Network, stop: &'a Stop) -> Self {
        Self { network, stop, sat: None }
    }

    /// Checks that `witness` is a fixed point in `cube`, or without one that there is none.
    pub fn check(
        &mut self,
        cube: &[(VarId, bool)],
        witness: Option<StateRef<'_>>,
    ) -> Result<(), Error> {
        let network = self.network;
        if let Some(state) = witness {
            if network.is_fixed_point(state) && cube.iter().all(|&(var, on)| state.get(var) == on) {
                return Ok(());
            }
            let fault = Disagreement::new(
                Fault::Proof,
                "a witness is not a fixed point with the values asked for",
            );
            return Err(fault.at(network, state).into());
        }
        let sat = match &mut self.sat {
            Some(sat) => sat,
            slot => {
                let mut sat = Sat::new(self.stop);
                sat.load(&cnf::fixed_points(network))?;
                slot.insert(sat)
            }
        };
        let assumed: Vec<_> = cube.iter().map(|&(var, on)| cnf::lit_of(var, on)).collect();
        match sat.solve(&assumed)? {
            true => Err(Disagreement::missing(network, sat.state(network.len()).view()).into()),
            false => Ok(()),
        }
    }
}
