//! A solver that encodes the expressions of a [`Pair`] as they come up.

use bnfix_network::{Expr, Stop};
use varisat::Lit;

use super::pair::Pair;
use crate::Error;
use crate::kernel::{Encoder, Sat, cnf};

pub(super) struct Prover<'a> {
    pub(super) sat: Sat<'static>,
    encoder: Encoder<'a>,
}

impl<'a> Prover<'a> {
    pub(super) fn new(pair: &'a Pair, stop: &Stop) -> Self {
        Self { sat: Sat::new(stop), encoder: Encoder::new(&pair.graph) }
    }

    /// Knows every constraint of network `given`. Its first variables are the network's.
    pub(super) fn whole(pair: &'a Pair, given: usize, stop: &Stop) -> Self {
        let (mut prover, graph) = (Self::new(pair, stop), &pair.graph);
        prover.encoder.declare(&mut prover.sat, graph.variables().map(|var| graph.expr(var)));
        for constraint in cnf::constraints(graph) {
            prover.assume(pair.sides(given, constraint));
        }
        prover
    }

    /// Forgets everything.
    pub(super) fn restart(&mut self, stop: &Stop) {
        self.sat = Sat::new(stop);
        self.encoder.clear();
    }

    /// Takes two expressions to be equal from now on.
    pub(super) fn assume(&mut self, sides: [Expr; 2]) {
        let literals = self.literals(sides);
        cnf::equate(&mut self.sat, literals);
    }

    pub(super) fn literals(&mut self, sides: [Expr; 2]) -> [Lit; 2] {
        self.encoder.define(&mut self.sat, sides);
        sides.map(|side| self.encoder.lit(side))
    }

    pub(super) fn can_differ(&mut self, sides: [Expr; 2]) -> Result<bool, Error> {
        let [left, right] = self.literals(sides);
        Ok(self.sat.solve(&[left, !right])? || self.sat.solve(&[!left, right])?)
    }
}
