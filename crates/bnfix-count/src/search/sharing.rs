//! Work sharing between the threads of one search.
//!
//! When a thread is idle, a busy one offers the second arm of its shallowest open decision. On
//! reaching that arm, the owner runs other offers until the result is in. A thread only ever waits
//! for work that started after its own, so there is no deadlock.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock};

use bnfix_circuit::{Assignment, Lit};

use super::heuristic::Heuristic;
use crate::Error;
use crate::number::Number;

/// Where the count of an offered arm arrives.
pub(super) type Answer = Arc<OnceLock<Result<Number, Error>>>;

/// One arm of a decision, with all that is needed to count it.
pub(super) struct Offer<'a> {
    pub(super) assignment: Assignment<'a>,
    pub(super) heuristic: Heuristic,
    pub(super) nodes: Vec<u32>,
    pub(super) lit: Lit,
    pub(super) answer: Answer,
}

#[derive(Default)]
struct Board<'a> {
    offers: Vec<Offer<'a>>,
    idle: usize,
    closed: bool,
}

#[derive(Default)]
pub(super) struct WorkSharing<'a> {
    board: Mutex<Board<'a>>,
    changed: Condvar,
    /// Whether there are more idle threads than offers, readable without the lock.
    has_idle_thread: AtomicBool,
}

impl<'a> WorkSharing<'a> {
    #[inline]
    pub(super) fn has_idle_thread(&self) -> bool {
        self.has_idle_thread.load(Ordering::Relaxed)
    }

    pub(super) fn offer(&self, offer: Offer<'a>) {
        let mut board = self.lock();
        board.offers.push(offer);
        self.update(&board);
        self.changed.notify_all();
    }

    /// Takes back the offer for `answer`, unless a thread has started on it.
    pub(super) fn withdraw(&self, answer: &Answer) -> bool {
        let mut board = self.lock();
        let found = board.offers.iter().position(|offer| Arc::ptr_eq(&offer.answer, answer));
        found.inspect(|&index| drop(board.offers.remove(index)));
        self.update(&board);
        found.is_some()
    }

    /// Waits for an offer. Gives `None` once `awaited` has arrived or sharing is closed.
    pub(super) fn next(&self, awaited: Option<&Answer>) -> Option<Offer<'a>> {
        let mut board = self.lock();
        board.idle += 1;
        self.update(&board);
        let offer = loop {
            if board.closed || awaited.is_some_and(|answer| answer.get().is_some()) {
                break None;
            }
            if let Some(offer) = board.offers.pop() {
                break Some(offer);
            }
            board = self.changed.wait(board).expect("no thread panics on the board");
        };
        board.idle -= 1;
        self.update(&board);
        offer
    }

    pub(super) fn answer(&self, answer: &Answer, result: Result<Number, Error>) {
        answer.get_or_init(|| result);
        // Taking the lock orders this against a waiter's look at the answer.
        drop(self.lock());
        self.changed.notify_all();
    }

    pub(super) fn close(&self) {
        self.lock().closed = true;
        self.changed.notify_all();
    }

    pub(super) fn is_closed(&self) -> bool {
        self.lock().closed
    }

    fn update(&self, board: &Board) {
        self.has_idle_thread.store(board.idle > board.offers.len(), Ordering::Relaxed);
    }

    fn lock(&self) -> MutexGuard<'_, Board<'a>> {
        self.board.lock().expect("no thread panics on the board")
    }
}
