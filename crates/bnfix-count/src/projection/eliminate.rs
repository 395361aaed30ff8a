//! Eliminating the hidden variables, always the one whose factors are smallest.
//!
//! Invariant: a pattern occurs in a fixed point exactly if some values of the hidden variables that are
//! left satisfy all factors with it.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use bnfix_circuit::Bdd;
use bnfix_network::VarId;

use super::factors::Factors;
use crate::{Error, tuning};

struct Eliminator<'f, 'a> {
    factors: &'f mut Factors<'a>,
    is_visible: &'f [bool],
    /// The hidden variables that are left, by their cost.
    queue: BTreeSet<(usize, VarId)>,
    costs: Vec<usize>,
    /// The variables whose factors have changed since their cost was worked out.
    stale: BTreeSet<VarId>,
    /// Places of factors that have one variable, and so decide it.
    units: Vec<usize>,
    is_refuted: bool,
}

/// Leaves `factors` with visible variables only, each in at most one of them; or with the constant 0.
pub(super) fn all_hidden(factors: &mut Factors<'_>, is_visible: &[bool]) -> Result<(), Error> {
    let (costs, places) = (vec![0; is_visible.len()], 0..factors.all.len());
    let (queue, stale, units) = Default::default();
    let mut state =
        Eliminator { factors, is_visible, queue, costs, stale, units, is_refuted: false };
    places.for_each(|place| state.notice(place));
    let mut visible = (0..is_visible.len()).filter(|&var| is_visible[var]).map(VarId::new);
    while !state.is_refuted {
        if let Some(unit) = state.units.pop() {
            state.substitute(unit)?;
            continue;
        }
        state.factors.tidy()?;
        match visible.find(|&var| state.is_nested(var)).or_else(|| state.cheapest()) {
            Some(var) => state.eliminate(var)?,
            None => return state.join_the_rest(),
        }
    }
    Ok(())
}

impl Eliminator<'_, '_> {
    fn notice(&mut self, place: usize) {
        let support = &self.factors.get(place).support;
        self.is_refuted |= support.is_empty();
        self.units.extend((support.len() == 1).then_some(place));
        self.stale.extend(support.iter().filter(|var| !self.is_visible[var.index()]));
    }

    /// Moves the factors at `places` to the stack, the smallest on top.
    fn take(&mut self, mut places: Vec<usize>) {
        places.sort_by_key(|&place| Reverse(self.factors.get(place).size));
        // Many small ones are joined from the bottom up, in one step each.
        if places.len() > tuning::WIDE_FACTOR {
            places[1..].sort_by_key(|&place| self.factors.span(place));
        }
        for place in places {
            let factor = self.factors.take(place);
            self.stale.extend(factor.support.iter().filter(|var| !self.is_visible[var.index()]));
            self.factors.stack.push(factor.function);
        }
    }

    /// Makes the top of the stack a factor.
    fn put(&mut self) {
        let function = self.factors.stack.pop().expect("there is a result");
        self.factors.push(function).into_iter().for_each(|place| self.notice(place));
    }

    /// Puts the value that a unit gives its variable into each other factor, which keeps them apart.
    fn substitute(&mut self, unit: usize) -> Result<(), Error> {
        let Some(&[var]) = self.factors.all[unit].as_ref().map(|factor| &factor.support[..]) else {
            return Ok(());
        };
        for place in
            self.factors.holders[var.index()].clone().into_iter().filter(|&place| place != unit)
        {
            self.take(vec![place]);
            self.factors.stack.push(self.factors.get(unit).function);
            self.factors.join(&[var])?;
            self.put();
        }
        if !self.is_visible[var.index()] {
            self.factors.take(unit);
        }
        Ok(())
    }

    fn cheapest(&mut self) -> Option<VarId> {
        for var in std::mem::take(&mut self.stale) {
            self.queue.remove(&(self.costs[var.index()], var));
            self.costs[var.index()] = match self.factors.holders[var.index()].len() {
                0 => continue,
                1 => 0,
                _ => self.cost(var),
            };
            self.queue.insert((self.costs[var.index()], var));
        }
        self.queue.pop_first().map(|(_, var)| var)
    }

    /// A guess at the logarithm of the work to eliminate `var`.
    fn cost(&self, var: VarId) -> usize {
        let own = |var: &VarId| match self.is_visible[var.index()] {
            true => tuning::VISIBLE_COST,
            false => tuning::HIDDEN_COST,
        };
        let holders = self.factors.holders[var.index()].iter();
        let nodes: usize = holders.map(|&place| self.factors.get(place).size).sum();
        let variables = match self.wide_holder(var) {
            Some(wide) => tuning::HIDDEN_COST * wide.len(),
            None => self.around(var).iter().map(own).sum(),
        };
        variables + tuning::SIZE_COST * nodes.ilog2() as usize
    }

    /// Whether one of several factors that have `var` has all variables of the others. Joining those
    /// early lets a condition on the visible variables prune every later step.
    fn is_nested(&self, var: VarId) -> bool {
        let holders = &self.factors.holders[var.index()];
        let widest = holders.iter().map(|&place| self.factors.get(place).support.len()).max();
        holders.len() > 1 && widest == Some(self.around(var).len())
    }

    /// The variables of a factor that has `var`, if that is so wide that going over it for each of them would
    /// take quadratic time.
    fn wide_holder(&self, var: VarId) -> Option<&[VarId]> {
        let holders = self.factors.holders[var.index()].iter();
        holders
            .map(|&place| &self.factors.get(place).support[..])
            .find(|support| support.len() > tuning::WIDE_FACTOR)
    }

    /// The variables of the factors that have `var`.
    fn around(&self, var: VarId) -> Vec<VarId> {
        let holders = self.factors.holders[var.index()].iter();
        let mut around: Vec<VarId> =
            holders.flat_map(|&place| &self.factors.get(place).support).copied().collect();
        around.sort_unstable();
        around.dedup();
        around
    }

    /// Joins the factors of `var`, and eliminates every hidden variable that no other factor has. If one of them is
    /// wide, the factors of all its hidden variables are joined.
    fn eliminate(&mut self, var: VarId) -> Result<(), Error> {
        let others = self.wide_holder(var).unwrap_or_default().iter().copied();
        let group: Vec<VarId> = others
            .filter(|&other| other != var && !self.is_visible[other.index()])
            .chain([var])
            .collect();
        let places: BTreeSet<usize> =
            group.iter().flat_map(|var| &self.factors.holders[var.index()]).copied().collect();
        let mut local: BTreeSet<VarId> =
            places.iter().flat_map(|&place| &self.factors.get(place).support).copied().collect();
        self.take(places.into_iter().collect());
        local.retain(|var| {
            !self.is_visible[var.index()] && self.factors.holders[var.index()].is_empty()
        });
        self.join_stack(&Vec::from_iter(local))?;
        self.factors.stages.last_mut().expect("there is an order").1.push(group);
        Ok(())
    }

    /// Makes one factor of all that is on the stack, with `hidden` quantified away.
    fn join_stack(&mut self, hidden: &[VarId]) -> Result<(), Error> {
        self.factors.stack.push(Bdd::TRUE);
        while self.factors.stack.len() > 2 {
            self.factors.join(&[])?;
        }
        self.factors.join(hidden)?;
        self.put();
        Ok(())
    }

    /// Joins the factors that share a variable, directly or through others.
    fn join_the_rest(&mut self) -> Result<(), Error> {
        for start in 0..self.factors.all.len() {
            let (mut group, mut pending) = (BTreeSet::new(), vec![start]);
            while let Some(place) = pending.pop() {
                if let Some(factor) =
                    self.factors.all[place].as_ref().filter(|_| group.insert(place))
                {
                    pending.extend(
                        factor.support.iter().flat_map(|var| &self.factors.holders[var.index()]),
                    );
                }
            }
            if group.len() > 1 {
                self.take(group.into_iter().collect());
                self.join_stack(&[])?;
            }
        }
        Ok(())
    }
}
