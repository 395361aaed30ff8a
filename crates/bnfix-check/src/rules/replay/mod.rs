//! Replaying a search. Each step is replayed once, and compared at every later use.
//!
//! - **Claim:** the number of fixed points in a cube of nodes.
//! - **Trusts:** varisat, and for a component that is counted whole the rules `tables`, `exhaustive` and
//!   `recount`. The steps only say where to branch.
//! - **Sound because** the two values of a node are disjoint and exhaustive cases, components share no
//!   unassigned node, and a count is reused only for the same nodes and open gates. A step names only earlier
//!   ones, so by induction each count is that of its component.

mod whole;

use std::ops::Range;

use bnfix_network::{Expr, Network, NodeId, Stop};
use bnfix_proof::{Arm, Step, Steps};

use crate::Error;
use crate::kernel::components::Components;
use crate::kernel::refute::Refuter;
use crate::kernel::{Assignment, Circuit, Count};
use whole::Wholes;

/// The number of nodes visited between two looks at the stop signal.
const POLL: usize = 1 << 14;
/// A step counts as this many at least, since a few nodes can have many operands.
const LEAST_WORK: usize = POLL / 64;

/// An arm whose parts are being counted.
struct Frame {
    /// The step, or the number of steps for a root.
    index: usize,
    component: Range<usize>,
    /// The state of the assignment before the decision.
    mark: usize,
    /// The count of the first arm, once the second is under way.
    first: Option<Count>,
    product: Count,
    parts: Vec<(u32, Range<usize>)>,
    /// Whether components were left out, which is sound only if the product turns out to be 0.
    is_partial: bool,
}

/// A replayed step that will be used again.
struct Known {
    count: Count,
    /// Its component, with the open gates negated.
    nodes: Box<[Expr]>,
}

/// One thread's replay. After an error, or a count that it gave up on, it must not be used again.
pub(super) struct Replay<'a> {
    network: &'a Network,
    steps: &'a Steps,
    circuit: &'a Circuit,
    assignment: Assignment<'a>,
    components: Components<'a>,
    wholes: Wholes,
    known: Vec<Option<Box<Known>>>,
    uses_left: Vec<u32>,
    stop: &'a Stop,
    work: usize,
}

/// How often each step is a part. This also rules out cycles and indices out of range.
pub(super) fn count_uses(steps: &Steps) -> Result<Vec<u32>, Error> {
    let mut uses = vec![0u32; steps.len()];
    let arms_of = |index| match steps.get(index) {
        Step::Branch(_, arms) => arms.map(|arm| (index, arm)),
        Step::Whole(..) => [(index, Arm::Empty); 2],
    };
    let roots = steps.roots().map(|root| (steps.len(), root));
    for (index, arm) in (0..steps.len()).flat_map(arms_of).chain(roots) {
        for &part in arm.parts() {
            let earlier = uses[..index].get_mut(part as usize);
            *earlier.ok_or_else(|| fault(steps, index, "a part is no earlier decision"))? += 1;
        }
    }
    Ok(uses)
}

fn fault(steps: &Steps, index: usize, cause: &str) -> Error {
    match index < steps.len() {
        true => Error::bad_proof(format_args!("in decision {index}, {cause}")),
        false => Error::bad_proof(format_args!("at the root, {cause}")),
    }
}

impl<'a> Replay<'a> {
    /// `circuit` is that of `network`, and `uses` are the [`count_uses`] of `steps`.
    pub(super) fn new(
        (network, circuit): (&'a Network, &'a Circuit),
        steps: &'a Steps,
        uses: &[u32],
        stop: &'a Stop,
    ) -> Self {
        Self {
            network,
            steps,
            circuit,
            assignment: Assignment::new(circuit),
            components: Components::new(circuit),
            wholes: Wholes::default(),
            known: uses.iter().map(|_| None).collect(),
            uses_left: uses.to_vec(),
            stop,
            work: POLL,
        }
    }

    /// The number of fixed points in `cube`, whose nodes exist. `None` if a component that is to be
    /// counted whole is too hard for that.
    pub(super) fn count(&mut self, cube: &[Expr], root: Arm<'_>) -> Result<Option<Count>, Error> {
        assert_eq!(self.assignment.mark(), 0, "the last count took everything back");
        let premises = [&[Expr::TRUE, self.network.filter()], cube].concat();
        let mut frame = self.enter(self.steps.len(), 0..self.circuit.len(), &premises, root)?;
        let mut parents = Vec::new();
        loop {
            if let Some((part, component)) = frame.parts.pop() {
                let part = part as usize;
                let count = match (self.reuse(part, &component)?, self.steps.get(part)) {
                    (Some(count), _) => count,
                    (None, Step::Whole(_, how, hint)) => {
                        self.poll(component.len())?;
                        let part_of =
                            (self.network, &self.assignment, self.components.nodes(&component));
                        let Some(count) = self.wholes.count(part_of, how, hint, self.stop)? else {
                            return Ok(None);
                        };
                        self.remember(part, &component, &count);
                        count
                    }
                    (None, Step::Branch(on, [off, _])) => {
                        let child = self.enter(part, component, &[Expr::new(on, true)], off)?;
                        parents.push(std::mem::replace(&mut frame, child));
                        continue;
                    }
                };
                frame.product = frame.product.times(&count);
                continue;
            }
            self.assignment.undo(frame.mark);
            if frame.is_partial && !frame.product.is_zero() {
                let cause = "a part that is said to be empty is not";
                return Err(fault(self.steps, frame.index, cause));
            }
            let Some(parent) = parents.pop() else { return Ok(Some(frame.product)) };
            if let Some(first) = frame.first {
                let count = first.plus(&frame.product);
                self.remember(frame.index, &frame.component, &count);
                frame = Frame { product: parent.product.times(&count), ..parent };
            } else if let Step::Branch(on, [_, set]) = self.steps.get(frame.index) {
                parents.push(parent);
                let second =
                    self.enter(frame.index, frame.component, &[Expr::new(on, false)], set)?;
                frame = Frame { first: Some(frame.product), ..second };
            } else {
                unreachable!("only a branch gets a frame");
            }
        }
    }

    /// Asserts `premises` in `component`, and checks that `arm` describes what is left.
    fn enter(
        &mut self,
        index: usize,
        component: Range<usize>,
        premises: &[Expr],
        arm: Arm<'_>,
    ) -> Result<Frame, Error> {
        self.poll(component.len())?;
        let (steps, mark) = (self.steps, self.assignment.mark());
        let fail = |cause| fault(steps, index, cause);
        let consistent = premises.iter().all(|&premise| self.assert(&component, premise));
        let is_partial = matches!(arm, Arm::Unsatisfiable(_));
        let (product, parts) = match arm {
            Arm::Empty if consistent && !self.refuter(&component).refutes(None)? => {
                return Err(fail("a case that is said to be empty has a solution"));
            }
            Arm::Empty => (Count::ZERO, Vec::new()),
            Arm::Unsatisfiable(_) | Arm::Split(..) => {
                let implied = if let Arm::Split(implied, _) = arm { implied } else { &[] };
                if !consistent || !self.imply(&component, implied)? {
                    return Err(fail("a conflict is overlooked, or a value is not implied"));
                }
                let parts = arm.parts();
                let seeds: Vec<NodeId> =
                    parts.iter().map(|&part| steps.seed(part as usize)).collect();
                let split = self.components.split(&component, &self.assignment, &seeds, is_partial);
                let (free, ranges) =
                    split.ok_or_else(|| fail("the parts are not the components"))?;
                (Count::ONE.doubled(free), parts.iter().copied().zip(ranges).rev().collect())
            }
        };
        Ok(Frame { index, component, mark, first: None, product, parts, is_partial })
    }

    /// Proves and asserts each of `implied`. False if one does not follow or leads to a conflict.
    fn imply(&mut self, component: &Range<usize>, implied: &[Expr]) -> Result<bool, Error> {
        let mut refuter = None;
        for &expr in implied {
            let exists = expr.node().index() < self.circuit.len();
            match exists.then(|| self.assignment.value(expr)) {
                Some(Some(true)) => continue,
                Some(None) if self.components.contains(component, expr.node()) => {}
                _ => return Ok(false),
            }
            let mark = self.assignment.mark();
            let possible = self.assert(component, !expr);
            self.poll(self.assignment.mark() - mark)?;
            self.assignment.undo(mark);
            if possible {
                let refuter = refuter.get_or_insert_with(|| self.refuter(component));
                if !refuter.refutes(Some(!expr))? {
                    return Ok(false);
                }
            }
            if !self.assert(component, expr) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn assert(&mut self, component: &Range<usize>, expr: Expr) -> bool {
        self.assignment.assert(expr, |gate| self.components.contains(component, gate))
    }

    fn refuter(&self, component: &Range<usize>) -> Refuter {
        Refuter::new(self.circuit, &self.assignment, self.components.nodes(component), self.stop)
    }

    fn remember(&mut self, index: usize, component: &Range<usize>, count: &Count) {
        self.uses_left[index] -= 1;
        if self.uses_left[index] > 0 {
            let nodes = self.components.nodes(component).iter();
            let nodes = nodes.map(|&node| Expr::new(node, self.assignment.is_assigned(node)));
            self.known[index] =
                Some(Box::new(Known { count: count.clone(), nodes: nodes.collect() }));
        }
    }

    /// The count of decision `index`, if it has been replayed before.
    fn reuse(&mut self, index: usize, component: &Range<usize>) -> Result<Option<Count>, Error> {
        let Some(known) = self.known[index].take() else { return Ok(None) };
        self.poll(component.len())?;
        let is_alike = |expr: &Expr| {
            self.components.contains(component, expr.node())
                && self.assignment.is_assigned(expr.node()) == expr.is_negated()
        };
        if known.nodes.len() != component.len() || !known.nodes.iter().all(is_alike) {
            return Err(fault(self.steps, index, "the count is reused for another component"));
        }
        self.uses_left[index] -= 1;
        if self.uses_left[index] == 0 {
            return Ok(Some(known.count));
        }
        Ok(Some(self.known[index].insert(known).count.clone()))
    }

    fn poll(&mut self, work: usize) -> Result<(), Error> {
        self.work += work.max(LEAST_WORK);
        if self.work >= POLL {
            self.work = 0;
            self.stop.check()?;
        }
        Ok(())
    }
}
