//! Why there is no fixed point.
//!
//! - **Claim:** no fixed point has all of some variables on, and with any one of them left out, one has.
//! - **Trusts:** varisat.
//! - **Sound because** those are the very questions that it is asked, unless a tour has shown a fixed point that
//!   lacks only that one.

mod tour;

use bnfix_network::{Network, VarId};
use bnfix_proof::Tour;
use varisat::Lit;

use crate::kernel::{Proved, Sat, Subject, cnf};
use crate::{Disagreement, Error, Fault, Options};

/// Proves the claim for the variables of `conflict`.
pub fn prove(
    network: &Network,
    conflict: &[VarId],
    tours: &[Tour],
    options: &Options,
) -> Result<Proved<()>, Error> {
    if conflict.iter().any(|var| var.index() >= network.len()) {
        return Err(Error::Invalid(
            "the conflict names a variable that the network lacks".to_owned(),
        ));
    }
    let mut sat = Sat::new(&options.stop);
    sat.load(&cnf::fixed_points(network))?;
    let demands: Vec<Lit> = conflict.iter().map(|&var| cnf::lit_of(var, true)).collect();
    if sat.solve(&demands)? {
        return Err(
            Disagreement::new(Fault::Proof, "the parts of a reason can hold together").into()
        );
    }
    let is_shown = tour::needed(network, conflict, tours, &options.stop)?;
    for spare in (0..demands.len()).filter(|&spare| !is_shown[spare]) {
        if !sat.solve(&[&demands[..spare], &demands[spare + 1..]].concat())? {
            return Err(Disagreement::new(Fault::Proof, "a reason has a part to spare").into());
        }
    }
    Ok(Proved::new((), Subject::of(network)))
}

#[cfg(test)]
mod tests {
    use bnfix_network::{NetworkBuilder, State};

    use super::*;

    #[test]
    fn only_a_minimal_conflict_passes() {
        let mut builder = NetworkBuilder::new();
        let [a, b, c] = ["a", "b", "c"].map(|name| builder.add_variable(name).unwrap());
        builder.set_rule(b, !builder.expr(a));
        let network = builder.finish();
        // This tour passes every state, so it must not vouch for more than is true.
        let tours = [(State::zeros(3), vec![a, b, a, c, a, b, a])];
        let passes = |set: &[VarId]| prove(&network, set, &tours, &Options::default()).is_ok();
        assert!(passes(&[a, b]) && !passes(&[a, c]) && !passes(&[a, b, c]) && !passes(&[]));
    }
}
