//! Letting another engine take turns with the counter.

use bnfix_network::Stopped;

use crate::Error;

/// Where the counter stands, before a step of its own.
#[derive(Clone, Copy, Debug, Default)]
pub struct Turn {
    /// The work of its steps so far.
    pub done: u64,
    /// The work that it will have done after this one.
    pub soon: u64,
}

/// What has become of the other engine in its turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Rival {
    Won,
    Running,
    Out,
}

pub(super) struct Pace<'r> {
    /// Gone once it is out.
    pub(super) rival: Option<&'r mut dyn FnMut(Turn) -> Result<Rival, Stopped>>,
    pub(super) done: u64,
}

impl Pace<'_> {
    /// Gives the rival its turn before a step of this much `work`. Its win is [`Error::WorkLimit`].
    pub(super) fn before(&mut self, work: u64) -> Result<(), Error> {
        let turn = Turn { done: self.done, soon: self.done.saturating_add(work) };
        self.done = turn.soon;
        match self.rival.as_mut().map_or(Ok(Rival::Out), |rival| rival(turn))? {
            Rival::Won => return Err(Error::WorkLimit),
            Rival::Running => {}
            Rival::Out => self.rival = None,
        }
        Ok(())
    }
}
