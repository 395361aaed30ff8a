//! The fixed points that agree with as many observed values as any does.
//!
//! Each observed value is a *soft literal*. A set of those that no fixed point meets together, a *core*, costs
//! every fixed point one. Its k literals are then replaced by k − 1, of which a state breaks just one fewer:
//! "this one, or all before it". Once all can be met, the distance is the number of cores.
//!
//! # References
//!
//! - Narodytska and Bacchus, *Maximum satisfiability using core-guided MaxSAT resolution* (2014).

use bnfix_circuit::{Circuit, Rules, Solver};
use bnfix_network::{Expr, Network, NetworkBuilder, State, VarId};

use crate::conflict::shrink_conflict;
use crate::run::{Error, Options};
use crate::tuning;

/// A network, prepared once for any number of samples.
#[derive(Debug)]
pub struct Nearness<'a> {
    network: &'a Network,
    simplified: Network,
}

/// The result of [`Nearness::find`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Closest {
    /// As many as the distance, each by the numbers of its soft literals. The observed values come first, and
    /// each core adds its new ones at the end.
    pub cores: Vec<Vec<usize>>,
    /// One of the nearest fixed points.
    pub point: State,
    /// The network, with a filter that leaves just those.
    pub narrowed: Network,
}

impl<'a> Nearness<'a> {
    /// Prepares `network`.
    ///
    /// # Errors
    /// If the run is stopped.
    pub fn new(network: &'a Network, options: &Options) -> Result<Self, Error> {
        let simplified = Rules::with_same_fixed_points(network, &options.stop)?.to_network();
        Ok(Self { network, simplified })
    }

    /// The fixed points that differ from the fewest of `observed`; `None` if there is no fixed point.
    ///
    /// # Errors
    /// If the run is stopped.
    ///
    /// # Panics
    /// If a variable is not one of the network.
    pub fn find(
        &self,
        observed: &[(VarId, bool)],
        options: &Options,
    ) -> Result<Option<Closest>, Error> {
        let mut cores = Vec::new();
        loop {
            // A solver cannot take new gates, so each round finds all the disjoint cores that it can.
            let (mut builder, softs) = open_softs(&self.simplified, observed, &cores);
            let mut left = Vec::new();
            for &(number, soft) in &softs {
                let var = builder
                    .add_variable(&format!("soft {number}"))
                    .expect("the others are numbers");
                builder.set_rule(var, soft);
                left.push(var);
            }
            let circuit = Circuit::new(&Rules::new(&builder.finish()));
            let (mut solver, known) = (Solver::new(&circuit, &[]), cores.len());
            while let Some(core) =
                shrink_conflict(&circuit, &mut solver, &left, tuning::SMALL_CORE, &options.stop)?
            {
                if core.is_empty() {
                    return Ok(None);
                }
                left.retain(|var| !core.contains(var));
                cores.push(
                    core.iter().map(|var| softs[var.index() - self.network.len()].0).collect(),
                );
            }
            if cores.len() == known {
                let is_on = |var| solver.is_true(circuit.literal(var));
                let point = self.network.variables().map(is_on).collect();
                let (mut builder, softs) = open_softs(self.network, observed, &cores);
                let all = builder.and(&softs.iter().map(|&(_, soft)| soft).collect::<Vec<_>>());
                builder.add_filter(all);
                return Ok(Some(Closest { cores, point, narrowed: builder.finish() }));
            }
        }
    }
}

/// The soft literals that are left after `cores`, each with its number.
fn open_softs(
    network: &Network,
    observed: &[(VarId, bool)],
    cores: &[Vec<usize>],
) -> (NetworkBuilder, Vec<(usize, Expr)>) {
    let mut builder = network.to_builder();
    let mut softs: Vec<Option<Expr>> =
        observed.iter().map(|&(var, on)| Some(network.expr(var).negate_if(!on))).collect();
    for core in cores {
        let mut before = None;
        for &number in core {
            let soft = softs[number].take().expect("a soft literal is in one core");
            softs.extend(before.map(|before| Some(builder.or(&[soft, before]))));
            before = Some(before.map_or(soft, |before| builder.and(&[soft, before])));
        }
    }
    (builder, (0..).zip(softs).filter_map(|(number, soft)| Some((number, soft?))).collect())
}
