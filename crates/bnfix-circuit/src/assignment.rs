//! A partial assignment of a circuit, with propagation, stripping and undo.
//!
//! A node is *live* while it is unassigned and not stripped, or *open*: false, with no false
//! operand yet. After [`Assignment::assume`] succeeds, every assigned operand of a live gate is
//! true, so the live nodes alone say what is left to solve.
//!
//! Assigning a node breaks that invariant for its readers and for itself. Propagation restores it: a
//! gate with a false operand is false and retires, and a true gate makes its operands true and
//! retires. A conflict leaves it broken, and only [`Assignment::undo`] restores it then.

use crate::{Circuit, Lit};

const UNSET: u8 = 0;
const TRUE: u8 = 1;
const FALSE: u8 = 2;

/// A moment to which an [`Assignment`] can return.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    assigned: usize,
    retired: usize,
    released: usize,
}

/// The state of a depth-first search on a circuit.
#[derive(Clone, Debug)]
pub struct Assignment<'a> {
    circuit: &'a Circuit,
    /// Indexed by literal.
    values: Vec<u8>,
    live: Vec<bool>,
    /// How many gates read each node, leaving out those in `retired[..released]`.
    reads: Vec<u32>,
    assigned: Vec<Lit>,
    retired: Vec<u32>,
    released: usize,
}

impl<'a> Assignment<'a> {
    /// What the constants and the filter force, or `None` if they clash. Nothing is stripped.
    pub fn at_root(circuit: &'a Circuit) -> Option<Self> {
        let len = circuit.node_count();
        let reads =
            |node| [true, false].map(|sign| circuit.readers(Lit::new(node, sign)).len() as u32);
        let mut assignment = Self {
            circuit,
            values: vec![UNSET; 2 * len],
            live: vec![true; len],
            reads: (0..len).map(|node| reads(node).iter().sum()).collect(),
            assigned: Vec::with_capacity(len),
            retired: Vec::with_capacity(len),
            released: 0,
        };
        let is_consistent = circuit.facts().into_iter().all(|fact| assignment.assume(fact).is_ok());
        is_consistent.then_some(assignment)
    }

    /// Whether `lit` holds, if its node is assigned.
    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        let value = self.values[lit.index()];
        (value != UNSET).then_some(value == TRUE)
    }

    /// Whether `node` has no value.
    #[inline]
    pub fn is_unset(&self, node: usize) -> bool {
        self.values[2 * node] == UNSET
    }

    /// Whether `node` is still part of the problem.
    #[inline]
    pub fn is_live(&self, node: usize) -> bool {
        self.live[node]
    }

    /// How many nodes are live.
    pub fn live_count(&self) -> usize {
        self.live.len() - self.retired.len()
    }

    /// How many live gates read `node`, as of the last [`Self::strip`].
    #[inline]
    pub fn reads(&self, node: usize) -> u32 {
        self.reads[node]
    }

    /// Keeps `node` from ever being stripped.
    pub fn pin(&mut self, node: usize) {
        self.reads[node] += 1;
    }

    /// The present moment.
    pub fn mark(&self) -> Mark {
        Mark { assigned: self.assigned.len(), retired: self.retired.len(), released: self.released }
    }

    /// The literals assigned since `mark`.
    pub fn assigned_since(&self, mark: Mark) -> &[Lit] {
        &self.assigned[mark.assigned..]
    }

    /// The nodes that were live at `mark` and no longer are.
    pub fn retired_since(&self, mark: Mark) -> &[u32] {
        &self.retired[mark.retired..]
    }

    /// The free inputs stripped since `mark`. Each doubles the number of solutions.
    pub fn freed_since(&self, mark: Mark) -> impl Iterator<Item = usize> {
        let retired = self.retired[mark.retired..].iter().map(|&node| node as usize);
        retired.filter(|&node| self.is_unset(node) && self.circuit.operands(node).is_empty())
    }

    /// Returns to `mark`.
    pub fn undo(&mut self, mark: Mark) {
        for lit in self.assigned.drain(mark.assigned..) {
            (self.values[lit.index()], self.values[(!lit).index()]) = (UNSET, UNSET);
        }
        for &gate in &self.retired[mark.released..self.released] {
            self.circuit.operands(gate as usize).iter().for_each(|op| self.reads[op.node()] += 1);
        }
        self.released = mark.released;
        self.retired.drain(mark.retired..).for_each(|node| self.live[node as usize] = true);
    }

    /// Makes `lit` true, and propagates forwards and backwards. Its node must not be stripped.
    ///
    /// # Errors
    /// The gate at which a conflict arose. The caller must then undo.
    pub fn assume(&mut self, lit: Lit) -> Result<(), usize> {
        let mut next = self.assigned.len();
        debug_assert!(self.live[lit.node()] || !self.is_unset(lit.node()), "the node is stripped");
        self.set(lit, lit.node())?;
        while let Some(&lit) = self.assigned.get(next) {
            next += 1;
            let node = lit.node();
            if self.live[node] {
                if lit.value() || self.circuit.operands(node).is_empty() {
                    self.retire(node);
                    for &operand in self.circuit.operands(node) {
                        self.set(operand, node)?;
                    }
                } else {
                    self.revise(node)?;
                }
            }
            for &gate in self.circuit.readers(!lit) {
                if self.live[gate as usize] {
                    self.retire(gate as usize);
                    self.set(Lit::new(gate as usize, false), gate as usize)?;
                }
            }
            for &gate in self.circuit.readers(lit) {
                if self.live[gate as usize] {
                    self.revise(gate as usize)?;
                }
            }
        }
        Ok(())
    }

    /// Strips the unassigned nodes that nothing live reads any more, repeatedly. Their operands
    /// determine them, so they constrain nothing.
    pub fn strip(&mut self) {
        while let Some(&gate) = self.retired.get(self.released) {
            self.released += 1;
            for operand in self.circuit.operands(gate as usize) {
                self.reads[operand.node()] -= 1;
                self.strip_if_unread(operand.node());
            }
        }
    }

    /// Like [`Self::strip`], and also strips the nodes that nothing ever read.
    pub fn strip_all(&mut self) {
        (0..self.live.len()).for_each(|node| self.strip_if_unread(node));
        self.strip();
    }

    /// Assumes `cube` before anything is stripped, and then strips. False on a conflict, after which
    /// the caller must undo.
    pub fn enter(&mut self, cube: &[Lit]) -> bool {
        let is_possible = cube.iter().all(|&lit| self.assume(lit).is_ok());
        if is_possible {
            self.strip_all();
        }
        is_possible
    }

    #[inline]
    fn strip_if_unread(&mut self, node: usize) {
        if self.reads[node] == 0 && self.live[node] && self.is_unset(node) {
            self.retire(node);
        }
    }

    #[inline]
    fn retire(&mut self, node: usize) {
        self.live[node] = false;
        self.retired.push(node as u32);
    }

    #[inline]
    fn set(&mut self, lit: Lit, gate: usize) -> Result<(), usize> {
        match self.values[lit.index()] {
            UNSET => {
                (self.values[lit.index()], self.values[(!lit).index()]) = (TRUE, FALSE);
                self.assigned.push(lit);
                Ok(())
            }
            TRUE => Ok(()),
            _ => Err(gate),
        }
    }

    /// Applies the gate's long clause: it is true, or an operand is false. An operand that is
    /// already false settles the gate when its turn in the queue comes.
    #[inline]
    fn revise(&mut self, gate: usize) -> Result<(), usize> {
        let operands = self.circuit.operands(gate);
        let mut untrue = operands.iter().filter(|operand| self.values[operand.index()] != TRUE);
        match untrue.next() {
            None => {
                self.retire(gate);
                self.set(Lit::new(gate, true), gate)
            }
            Some(&last) if self.values[2 * gate] == FALSE && untrue.next().is_none() => {
                self.retire(gate);
                self.set(!last, gate)
            }
            Some(_) => Ok(()),
        }
    }
}
