//! The search and the sweep as rivals of the counter.
//!
//! The counter's steps grow about twofold each, and before each the search gets a turn. One that meets more
//! conflicts than points is *refuting*, which it does far better than the counter, and may run ahead. One that
//! finds points with ease only trails, and is out once it has too many. So a wrong first guess costs a
//! small factor. Turns are measured in work, and the same engine wins on any machine.

use std::cell::OnceCell;

use bnfix_count::internal::{Rival, Turn};
use bnfix_enumerate::{Encoded, Standing, Turns};
use bnfix_network::{Network, Stopped};
use bnfix_work::trial;

use super::chosen::{Chosen, Found, Planned};
use crate::base::{Options, tuning};

/// What the structure of a network suggests, before any engine has run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Guess {
    /// It has many inputs, and so most likely many fixed points. Or it is so large or verbose that a search takes long to start.
    Countable,
    Unknown,
    /// Little propagates through its rules, and nothing falls apart.
    Tangled,
}

/// `'p` is the life of the plan, and `'s` that of the search.
pub(super) struct Race<'p, 's> {
    network: &'s Network,
    options: &'s Options,
    pub(super) guess: Guess,
    /// The search borrows this, and both are made only if it gets a turn.
    encoded: &'s OnceCell<Encoded>,
    search: Option<Turns<'s>>,
    is_search_out: bool,
    /// Whether the search is out, or finds points with ease.
    pub(super) is_trailing: bool,
    /// A sweep that is known to be quick. It takes over if the others are slow.
    sweep: Option<Planned<'p>>,
    pub(super) winner: Option<Chosen<'p>>,
}

impl<'p, 's> Race<'p, 's> {
    pub(super) fn new(
        network: &'s Network,
        (guess, sweep): (Guess, Option<Planned<'p>>),
        encoded: &'s OnceCell<Encoded>,
        options: &'s Options,
    ) -> Self {
        let is_search_out = !trial::allows("race");
        Self {
            network,
            options,
            guess,
            encoded,
            search: None,
            is_search_out,
            is_trailing: is_search_out,
            sweep,
            winner: None,
        }
    }

    /// The first turn. On a tangled network it comes before the counter has even glanced at the rules.
    pub(super) fn open(&mut self) -> Result<Rival, Stopped> {
        match self.guess {
            Guess::Tangled => self.turn(Turn { done: 0, soon: tuning::OPENING_WORK }),
            _ => Ok(Rival::Running),
        }
    }

    /// Lets the others catch up with the counter, or run ahead of it.
    pub(super) fn turn(&mut self, turn: Turn) -> Result<Rival, Stopped> {
        if turn.done >= tuning::WORK_BEFORE_SWEEP && self.sweep.is_some() {
            self.winner = self.sweep.map(Chosen::Sweep);
        } else if !self.is_search_out {
            self.options.progress.enter("searching");
            self.search(turn)?;
            self.options.progress.enter("counting");
        }
        Ok(match self.winner {
            Some(_) => Rival::Won,
            None if self.is_search_out && self.sweep.is_none() => Rival::Out,
            None => Rival::Running,
        })
    }

    fn search(&mut self, Turn { done, soon }: Turn) -> Result<(), Stopped> {
        let Self { network, options, guess, encoded, .. } = *self;
        let behind = done / tuning::TRAILING_SHARE;
        let lead = if guess == Guess::Tangled { tuning::TANGLED_LEAD } else { tuning::LEAD };
        let most = if self.sweep.is_some() { tuning::WORK_BEFORE_SWEEP } else { u64::MAX };
        let ahead = soon.saturating_mul(lead).min(most);
        let search = match &mut self.search {
            Some(search) => search,
            None if guess == Guess::Countable
                && behind < tuning::SEARCH_WORK_PER_NODE * network.node_count() as u64 =>
            {
                return Ok(());
            }
            absent => {
                let made = Encoded::new(network, &options.stop)?;
                let keeps_lemmas = options.verify && trial::allows("lemmas");
                let log_bytes = if keeps_lemmas { options.max_memory / 4 } else { 0 };
                absent.insert(Turns::new(encoded.get_or_init(|| made), log_bytes))
            }
        };
        let is_easy = |Standing { conflicts, points, .. }| {
            guess != Guess::Tangled && points > conflicts + tuning::EASY_POINTS
        };
        let allowance = |now: Standing| match now {
            _ if now.points > tuning::SEARCHED_POINTS => 0,
            _ if is_easy(now) => behind,
            _ => ahead,
        };
        let is_finished = search.advance(allowance, &options.for_engine())?;
        self.is_search_out = search.standing().points > tuning::SEARCHED_POINTS;
        self.is_trailing = self.is_search_out || is_easy(search.standing());
        if let Some(search) = self.search.take_if(|_| is_finished || self.is_search_out)
            && is_finished
        {
            let (points, lemmas) = search.finish();
            self.winner =
                Some(Chosen::Listed(Box::new(Found { by: Chosen::Search(None), points, lemmas })));
        }
        Ok(())
    }
}
