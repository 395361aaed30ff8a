//! Projected counts, by the checker's own diagrams.
//!
//! - **Claim:** which patterns some variables have over all fixed points, and how many they are.
//! - **Trusts:** the rule `mutants`, for the variables that constrain nothing. The guide only gives an order.
//! - **Sound because** a pattern occurs exactly if, with some values of the hidden variables, it satisfies every
//!   *factor*. Joining factors keeps that, and so does quantifying a hidden variable that only one has.

use std::collections::BTreeSet;

use bnfix_network::{Expr, Network, Node, Stop, VarId};
use bnfix_proof::Stage;
use num_bigint::BigUint;

use super::mutants::downstream_variables;
use crate::kernel::diagram::{Diagrams, Function};
use crate::kernel::{Proved, Subject, cnf};
use crate::{Disagreement, Error, Fault, tuning};

/// The memory that one step of the diagrams can take.
const STEP_BYTES: usize = 64;

/// A function, its number of nodes, and its variables.
type Factor = (Function, usize, Vec<usize>);

/// The projection of a network's fixed points.
pub struct Projected<'a> {
    subject: Subject,
    diagrams: Diagrams<'a>,
    /// The steps that are allowed under each order.
    steps: usize,
    stop: &'a Stop,
    visible: &'a [VarId],
    is_visible: Vec<bool>,
    /// For each variable its level, and for each level from 1 its variable.
    levels: Vec<u32>,
    variables: Vec<usize>,
    factors: Vec<Option<Factor>>,
    /// For each variable, the positions of the factors that have it.
    holders: Vec<BTreeSet<usize>>,
    /// The positions of factors of one variable, which are still to be put into the others.
    units: Vec<usize>,
}

impl<'a> Projected<'a> {
    /// Projects `network` onto `visible`, unless that takes over `max_bytes`.
    pub fn new(
        network: &Network,
        visible: &'a [VarId],
        guide: &[Stage],
        max_bytes: usize,
        stop: &'a Stop,
    ) -> Result<Option<Self>, Error> {
        let (len, steps) = (network.len(), max_bytes / STEP_BYTES);
        let mut is_visible = vec![false; len];
        let is_new = |var: &VarId| {
            is_visible.get_mut(var.index()).is_some_and(|own| !std::mem::replace(own, true))
        };
        let mut named =
            guide.iter().flat_map(|(order, taken)| order.iter().chain(taken.iter().flatten()));
        if !visible.iter().all(is_new) || named.any(|var| var.index() >= len) {
            return Err(Error::Invalid("the variables do not fit the network".to_owned()));
        }
        let mut projected = Self {
            subject: Subject::of(network),
            diagrams: Diagrams::new(steps, stop),
            steps,
            stop,
            visible,
            is_visible,
            levels: (1..=len as u32).collect(),
            variables: (0..len).collect(),
            factors: Vec::new(),
            holders: vec![BTreeSet::new(); len],
            units: Vec::new(),
        };
        let done = projected.run(network, guide);
        stop.check()?;
        Ok(done.map(|()| projected))
    }

    /// The number of patterns, unless the numbers take too much memory.
    pub fn count(&self) -> Result<Option<Proved<BigUint>>, Error> {
        let factors = || self.factors.iter().flatten();
        let free = self.visible.len() - factors().map(|(_, _, own)| own.len()).sum::<usize>();
        let counts = factors().map(|(function, _, own)| {
            self.diagrams.count(*function, own.len(), self.steps * STEP_BYTES)
        });
        let product: Option<BigUint> = counts.product();
        self.stop.check()?;
        Ok(product.map(|product| Proved::new(product << free, self.subject)))
    }

    /// Proves that the fixed points of `claimed`, whose variables stand for the visible ones, are the
    /// patterns. False if that takes too much memory.
    pub fn confirm(mut self, claimed: &Network) -> Result<bool, Error> {
        let mut is_same = || {
            let levels: Vec<u32> =
                self.visible.iter().map(|var| self.levels[var.index()]).collect();
            let sides: Vec<_> =
                cnf::constraints(claimed).map(|one| cnf::sides(claimed, one)).collect();
            let theirs = self.diagrams.equations(claimed, &levels, &sides)?;
            let ours = self.factors.iter().flatten().map(|factor| factor.0).collect();
            Some(self.diagrams.all(theirs)? == self.diagrams.all(ours)?)
        };
        let is_same = if claimed.len() == self.visible.len() { is_same() } else { Some(false) };
        self.stop.check()?;
        match is_same {
            Some(false) => Err(Disagreement::new(
                Fault::Missing,
                "the patterns are not those of the fixed points",
            )
            .into()),
            _ => Ok(is_same.is_some()),
        }
    }

    fn run(&mut self, network: &Network, guide: &[Stage]) -> Option<()> {
        self.reorder(guide.first().map_or(&[], |(order, _)| order))?;
        let is_downstream = downstream_variables(network, self.visible);
        let kept = network.variables().filter(|var| !is_downstream[var.index()]);
        let mut sides: Vec<[Expr; 2]> = kept.map(|var| cnf::sides(network, Some(var))).collect();
        let (mut conditions, mut seen) = (vec![network.filter()], BTreeSet::new());
        while let Some(condition) = conditions.pop() {
            match network.node(condition.node()) {
                _ if !seen.insert(condition) => {}
                Node::And(operands) if !condition.is_negated() => conditions.extend(operands),
                _ => sides.push([Expr::TRUE, condition]),
            }
        }
        let functions = self.diagrams.equations(network, &self.levels, &sides)?;
        functions.into_iter().for_each(|function| self.add(function));
        self.substitute_units()?;

        for (at, (order, taken)) in guide.iter().enumerate() {
            if at > 0 {
                self.reorder(order)?;
            }
            for group in taken {
                self.join(
                    group.iter().flat_map(|var| &self.holders[var.index()]).copied().collect(),
                )?;
            }
        }
        for var in 0..network.len() {
            if !self.is_visible[var] {
                self.join(self.holders[var].clone())?;
            }
        }
        // Only factors that share no variable can be counted apart.
        for var in 0..network.len() {
            if self.holders[var].len() > 1 {
                self.join(self.connected(var))?;
            }
        }
        let is_apart = |(own, &is_visible): (&BTreeSet<_>, _)| own.len() <= usize::from(is_visible);
        assert!(
            self.holders.iter().zip(&self.is_visible).all(is_apart),
            "the factors can be counted"
        );
        Some(())
    }

    /// Gives the variables of `order` the highest levels. The others keep their order below.
    fn reorder(&mut self, order: &[VarId]) -> Option<()> {
        let mut ranks = vec![0; self.levels.len()];
        for (rank, var) in (1..).zip(order.iter().rev()) {
            ranks[var.index()] = rank;
        }
        let old = self.variables.clone();
        self.variables.sort_by_key(|&var| ranks[var]);
        for (level, &var) in (1..).zip(&self.variables) {
            self.levels[var] = level;
        }
        let mut functions: Vec<Function> =
            self.factors.iter().flatten().map(|factor| factor.0).collect();
        let moved = |level: u32| self.levels[old[level as usize - 1]];
        self.diagrams = self.diagrams.copy(&mut functions, moved, self.steps)?;
        for (factor, function) in self.factors.iter_mut().flatten().zip(functions) {
            (factor.0, factor.1) = (function, self.diagrams.measure(function).0);
        }
        Some(())
    }

    /// Makes one factor of those at `positions`, without the hidden variables that no other has.
    fn join(&mut self, positions: BTreeSet<usize>) -> Option<()> {
        self.stop.check().ok()?;
        let mut taken: Vec<Factor> =
            positions.into_iter().filter_map(|at| self.remove(at)).collect();
        let is_local = |&&var: &&usize| !self.is_visible[var] && self.holders[var].is_empty();
        let local = taken.iter().flat_map(|factor| &factor.2).filter(is_local);
        let local: Vec<u32> =
            local.map(|&var| self.levels[var]).collect::<BTreeSet<_>>().into_iter().collect();
        taken.sort_by_key(|factor| factor.1);
        let many = if taken.len() > tuning::MANY_FACTORS { taken.len() - 1 } else { 0 };
        // Those that share their top variable are still joined from the lowest up, in one step each.
        taken[..many].sort_by_key(|factor| factor.2.iter().map(|&var| self.levels[var]).min());
        let mut joined = self.diagrams.all(taken.drain(..many).map(|factor| factor.0).collect())?;
        for (at, factor) in taken.iter().enumerate() {
            let levels = if at + 1 == taken.len() { &local[..] } else { &[] };
            joined = self.diagrams.both_for_some([joined, factor.0], levels)?;
        }
        self.add(joined);
        self.substitute_units()
    }

    /// A unit leaves its variable one value, so the other factors can each take that in.
    fn substitute_units(&mut self) -> Option<()> {
        while let Some(unit) = self.units.pop() {
            let Some((function, _, own)) = self.factors[unit].clone() else { continue };
            for at in self.holders[own[0]].clone() {
                if at != unit || !self.is_visible[own[0]] {
                    let (other, ..) = self.remove(at)?;
                    let rest =
                        self.diagrams.both_for_some([function, other], &[self.levels[own[0]]])?;
                    self.add(rest);
                }
            }
        }
        Some(())
    }

    /// The factors that are linked to `var` through shared variables.
    fn connected(&self, var: usize) -> BTreeSet<usize> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![var]);
        while let Some(var) = pending.pop() {
            for &at in self.holders[var].iter().filter(|&&at| found.insert(at)) {
                pending.extend(self.factors[at].iter().flat_map(|factor| &factor.2));
            }
        }
        found
    }

    fn add(&mut self, function: Function) {
        if function == Function::TRUE {
            return;
        }
        let (size, levels) = self.diagrams.measure(function);
        let own: Vec<usize> =
            levels.iter().map(|&level| self.variables[level as usize - 1]).collect();
        for &var in &own {
            self.holders[var].insert(self.factors.len());
        }
        self.units.extend((own.len() == 1).then_some(self.factors.len()));
        self.factors.push(Some((function, size, own)));
    }

    fn remove(&mut self, at: usize) -> Option<Factor> {
        let factor = self.factors[at].take()?;
        for &var in &factor.2 {
            self.holders[var].remove(&at);
        }
        Some(factor)
    }
}
