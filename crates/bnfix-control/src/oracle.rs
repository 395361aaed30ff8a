//! The fixed points under any one intervention, from one solver that keeps what it learns.
//!
//! Each variable has up to two *waivers*, which let it be off, or on, against its rule. A question
//! assumes the held values, and that no other variable has a waiver. The assumptions on which a
//! refutation rests are then a nogood.

use bnfix_circuit::{Circuit, Lit, Solver, Tabled};
use bnfix_network::{Network, NetworkBuilder, State, Stop, Stopped, VarId};
use rustc_hash::FxHashMap;

use crate::problem::{Hold, Nogood, Problem, values};

/// The network with its rules cut loose from their variables.
pub(crate) struct Relaxed {
    circuit: Circuit,
    clauses: Vec<Vec<Lit>>,
    /// Each waiver, with the variable and the value that it allows.
    waivers: Vec<(Lit, VarId, bool)>,
}

impl Relaxed {
    /// `can_hold` tells for each variable whether it can be held off, and on.
    pub(crate) fn new(
        network: &Network,
        can_hold: &[[bool; 2]],
        stop: &Stop,
    ) -> Result<Self, Stopped> {
        let (mut builder, mut names) = (network.to_builder(), 0u64..);
        let mut fresh = |builder: &mut NetworkBuilder| {
            let added = names.find_map(|name| builder.add_variable(&format!("_{name}")).ok());
            added.expect("some name is unused")
        };
        let mut parts = Vec::new();
        for var in network.variables() {
            let rule = fresh(&mut builder);
            builder.set_rule(rule, network.rule(var));
            builder.set_rule(var, network.expr(var));
            let waivers = can_hold[var.index()].map(|can| can.then(|| fresh(&mut builder)));
            parts.push((var, rule, waivers));
        }
        let circuit = Circuit::new(&Tabled::new(&builder.finish(), 0, stop)?.rules);

        let (mut clauses, mut waivers) = (Vec::new(), Vec::new());
        for (var, rule, own) in parts {
            for (value, waiver) in [false, true].into_iter().zip(own) {
                let waiver = waiver.map(|waiver| circuit.literal(waiver));
                let follows = [circuit.literal_for(var, !value), circuit.literal_for(rule, value)];
                clauses.push(follows.into_iter().chain(waiver).collect());
                waivers.extend(waiver.map(|waiver| (waiver, var, value)));
            }
        }
        Ok(Self { circuit, clauses, waivers })
    }
}

pub(crate) struct Oracle<'a> {
    network: &'a Network,
    phenotype: VarId,
    relaxed: &'a Relaxed,
    solver: Solver<'a>,
    /// For the node of each waiver, the value that its refusal keeps.
    kept_by: FxHashMap<usize, (VarId, bool)>,
    assumptions: Vec<Lit>,
    is_held: Vec<bool>,
}

impl<'a> Oracle<'a> {
    pub(crate) fn new(network: &'a Network, problem: &Problem, relaxed: &'a Relaxed) -> Self {
        let kept = |&(waiver, var, value): &(Lit, VarId, bool)| (waiver.node(), (var, !value));
        Self {
            network,
            phenotype: problem.phenotype,
            relaxed,
            solver: Solver::new(&relaxed.circuit, &relaxed.clauses),
            kept_by: relaxed.waivers.iter().map(kept).collect(),
            assumptions: Vec::new(),
            is_held: vec![false; network.len()],
        }
    }

    /// Whether `held` leaves a fixed point in which the phenotype is `wanted`.
    pub(crate) fn exists(
        &mut self,
        held: &[Hold],
        wanted: bool,
        stop: &Stop,
    ) -> Result<bool, Stopped> {
        let circuit = &self.relaxed.circuit;
        self.assumptions.clear();
        self.is_held.fill(false);
        for (var, value) in held.iter().flat_map(|&hold| values(self.network, hold)) {
            self.is_held[var.index()] = true;
            self.assumptions.push(circuit.literal_for(var, value));
        }
        self.assumptions.push(circuit.literal_for(self.phenotype, wanted));
        let refused = self.relaxed.waivers.iter().filter(|(_, var, _)| !self.is_held[var.index()]);
        self.assumptions.extend(refused.map(|&(waiver, ..)| !waiver));
        self.solver.solve_under(&self.assumptions, stop)
    }

    /// The fixed point, after [`Self::exists`] said yes.
    pub(crate) fn point(&self) -> State {
        let circuit = &self.relaxed.circuit;
        self.network.variables().map(|var| self.solver.is_true(circuit.literal(var))).collect()
    }

    /// Why there is none, after it said no for `held`.
    pub(crate) fn dead_end(&self, held: &[Hold]) -> Nogood {
        let (circuit, core) = (&self.relaxed.circuit, self.solver.core());
        let is_used = |&hold: &Hold| {
            values(self.network, hold).any(|(var, on)| core.contains(&circuit.literal_for(var, on)))
        };
        Nogood {
            held: held.iter().copied().filter(is_used).collect(),
            kept: core.iter().filter_map(|lit| self.kept_by.get(&lit.node()).copied()).collect(),
        }
    }
}
