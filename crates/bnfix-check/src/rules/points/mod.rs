//! Validating points.
//!
//! - **Claim:** each of some states, or every state of a row with wildcards, is a fixed point.
//! - **Trusts:** varisat, when it finds a model or none, and on which assumptions the latter rests.
//! - **Sound because** the rules are dealt into groups, and each group's solver finds none of its rules
//!   that the state breaks. A group remembers what it has passed by the values that it reads, which pose the
//!   same question again. In a list, `first` validates the first point whole, and a rule needs no group for as
//!   long as each later point agrees with that one on all that the rule reads. For a long list, `cover` makes each answer serve many patterns.

mod cover;
mod first;
mod group;

use std::sync::Arc;

use bnfix_network::{Cones, Network, Node, State, StateRef, States, Stop};
use itertools::Itertools;
use rustc_hash::FxHashSet;
use varisat::ExtendFormula;

use crate::kernel::lanes::{self, LANES, Lanes, ones};
use crate::kernel::{Constraint, Encoder, cnf};
use crate::run::pool::Pool;
use crate::{Disagreement, Error, Options, tuning};
use cover::{Block, Cover};
use group::{Group, contradiction};

/// States are taken in runs with one bit of a word for each.
const RUN: usize = u64::BITS as usize;

/// Validators that share the constraints of `network` among threads.
pub(super) fn pool(network: &Arc<Network>, options: &Options) -> Pool {
    let shares = options.thread_count().min(1 + network.node_count() / tuning::NODES_PER_THREAD);
    let (network, stop) = (network.clone(), options.stop.clone());
    Pool::new(shares, move |index| {
        let (network, mut validator) =
            (network.clone(), Validator::new(&network, (index, shares), &stop));
        Box::new(move |states| validator.all_pass(&network, states))
    })
}

/// The first of `states` that is not fixed, given that there is one.
pub(super) fn first_fault(network: &Network, states: &States, stop: &Stop) -> Error {
    let mut validator = Validator::whole(network, stop);
    let mut faults = states.iter().map(|state| validator.find_fault(network, state, None));
    let found = faults.find_map(Result::transpose);
    found.map_or_else(contradiction, |found| found.map_or_else(|error| error, Error::from))
}

/// Invariant: each constraint is idle, or has been dealt into a group of just one share.
pub(super) struct Validator {
    /// Which share this is, and of how many.
    share: (usize, usize),
    /// The constraints on whose variables all points so far agree with the first.
    idle: Vec<Constraint>,
    /// The first point, once it has passed, and the variables in which any other has differed from it.
    first: Option<(State, Vec<u64>)>,
    wakings: usize,
    groups: Vec<Group>,
    key: Vec<u64>,
    changes: Vec<u64>,
    /// One for each constraint, once the list is long.
    covers: Vec<Cover>,
    points_seen: usize,
    memo_words: usize,
    stop: Stop,
}

impl Validator {
    fn new(network: &Network, share: (usize, usize), stop: &Stop) -> Self {
        Self {
            share,
            idle: cnf::constraints(network).collect(),
            first: None,
            wakings: 0,
            groups: Vec::new(),
            key: Vec::new(),
            changes: vec![0; network.len()],
            covers: Vec::new(),
            points_seen: 0,
            memo_words: 0,
            stop: stop.clone(),
        }
    }

    /// A validator with a group for every constraint.
    fn whole(network: &Network, stop: &Stop) -> Self {
        let mut validator = Self::new(network, (0, 1), stop);
        validator.wake(network, |_| true);
        validator
    }

    /// Gives groups to the idle constraints that are `due`. All shares deal them alike, and each takes its own.
    fn wake(&mut self, network: &Network, is_due: impl Fn(Constraint) -> bool) {
        let (due, idle): (Vec<_>, _) = self.idle.iter().partition(|&&one| is_due(one));
        let (mut encoder, (index, shares)) = (Encoder::new(network), self.share);
        let group =
            |members: &Vec<Constraint>| Group::new(network, &mut encoder, members, &self.stop);
        self.groups.extend(deal(network, &due).iter().skip(index).step_by(shares).map(group));
        self.covers.clear();
        (self.idle, self.wakings) = (idle, self.wakings + 1);
    }

    /// Whether the first of all points has passed. Wakes each rule that reads a variable in which one of `states`
    /// differs from it.
    fn keep_up(&mut self, network: &Network, states: &States) -> Result<bool, Error> {
        let Some(point) = states.get(0).filter(|_| !self.idle.is_empty()) else { return Ok(true) };
        if self.first.is_none() {
            let own = self.idle.iter().copied().skip(self.share.0).step_by(self.share.1);
            if !first::meets(network, own, point, &self.stop)? {
                return Ok(false);
            }
        }
        let (first, moved) =
            self.first.get_or_insert_with(|| (point.to_state(), vec![0; states.stride()]));
        let before = moved.clone();
        for state in states.iter() {
            for ((moved, old), new) in moved.iter_mut().zip(first.view().words()).zip(state.words())
            {
                *moved |= old ^ new;
            }
        }
        if *moved == before {
            return Ok(true);
        }
        // Each waking is a pass over the network, so after some the rest come at once.
        let mut is_moved = vec![self.wakings >= tuning::WAKINGS; network.node_count()];
        for (id, node) in network.nodes() {
            is_moved[id.index()] |= match node {
                Node::True => false,
                Node::Var(var) => moved[var.index() / 64] >> (var.index() % 64) & 1 == 1,
                Node::And(operands) => {
                    operands.iter().any(|operand| is_moved[operand.node().index()])
                }
            };
        }
        self.wake(network, |one| {
            cnf::sides(network, one).iter().any(|side| is_moved[side.node().index()])
        });
        Ok(true)
    }

    /// A validator whose wildcards range over the levels of a species rather than over its bits.
    /// The known bits of each row must leave every species a level, or the row passes vacuously.
    pub(super) fn for_levels(network: &Network, stop: &Stop) -> Self {
        let mut validator = Self::whole(network, stop);
        for group in &mut validator.groups {
            for (&(lower, below), &(higher, above)) in group.variables.iter().tuple_windows() {
                if std::ptr::eq(network.species_of(lower), network.species_of(higher)) {
                    group.sat.add_clause(&[!above, below]);
                }
            }
        }
        validator
    }

    /// Whether all of `states` meet this validator's constraints.
    fn all_pass(&mut self, network: &Network, states: &States) -> Result<bool, Error> {
        if !self.keep_up(network, states)? {
            return Ok(false);
        }
        self.points_seen = self.points_seen.saturating_add(states.len());
        if self.points_seen >= tuning::POINTS_FOR_CUBES && states.len() >= RUN {
            return self.all_covered(states);
        }
        let (mut states, mut run) = (states.iter().peekable(), Vec::new());
        while states.peek().is_some() {
            self.stop.check()?;
            run.clear();
            run.extend(states.by_ref().take(RUN));
            if !self.passes(&run)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn all_covered(&mut self, points: &States) -> Result<bool, Error> {
        let stride = points.stride();
        let mut variables = vec![[Lanes::NONE; 64]; stride];
        for (start, rows) in (0..).step_by(LANES).zip(points.words().chunks(LANES * stride)) {
            self.stop.check()?;
            self.forget_if_full();
            if self.covers.is_empty() {
                self.covers.resize_with(self.groups.iter().map(Group::len).sum(), Cover::default);
            }
            lanes::slice(rows, &mut variables);
            let len = rows.len() / stride;
            let used = if len == LANES { Lanes::ALL } else { Lanes::of(|lane| lane < len) };
            let block = Block { points, start, used, variables: variables.as_flattened() };
            if !cover::all_pass(&mut self.covers, &mut self.groups, &block, &mut self.memo_words)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn forget_if_full(&mut self) {
        if self.memo_words > tuning::MEMO_WORDS {
            for group in &mut self.groups {
                group.passed = FxHashSet::default();
            }
            self.covers.clear();
            self.memo_words = 0;
        }
    }

    /// Whether all of `run` is fixed. A group looks only where the variables that it reads change.
    fn passes(&mut self, run: &[StateRef<'_>]) -> Result<bool, Error> {
        // For each variable, the positions in the run at which it differs from the state before.
        self.changes.fill(0);
        for (position, (before, state)) in (1..).zip(run.iter().tuple_windows()) {
            for (at, (old, new)) in before.words().iter().zip(state.words()).enumerate() {
                for bit in ones(old ^ new) {
                    self.changes[at * 64 + bit] |= 1 << position;
                }
            }
        }
        for index in 0..self.groups.len() {
            let read = self.groups[index].variables.iter();
            for position in ones(read.fold(1, |all, (var, _)| all | self.changes[var.index()])) {
                if self.consult(index, run[position], None)?.is_some() {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// A state that agrees with `values` on the bits of `known` (all by default) and is not fixed.
    pub(super) fn find_fault(
        &mut self,
        network: &Network,
        values: StateRef<'_>,
        known: Option<StateRef<'_>>,
    ) -> Result<Option<Disagreement>, Error> {
        for index in 0..self.groups.len() {
            if let Some((state, constraint)) = self.consult(index, values, known)? {
                return Ok(Some(Disagreement::not_fixed(network, state.view(), constraint)));
            }
        }
        Ok(None)
    }

    /// [`Group::ask`] of group `index`, unless it has passed the same question before.
    fn consult(
        &mut self,
        index: usize,
        values: StateRef<'_>,
        known: Option<StateRef<'_>>,
    ) -> Result<Option<(State, Constraint)>, Error> {
        self.forget_if_full();
        let group = &mut self.groups[index];
        self.key.clear();
        for state in [values].iter().chain(&known) {
            self.key.extend(group.masks.iter().map(|&(at, mask)| state.words()[at] & mask));
        }
        if group.passed.contains(&self.key[..]) {
            return Ok(None);
        }
        let fault = group.ask(values, known)?;
        if fault.is_none() {
            group.passed.insert(self.key[..].into());
            self.memo_words += self.key.len() + 6;
        }
        Ok(fault)
    }
}

/// Deals `constraints` into groups, keeping their order. `x = x` constrains nothing.
///
/// A rule also joins a full group that already has nearly all of its nodes. The levels of a species
/// share one chain of gates, and a solver for each level would hold that chain again and again.
fn deal(network: &Network, constraints: &[Constraint]) -> Vec<Vec<Constraint>> {
    let mut cones = Cones::new(network);
    let limit = tuning::GROUP_NODES.max(4 * constraints.len() / tuning::TARGET_GROUPS);
    let (mut groups, mut load) = (Vec::<Vec<Constraint>>::new(), 0);
    // For each node, how many groups there were when one last took it.
    let mut taken = vec![0; network.node_count()];
    for &constraint in constraints {
        let sides = cnf::sides(network, constraint);
        if sides[0] == sides[1] {
            continue;
        }
        let nodes = cones.nodes(sides);
        let new = nodes.iter().filter(|node| taken[node.index()] != groups.len()).count();
        let is_shared = new * tuning::NODES_PER_NEW <= nodes.len();
        let size = if is_shared { new } else { nodes.len() };
        match groups.last_mut() {
            Some(group) if is_shared || load + size <= limit => group.push(constraint),
            _ => {
                groups.push(vec![constraint]);
                load = 0;
            }
        }
        load += size;
        for node in nodes {
            taken[node.index()] = groups.len();
        }
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_levels_of_a_species_share_a_solver() {
        let network = bnfix_testkit::level_chain(5, 255);
        let validator = Validator::whole(&network, &Stop::new());
        let encoded: usize = validator.groups.iter().map(|group| group.sat.variables()).sum();
        assert!(encoded < 3 * network.node_count(), "{encoded}");
    }
}
