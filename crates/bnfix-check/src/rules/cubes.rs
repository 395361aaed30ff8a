//! Tables whose rows are each the count of the fixed points in a cube.
//!
//! - **Claim:** some patterns with their counts are all that occur; or some frequencies are right.
//! - **Trusts:** a proved total of the network, and one of the network within each cube.
//! - **Sound because** distinct patterns are disjoint, so counts that add up to the total leave no pattern
//!   out. And if one cube holds every fixed point, each of its variables has its value in all of them.

use bnfix_network::{Network, VarId};
use num_bigint::BigUint;

use crate::Error;
use crate::kernel::{Frequencies, Listed, Proved, Subject, Total, within};

/// Gets a cube and its claimed count, and may give a proved total of the network [`within`] that cube.
pub type Recount<'a, E> =
    &'a mut dyn FnMut(&[(VarId, bool)], &BigUint) -> Result<Option<Proved<Total>>, E>;

/// Rows as they come. One that gets no proof leaves the table without one, and the others are still checked.
pub struct Table<'a, E> {
    network: &'a Network,
    recount: Recount<'a, E>,
    /// Invariant: while this is there, every row so far has been proved.
    total: Option<&'a Proved<Total>>,
    rows: u64,
    sum: BigUint,
    last: Option<Vec<(VarId, bool)>>,
}

impl<'a, E: From<Error>> Table<'a, E> {
    /// A table of `network` with no row yet.
    pub fn new(
        network: &'a Network,
        total: Option<&'a Proved<Total>>,
        recount: Recount<'a, E>,
    ) -> Self {
        Self { network, recount, total, rows: 0, sum: BigUint::ZERO, last: None }
    }

    /// Takes the next pattern. All have the same variables, and they rise.
    pub fn add_pattern(&mut self, cube: Vec<(VarId, bool)>, count: &BigUint) -> Result<(), E> {
        let is_next = |last: &Vec<(VarId, bool)>| {
            *last < cube && last.iter().map(|one| one.0).eq(cube.iter().map(|one| one.0))
        };
        if !self.last.as_ref().is_none_or(is_next) || *count == BigUint::ZERO {
            return Err(Error::bad_proof("a pattern is repeated, out of order or empty").into());
        }
        self.confirm(&cube, count)?;
        (self.rows, self.sum, self.last) = (self.rows + 1, &self.sum + count, Some(cube));
        Ok(())
    }

    /// That no pattern is missing, if the counts add up to `total`.
    pub fn conclude(self, total: &BigUint) -> Result<Option<Proved<Listed>>, Error> {
        if self.sum != *total {
            return Err(Error::bad_proof("the counts of the patterns do not add up to the total"));
        }
        self.proves(total, Listed(self.rows))
    }

    /// That `claimed` is right. One row covers all the variables that never change.
    pub fn frequencies(mut self, claimed: &Frequencies) -> Result<Option<Proved<()>>, E> {
        let Frequencies { total, on } = claimed;
        assert_eq!(on.len(), self.network.len(), "each variable has a count");
        let is_constant = |var: &VarId| [total, &BigUint::ZERO].contains(&&on[var.index()]);
        let (constant, mut varying): (Vec<_>, Vec<_>) =
            self.network.variables().partition(is_constant);
        let cube: Vec<_> = constant.iter().map(|&var| (var, on[var.index()] == *total)).collect();
        self.confirm(&cube, total)?;
        // In bit-reversed order, whatever part gets a proof is spread over the model.
        varying.sort_by_key(|var| var.index().reverse_bits());
        for var in varying {
            self.confirm(&[(var, true)], &on[var.index()])?;
        }
        Ok(self.proves(total, ())?)
    }

    fn confirm(&mut self, cube: &[(VarId, bool)], count: &BigUint) -> Result<(), E> {
        match (self.recount)(cube, count)? {
            Some(proof) => agree(&proof, &within(self.network, cube), count)?,
            None => self.total = None,
        }
        Ok(())
    }

    fn proves<T>(&self, total: &BigUint, claim: T) -> Result<Option<Proved<T>>, Error> {
        let Some(proof) = self.total else { return Ok(None) };
        agree(proof, self.network, total).map(|()| Some(proof.hence(claim)))
    }
}

fn agree(proof: &Proved<Total>, network: &Network, count: &BigUint) -> Result<(), Error> {
    let differs = || Error::bad_proof("a count of the table is not the one that was proved");
    (proof.about(Subject::of(network))?.0 == *count).then_some(()).ok_or_else(differs)
}
