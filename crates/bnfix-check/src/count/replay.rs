//! Walking a count proof: each decision is replayed once, and compared at every later use.

use std::ops::Range;

use bnfix_network::{Expr, NodeId, Stop};
use num_bigint::BigUint;

use super::circuit::{Assignment, Circuit};
use super::components::Components;
use super::proof::{Arm, CountProof};
use super::refute::Refuter;
use crate::Error;

/// The number of nodes visited between two looks at the stop signal.
const POLL: usize = 1 << 14;
/// A step counts as this many at least, since a few nodes can have many operands.
const LEAST_WORK: usize = POLL / 64;

/// An arm whose parts are being counted.
struct Frame {
    /// The decision, or the number of decisions for the root.
    index: usize,
    component: Range<usize>,
    /// The state of the assignment before the decision.
    mark: usize,
    /// The count of the first arm, once the second is under way.
    first: Option<BigUint>,
    product: BigUint,
    parts: Vec<(u32, Range<usize>)>,
}

/// A replayed decision that will be used again.
struct Known {
    count: BigUint,
    /// Its component, with the open gates negated.
    nodes: Box<[Expr]>,
}

struct Replay<'a> {
    proof: &'a CountProof,
    circuit: &'a Circuit,
    assignment: Assignment<'a>,
    components: Components<'a>,
    known: Vec<Option<Box<Known>>>,
    uses_left: Vec<usize>,
    stop: &'a Stop,
    work: usize,
}

/// The number of fixed points of `proof.rewritten`.
pub(super) fn replay(proof: &CountProof, stop: &Stop) -> Result<BigUint, Error> {
    let circuit = Circuit::new(&proof.rewritten);
    let mut replay = Replay {
        proof,
        circuit: &circuit,
        assignment: Assignment::new(&circuit),
        components: Components::new(&circuit),
        known: proof.decisions.iter().map(|_| None).collect(),
        uses_left: count_uses(proof)?,
        stop,
        work: POLL,
    };
    replay.run()
}

/// How often each decision is a part. This also rules out cycles and indices out of range.
fn count_uses(proof: &CountProof) -> Result<Vec<usize>, Error> {
    let mut uses = vec![0; proof.decisions.len()];
    let decisions = proof.decisions.iter().enumerate();
    let arms =
        decisions.flat_map(|(index, decision)| decision.arms.iter().map(move |a| (index, a)));
    for (index, arm) in arms.chain([(proof.decisions.len(), &proof.root)]) {
        let Arm::Split { parts, .. } = arm else { continue };
        for &part in parts {
            let earlier = uses[..index].get_mut(part as usize);
            *earlier.ok_or_else(|| fault(proof, index, "a part is no earlier decision"))? += 1;
        }
    }
    Ok(uses)
}

fn fault(proof: &CountProof, index: usize, cause: &str) -> Error {
    match index < proof.decisions.len() {
        true => Error::bad_proof(format_args!("in decision {index}, {cause}")),
        false => Error::bad_proof(format_args!("at the root, {cause}")),
    }
}

impl Replay<'_> {
    fn run(&mut self) -> Result<BigUint, Error> {
        let proof = self.proof;
        let premises = [Expr::TRUE, proof.rewritten.filter()];
        let all = 0..self.circuit.len();
        let mut frame = self.enter(proof.decisions.len(), all, &premises, &proof.root)?;
        let mut parents = Vec::new();
        loop {
            if let Some((part, component)) = frame.parts.pop() {
                match self.reuse(part as usize, &component)? {
                    Some(count) => frame.product *= count,
                    None => {
                        let child = self.decide(part as usize, component, false)?;
                        parents.push(std::mem::replace(&mut frame, child));
                    }
                }
                continue;
            }
            let Some(parent) = parents.pop() else { return Ok(frame.product) };
            self.assignment.undo(frame.mark);
            if let Some(first) = frame.first {
                let count = first + frame.product;
                self.remember(frame.index, &frame.component, &count);
                frame = parent;
                frame.product *= count;
            } else {
                parents.push(parent);
                let second = self.decide(frame.index, frame.component, true)?;
                frame = Frame { first: Some(frame.product), ..second };
            }
        }
    }

    fn decide(&mut self, index: usize, component: Range<usize>, on: bool) -> Result<Frame, Error> {
        let decision = &self.proof.decisions[index];
        self.enter(
            index,
            component,
            &[Expr::new(decision.on, !on)],
            &decision.arms[usize::from(on)],
        )
    }

    /// Asserts `premises` in `component`, and checks that `arm` describes what is left.
    fn enter(
        &mut self,
        index: usize,
        component: Range<usize>,
        premises: &[Expr],
        arm: &Arm,
    ) -> Result<Frame, Error> {
        self.poll(component.len())?;
        let (proof, mark) = (self.proof, self.assignment.mark());
        let fail = |cause| fault(proof, index, cause);
        let consistent = premises.iter().all(|&premise| self.assert(&component, premise));
        let (product, parts) = match arm {
            Arm::Empty if consistent && !self.refuter(&component).refutes(None)? => {
                return Err(fail("a case that is said to be empty has a solution"));
            }
            Arm::Empty => (BigUint::ZERO, Vec::new()),
            Arm::Split { implied, parts } => {
                if !consistent || !self.imply(&component, implied)? {
                    return Err(fail("a conflict is overlooked, or a value is not implied"));
                }
                let seeds: Vec<NodeId> =
                    parts.iter().map(|&part| proof.decisions[part as usize].on).collect();
                let split = self.components.split(&component, &self.assignment, &seeds);
                let (free, ranges) =
                    split.ok_or_else(|| fail("the parts are not the components"))?;
                (BigUint::from(1u8) << free, parts.iter().copied().zip(ranges).rev().collect())
            }
        };
        Ok(Frame { index, component, mark, first: None, product, parts })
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

    fn remember(&mut self, index: usize, component: &Range<usize>, count: &BigUint) {
        self.uses_left[index] -= 1;
        if self.uses_left[index] > 0 {
            let nodes = self.components.nodes(component).iter();
            let nodes = nodes.map(|&node| Expr::new(node, self.assignment.is_assigned(node)));
            self.known[index] =
                Some(Box::new(Known { count: count.clone(), nodes: nodes.collect() }));
        }
    }

    /// The count of decision `index`, if it has been replayed before.
    fn reuse(&mut self, index: usize, component: &Range<usize>) -> Result<Option<BigUint>, Error> {
        let Some(known) = self.known[index].take() else { return Ok(None) };
        self.poll(component.len())?;
        let is_alike = |expr: &Expr| {
            self.components.contains(component, expr.node())
                && self.assignment.is_assigned(expr.node()) == expr.is_negated()
        };
        if known.nodes.len() != component.len() || !known.nodes.iter().all(is_alike) {
            return Err(fault(self.proof, index, "the count is reused for another component"));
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
