//! Bounding a search by work done, so that runs repeat, and by the caller's [`Stop`].

use bnfix_network::Stop;

use crate::tuning;

/// A [`Budget`] ran out, or its stop is due. With an unlimited budget it is the stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GaveUp;

/// An allowance of work, in steps of its user's choosing, such as arcs visited.
#[derive(Debug)]
pub struct Budget<'a> {
    stop: &'a Stop,
    spent: u64,
    limit: u64,
    next_poll: u64,
}

impl<'a> Budget<'a> {
    /// A budget of `limit` steps.
    pub fn new(limit: usize, stop: &'a Stop) -> Self {
        Self { stop, spent: 0, limit: limit as u64, next_poll: 0 }
    }

    /// A budget that only `stop` ends.
    pub fn unlimited(stop: &'a Stop) -> Self {
        Self { limit: u64::MAX, ..Self::new(0, stop) }
    }

    /// The steps that are left.
    pub fn left(&self) -> usize {
        self.limit.saturating_sub(self.spent).try_into().unwrap_or(usize::MAX)
    }

    /// Runs `work`, and gives `None` if it takes more than `limit`.
    ///
    /// # Errors
    /// If this budget itself gives up.
    pub fn attempt<T>(
        &mut self,
        limit: usize,
        work: impl FnOnce(&mut Self) -> Result<T, GaveUp>,
    ) -> Result<Option<T>, GaveUp> {
        let outer = self.limit;
        self.limit = outer.min(self.spent.saturating_add(limit as u64));
        let result = work(self);
        self.limit = outer;
        self.spend(0).map(|()| result.ok())
    }

    /// Records `work`.
    ///
    /// # Errors
    /// If that passes the limit, or the stop is due. Once this has failed, it keeps failing.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), GaveUp> {
        self.spent += work as u64;
        if self.spent >= self.next_poll {
            self.stop.check().map_err(|_| GaveUp)?;
            self.next_poll = self.spent + tuning::POLL_WORK;
        }
        if self.spent > self.limit { Err(GaveUp) } else { Ok(()) }
    }
}

/// Runs `work` with a budget that cannot run out.
pub fn to_the_end<T>(work: impl FnOnce(&mut Budget<'_>) -> Result<T, GaveUp>) -> T {
    work(&mut Budget::unlimited(&Stop::new())).expect("nothing can request this stop")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_attempt_fails_alone_unless_it_uses_up_the_whole() {
        let stop = Stop::new();
        let mut budget = Budget::new(10, &stop);
        assert_eq!(budget.attempt(3, |part| part.spend(4)), Ok(None));
        assert_eq!(budget.attempt(3, |part| part.spend(3)), Ok(Some(())));
        assert_eq!(budget.left(), 3);
        assert_eq!(budget.attempt(9, |part| part.spend(4)), Err(GaveUp));
        stop.request();
        assert_eq!(Budget::unlimited(&stop).spend(0), Err(GaveUp));
    }
}
