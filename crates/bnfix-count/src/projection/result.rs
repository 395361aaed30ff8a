//! The patterns that occur, as BDDs that share no variable.

use std::thread;

use bnfix_circuit::{Bdd, Manager};
use bnfix_network::{Expr, Network, NetworkBuilder, VarId};
use bnfix_proof::Stage;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::factors::{Factor, Factors};
use super::{eliminate, order, rules};
use crate::models::models;
use crate::{Error, Options};

/// Stack for each variable, since operations on BDDs recurse once for each.
const FRAME_BYTES: usize = 512;

/// The patterns that some variables have in the fixed points of a network.
pub struct Projection {
    visible: Vec<VarId>,
    manager: Manager,
    factors: Vec<Factor>,
    stages: Vec<Stage>,
}

impl Projection {
    /// Projects onto the distinct variables `visible`. The `entries` are free inputs that rules look
    /// up as in a table, which only matters for the time.
    pub fn new(
        network: &Network,
        visible: &[VarId],
        entries: &[VarId],
        options: &Options,
    ) -> Result<Self, Error> {
        let project = || {
            let mut is_visible = vec![false; network.len()];
            visible.iter().for_each(|var| is_visible[var.index()] = true);
            let (regulators, conditions) =
                (order::regulators(network, &is_visible), rules::conditions(network));
            let order = order::first_order(network, &regulators, &conditions, entries);
            let mut factors = Factors::new(network.len(), order.clone(), options);
            rules::add(&mut factors, network, &order, &conditions)?;
            eliminate::all_hidden(&mut factors, &is_visible)?;
            let Factors { manager, all, stages, .. } = factors;
            let mut factors: Vec<Factor> = all.into_iter().flatten().collect();
            if let Some(zero) = factors.iter().position(|factor| factor.function == Bdd::FALSE) {
                factors = vec![factors.swap_remove(zero)];
            }
            Ok(Self { visible: visible.to_vec(), manager, factors, stages })
        };
        if network.len() <= Manager::MAX_VARIABLES {
            return project();
        }
        thread::scope(|scope| {
            let deep = thread::Builder::new().stack_size(FRAME_BYTES * network.len());
            let worker = deep.spawn_scoped(scope, project).map_err(|_| Error::Memory)?;
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    /// How the checker can do the same.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// The number of patterns.
    pub fn count(&self, options: &Options) -> Result<BigUint, Error> {
        let (mut count, mut free) = (BigUint::from(1u8), self.visible.len());
        for Factor { function, support, .. } in &self.factors {
            let own = models(&self.manager, *function, support.len(), options);
            options.stop.check()?;
            count *= own.ok_or(Error::Memory)?;
            free -= support.len();
        }
        Ok(count << free)
    }

    /// A network with these patterns as its fixed points: the visible variables of `network` as free
    /// inputs, and a filter.
    pub fn to_network(&self, network: &Network) -> Network {
        let mut builder = NetworkBuilder::new();
        let mut inputs = FxHashMap::default();
        for &var in &self.visible {
            let own = builder.add_variable(network.name(var)).expect("the variables are distinct");
            inputs.insert(var, builder.expr(own));
        }
        let order = &self.stages[self.stages.len() - 1].0;
        let mut exprs = FxHashMap::from_iter([(Bdd::TRUE, Expr::TRUE), (Bdd::FALSE, Expr::FALSE)]);
        for factor in &self.factors {
            for node in self.manager.descendants(factor.function) {
                let level = self.manager.level(node);
                let (on, (low, high)) =
                    (inputs[&order[level as usize]], self.manager.cofactors(node, level));
                let cases = [builder.or(&[on, exprs[&low]]), builder.or(&[!on, exprs[&high]])];
                exprs.insert(node, builder.and(&cases));
            }
            builder.add_filter(exprs[&factor.function]);
        }
        builder.finish()
    }
}
