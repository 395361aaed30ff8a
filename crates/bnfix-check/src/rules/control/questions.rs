//! Asking varisat for the fixed points under interventions.
//!
//! A variable that can be held at a value has a *waiver*, which lets it take that value against its
//! rule. A question assumes the held values, and refuses some waivers.

use bnfix_network::{Network, State, Stop, VarId};
use varisat::{ExtendFormula, Lit};

use crate::Error;
use crate::kernel::cnf::{self, lit_of};
use crate::kernel::{Encoder, Sat};

pub(super) struct Questions {
    sat: Sat<'static>,
    /// For each variable, its waivers to be off and on.
    waivers: Vec<[Option<Lit>; 2]>,
}

impl Questions {
    pub(super) fn new(
        network: &Network,
        can_hold: impl Fn(VarId, bool) -> bool,
        stop: &Stop,
    ) -> Self {
        let (mut sat, mut encoder) = (Sat::new(stop), Encoder::new(network));
        encoder.declare(&mut sat, network.variables().map(|var| network.expr(var)));
        encoder
            .define(&mut sat, cnf::constraints(network).flat_map(|one| cnf::sides(network, one)));
        sat.add_clause(&[encoder.lit(network.filter())]);
        let mut waivers = Vec::new();
        for var in network.variables() {
            waivers.push([false, true].map(|value| {
                let waiver = can_hold(var, value).then(|| sat.new_lit());
                let follows = [lit_of(var, !value), encoder.lit(network.rule(var)) ^ !value];
                sat.add_clause(&follows.into_iter().chain(waiver).collect::<Vec<_>>());
                waiver
            }));
        }
        Self { sat, waivers }
    }

    /// Whether a state has the `given` values, and obeys each rule but where it could be held. A
    /// variable cannot be held against a value in `kept`.
    pub(super) fn is_possible(
        &mut self,
        given: impl Iterator<Item = (VarId, bool)>,
        kept: impl Iterator<Item = (VarId, bool)>,
    ) -> Result<bool, Error> {
        let refused = kept.filter_map(|(var, on)| self.waivers[var.index()][usize::from(!on)]);
        let assumptions: Vec<Lit> =
            refused.map(|waiver| !waiver).chain(given.map(|(var, on)| lit_of(var, on))).collect();
        self.sat.solve(&assumptions)
    }

    /// That state, after a yes.
    pub(super) fn state(&self) -> State {
        self.sat.state(self.waivers.len())
    }
}
