//! A list whose refutations are stored, and so are checked by unit propagation alone.
//!
//! Invariant: `cube` is a node of a binary tree that is walked in preorder, and the cubes before it hold
//! just the `count` fixed points that were given. Points that lie in their cube and ascend strictly cannot
//! repeat, there or in another cube.

use bnfix_network::{Network, StateRef, States, VarId};
use varisat::{CnfFormula, Lit};

use super::partition::{Part, order};
use super::{ListChecker, exclusion};
use crate::kernel::{Clauses, Listed, Proved, Subject, cnf};
use crate::{Error, Options};

pub(crate) struct StoredList {
    checker: ListChecker,
    base: CnfFormula,
    cube: Vec<Lit>,
    points: States,
    count: u64,
}

impl StoredList {
    pub(crate) fn new(network: &Network, options: &Options) -> Self {
        let (checker, base) = (ListChecker::new(network, options), cnf::fixed_points(network));
        Self { checker, base, cube: Vec::new(), points: States::new(network.len()), count: 0 }
    }

    /// Goes on with the half in which the variable `index` is off. No path needs more splits than there
    /// are variables.
    pub(crate) fn split(&mut self, index: usize) -> Option<()> {
        assert!(self.points.is_empty(), "only a leaf has points");
        let fits = index.max(self.cube.len()) < self.points.width();
        fits.then(|| self.cube.push(Lit::from_index(index, false)))
    }

    pub(crate) fn add(&mut self, point: StateRef<'_>) -> Result<(), &'static str> {
        if self.cube.iter().any(|lit| point.get(VarId::new(lit.index())) != lit.is_positive()) {
            return Err("the point is outside its part");
        } else if self.points.iter().next_back().is_some_and(|last| order(last, point).is_ge()) {
            return Err("the point is repeated or out of order");
        }
        self.points.push(point);
        Ok(())
    }

    /// Ends this cube, once `derive` has refuted that it has another fixed point, or else fails with the
    /// error that it gives. The last cube gives the proof.
    pub(crate) fn close(
        &mut self,
        derive: impl FnOnce(&mut Clauses) -> Result<Error, Error>,
    ) -> Result<Option<Proved<Listed>>, Error> {
        let none = States::new(self.points.width());
        let points = std::mem::replace(&mut self.points, none);
        self.checker.validate_samples(&points)?;
        self.count += points.len() as u64;
        let part = Part { cube: self.cube.clone(), points };
        let mut clauses = Clauses::new(&exclusion::unlisted(&self.base, &part));
        let failure = derive(&mut clauses)?;
        if !clauses.is_refuted() {
            return Err(failure);
        }
        while self.cube.pop_if(|lit| lit.is_positive()).is_some() {}
        let Some(last) = self.cube.last_mut() else {
            return Ok(Some(Proved::new(Listed(self.count), Subject::of(&self.checker.network))));
        };
        *last = !*last;
        Ok(None)
    }
}
