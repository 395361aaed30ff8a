//! Branching on P with propagation and clause learning, so that one contradiction rules out a
//! whole subtree of assignments.
//!
//! By Theorem 1, an assignment of P leaves at most one fixed point. Propagation nearly always finds
//! it; where it does not, the search branches on further nodes, so it is complete for any P.
//!
//! A search that meets many conflicts and few fixed points is cut into cubes, which go to all threads
//! (*cube and conquer*). When that happens depends on counted work alone, and the cubes are consumed
//! in order, so the rows do not depend on the threads.

use std::collections::HashSet;
use std::ops::ControlFlow;

use bnfix_circuit::{Circuit, Lit, Outcome, Solver, Tabled};
use bnfix_network::{Network, State, States, Stop, Stopped};
use bnfix_pfvs::Plan;
use bnfix_work::in_order;

use crate::run::{End, Error, Options, Sink, check_plan, deliver};
use crate::tuning;

/// Lists the fixed points by search. Without a plan, it branches wherever the
/// conflicts are.
///
/// # Errors
/// If the run is stopped, or the plan has another number of variables.
pub fn search(
    network: &Network,
    plan: Option<&Plan>,
    options: &Options,
    sink: Sink<'_>,
) -> Result<End, Error> {
    plan.map_or(Ok(()), |plan| check_plan(network, plan))?;
    let encoded = Encoded::new(network, &options.stop)?;
    let mut whole = Search::new(&encoded);
    for &var in plan.map_or(&[][..], Plan::pfvs) {
        whole.solver.prefer(encoded.circuit.literal(var).node());
    }

    // The points that were given, for as long as they are few enough to cut the search.
    let mut given = Some(HashSet::new());
    loop {
        let (mut points, outcome) = whole.next_block();
        given = given.filter(|given| given.len() + points.len() <= tuning::POINTS_BEFORE_CUBES);
        for given in given.iter_mut() {
            given.extend(points.iter().map(|point| point.to_state()));
        }
        if deliver(&mut points, sink).is_break() {
            return Ok(End::Broken);
        } else if outcome == Outcome::NoSolution {
            return Ok(End::Exhausted);
        }
        options.stop.check()?;
        if outcome == Outcome::Undecided
            && whole.solver.conflicts() >= tuning::CONFLICTS_BEFORE_CUBES
            && encoded.circuit.node_count() <= tuning::NODES_FOR_CUBES
            && let Some(given) = &given
        {
            return conquer(&whole, given, options, sink);
        }
    }
}

/// A network in the form that is searched.
#[derive(Debug)]
pub struct Encoded {
    pub(crate) tabled: Tabled,
    pub(crate) circuit: Circuit,
}

impl Encoded {
    /// Turns the small, verbose rules of `network` into tables, and the rest into a circuit.
    pub fn new(network: &Network, stop: &Stop) -> Result<Self, Stopped> {
        let tabled = Tabled::new(network, tuning::PRIME_REGULATORS, stop)?;
        Ok(Self { circuit: Circuit::new(&tabled.rules), tabled })
    }
}

#[derive(Debug)]
pub(crate) struct Search<'a> {
    circuit: &'a Circuit,
    pub(crate) solver: Solver<'a>,
    /// The last point.
    state: State,
    /// The points in the next block.
    block: usize,
}

impl<'a> Search<'a> {
    pub(crate) fn new(Encoded { tabled, circuit }: &'a Encoded) -> Self {
        let literal = |(var, value)| circuit.literal_for(var, value);
        let spelled = |clause: Vec<_>| clause.into_iter().map(literal).collect();
        let clauses: Vec<Vec<Lit>> = tabled.clauses().into_iter().map(spelled).collect();
        let (solver, state) = (Solver::new(circuit, &clauses), State::zeros(tabled.rules.width()));
        Self { circuit, solver, state, block: 1 }
    }

    /// The rest of this search in the cube that gives `nodes` the bits of `number`.
    pub(crate) fn fork(&self, nodes: &[usize], number: u128) -> Self {
        let lit = |(bit, &node): (usize, &usize)| Lit::new(node, number >> bit & 1 == 1);
        let cube: Vec<Lit> = nodes.iter().enumerate().map(lit).collect();
        Self { solver: self.solver.fork(&cube), state: self.state.clone(), block: 1, ..*self }
    }

    /// Searches until there is a point, the search ends, or it is time to look at the stop signal.
    pub(crate) fn step(&mut self, points: &mut States) -> Outcome {
        let outcome = self.solver.next_solution(tuning::POLL_STEPS);
        if outcome == Outcome::Solution {
            for (var, value) in
                self.solver.changes().iter().filter_map(|&lit| self.circuit.variable(lit))
            {
                self.state.set(var, value);
            }
            points.push(self.state.view());
        }
        outcome
    }

    /// Searches until a block is full, the search ends, or it is time to look at the stop signal.
    fn next_block(&mut self) -> (States, Outcome) {
        let mut points = States::new(self.state.view().width());
        loop {
            let outcome = self.step(&mut points);
            if outcome != Outcome::Solution {
                return (points, outcome);
            }
            if points.len() >= self.block {
                self.block = tuning::MAX_BLOCK_POINTS.min(tuning::BLOCK_GROWTH * self.block);
                return (points, outcome);
            }
        }
    }

    /// The next points; none at the end.
    fn next_points(&mut self, stop: &Stop) -> Result<States, Stopped> {
        loop {
            stop.check()?;
            let (points, outcome) = self.next_block();
            if !points.is_empty() || outcome == Outcome::NoSolution {
                return Ok(points);
            }
        }
    }
}

/// Finishes `whole` cube by cube, leaving out the points that were `given`.
///
/// A thread takes a cube only as far as its first point, and the caller's thread does the rest. So
/// a cube that is full of points takes no memory while it waits.
fn conquer(
    whole: &Search<'_>,
    given: &HashSet<State>,
    options: &Options,
    sink: Sink<'_>,
) -> Result<End, Error> {
    let (nodes, stop) =
        (whole.solver.splitting_nodes(tuning::CUBE_NODES), options.stop.child(None));
    let start = |cube: u128| {
        let mut part = whole.fork(&nodes, cube);
        Ok((part.next_points(&stop)?, part))
    };
    let mut finish = |started: Result<(States, Search<'_>), Stopped>| {
        let (mut points, mut part) = started?;
        while !points.is_empty() {
            let mut new = States::new(points.width());
            for point in points.iter().filter(|point| !given.contains(&point.to_state())) {
                new.push(point);
            }
            if deliver(&mut new, sink).is_break() {
                return Ok(End::Broken);
            }
            points = part.next_points(&stop)?;
        }
        Ok(End::Exhausted)
    };
    let flow = in_order(
        1 << nodes.len(),
        options.threads,
        || start,
        |started| match finish(started) {
            Ok(End::Exhausted) => ControlFlow::Continue(()),
            end => {
                stop.request();
                ControlFlow::Break(end)
            }
        },
    );
    flow.break_value().unwrap_or(Ok(End::Exhausted))
}
