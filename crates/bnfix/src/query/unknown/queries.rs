//! Counts, states and samples over all instances.

use std::ops::ControlFlow;

use bnfix_formats::limits::UNKNOWN_RULE_VARIABLES;
use bnfix_formats::partial::rule_given;
use bnfix_network::{Cones, Expr, Node, State, StateRef, VarId};

use super::formula::formula;
use crate::base::{Error, Failure, Options, Outcome, Unit};
use crate::model::definition::Model;
use crate::model::partial::PartialModel;
use crate::solve::{Count, Patterns};

/// A fixed point, with the instance that has it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pair {
    /// The value of each of [`PartialModel::variables`].
    pub state: State,
    /// The rule, in `.bnet` syntax, of each of [`PartialModel::unknown_rules`].
    pub rules: Vec<String>,
}

impl PartialModel {
    /// Counts one of [`Unit::OF_UNKNOWN`].
    ///
    /// # Errors
    /// If `unit` is another, if stopped or out of memory, or if the checker disagrees.
    pub fn count(&self, unit: Unit, options: &Options) -> Result<Count, Error> {
        let (network, (variables, entries)) = (self.pairs.network(), self.halves());
        let visible = match unit {
            Unit::Pairs => return Ok(self.pairs.count(options)?.of(unit)),
            Unit::States => &variables,
            Unit::Instances => &entries,
            _ => {
                return Err(Error::Request(
                    "count the pairs, the states or the instances".to_owned(),
                ));
            }
        };
        Patterns { network, visible, entries: &entries }.count(unit, options)
    }

    /// A model whose fixed points are the states that are fixed in some instance, to be listed or
    /// counted like any other. Its rules mean nothing. The checker proves it to have just those.
    ///
    /// # Errors
    /// If stopped or out of memory, or if the checker disagrees.
    pub fn states(&self, options: &Options) -> Result<Model, Error> {
        let (visible, entries) = self.halves();
        let patterns =
            Patterns { network: self.pairs.network(), visible: &visible, entries: &entries };
        let mut states = Model::from(patterns.to_network(options)?);
        states.settings.clone_from(&self.pairs.settings);
        Ok(states)
    }

    /// The names of the variables whose rule has something unknown, in order.
    pub fn unknown_rules(&self) -> Vec<&str> {
        self.open_rules().into_iter().map(|var| self.pairs.network().name(var)).collect()
    }

    /// Streams `size` pairs of an instance and one of its fixed points to `sink`, as [`Model::sample`]
    /// does fixed points.
    ///
    /// # Errors
    /// As for [`Model::sample`].
    pub fn sample(
        &self,
        size: u64,
        seed: u64,
        options: &Options,
        mut sink: impl FnMut(&Pair) -> ControlFlow<()>,
    ) -> Result<Outcome, Error> {
        let (open, mut cones) = (self.open_rules(), Cones::new(self.pairs.network()));
        let mut failure = Failure::<Error>::new();
        let outcome = self.pairs.sample(size, seed, options, |points| {
            for point in points.iter() {
                let rules = open.iter().map(|&var| self.rule_in(point, var, &mut cones));
                match rules.collect() {
                    Ok(rules) => {
                        sink(&Pair { state: point.iter().take(self.width).collect(), rules })?
                    }
                    Err(error) => failure.watch(Err::<(), Error>(error))?,
                }
            }
            ControlFlow::Continue(())
        });
        failure.or(outcome)
    }

    /// The model's variables, and the entries of its unknown functions.
    fn halves(&self) -> (Vec<VarId>, Vec<VarId>) {
        self.pairs.network().variables().partition(|var| var.index() < self.width)
    }

    fn open_rules(&self) -> Vec<VarId> {
        let (network, mut cones) = (self.pairs.network(), Cones::new(self.pairs.network()));
        let has_entry = |&var: &VarId| {
            cones.variables(network.rule(var)).iter().any(|read| read.index() >= self.width)
        };
        network.variables().take(self.width).filter(has_entry).collect()
    }

    /// The rule of `var` with the entries that `pair` has.
    fn rule_in(
        &self,
        pair: StateRef<'_>,
        var: VarId,
        cones: &mut Cones<'_>,
    ) -> Result<String, Error> {
        let (network, rule) = (self.pairs.network(), self.pairs.network().rule(var));
        let mut regulators = cones.variables(rule);
        regulators.retain(|read| read.index() < self.width);
        // A rule whose only unknowns are constants can be too wide for a truth table.
        if regulators.len() > UNKNOWN_RULE_VARIABLES {
            let entry = |read: VarId| (read.index() >= self.width).then(|| pair.get(read));
            return Ok(rule_given(network, var, entry)?);
        }
        let nodes = cones.nodes([rule]);
        let value = |values: &[bool], of: Expr| {
            values[nodes.partition_point(|&node| node < of.node())] != of.is_negated()
        };
        let row = |row: usize| {
            let mut values = Vec::with_capacity(nodes.len());
            for &node in nodes {
                values.push(match network.node(node) {
                    Node::True => true,
                    Node::Var(read) => regulators
                        .binary_search(&read)
                        .map_or(pair.get(read), |bit| row >> bit & 1 == 1),
                    Node::And(operands) => operands.iter().all(|&operand| value(&values, operand)),
                });
            }
            value(&values, rule)
        };
        let names: Vec<&str> = regulators.iter().map(|&read| network.name(read)).collect();
        Ok(formula(&(0..1 << names.len()).map(row).collect::<Vec<_>>(), &names))
    }
}
