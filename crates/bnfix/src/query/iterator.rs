//! The fixed points as an iterator. The engines push, so they run on a thread of their own.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};

use bnfix_network::{State, States, Stop};

use crate::base::{Error, Options, Outcome};
use crate::model::definition::Model;
use crate::solve::ListRequest;

/// The iterator of [`Model::points`].
///
/// A list that time or memory cuts short yields an error, so a loop that meets none has seen every
/// point up to the limit. Dropping the iterator ends the search.
#[derive(Debug)]
pub struct Points {
    blocks: Receiver<States>,
    /// Gone once the end has been yielded.
    search: Option<JoinHandle<Result<Outcome, Error>>>,
    stop: Stop,
    block: States,
    taken: usize,
    outcome: Option<Outcome>,
}

impl Model {
    /// The fixed points one by one, each validated first. Once all are out, the list is proved
    /// complete: see [`Points::outcome`].
    ///
    /// # Errors
    /// If the system refuses a thread.
    pub fn points(&self, request: &ListRequest, options: &Options) -> Result<Points, Error> {
        let (model, request, options) = (self.clone(), request.clone(), options.for_step(None));
        let stop = options.stop.clone();
        let (sender, blocks) = mpsc::sync_channel(1);
        let search = thread::Builder::new().spawn(move || {
            let listing =
                model.list(&request, &options, |block| match sender.send(block.clone()) {
                    Ok(()) => ControlFlow::Continue(()),
                    Err(_) => ControlFlow::Break(()),
                })?;
            listing.outcome.uncut()
        })?;
        let block = States::new(0);
        Ok(Points { blocks, search: Some(search), stop, block, taken: 0, outcome: None })
    }
}

impl Points {
    /// How the list ended and what was checked, once the iterator has ended without an error.
    pub fn outcome(&self) -> Option<Outcome> {
        self.outcome
    }
}

impl Iterator for Points {
    type Item = Result<State, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(point) = self.block.get(self.taken) {
                self.taken += 1;
                return Some(Ok(point.to_state()));
            }
            let Ok(block) = self.blocks.recv() else { break };
            (self.block, self.taken) = (block, 0);
        }
        match self.search.take()?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)) {
            Ok(outcome) => self.outcome = Some(outcome),
            Err(error) => return Some(Err(error)),
        }
        None
    }
}

impl Drop for Points {
    fn drop(&mut self) {
        self.stop.request();
    }
}
