//! Dividing a job into pieces, and counting them on all threads.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use bnfix_work::thread_count;
use num_bigint::BigUint;

use super::definition::Job;
use super::piece::{Piece, Tally};
use super::thread::Counter;
use crate::{Error, Options, tuning};

/// What the threads share.
struct Board<'t> {
    tally: &'t mut Tally,
    /// The threads that hold a piece.
    busy: usize,
    /// The work that the attempts so far took, and the work after which no other starts.
    spent: u64,
    limit: u64,
    error: Option<Error>,
}

impl Job {
    /// The whole count as about `wanted` pieces, the hardest-looking first.
    pub fn divide(&self, wanted: usize, options: &Options) -> Result<Vec<Piece>, Error> {
        let (mut open, mut closed) = (vec![Piece::WHOLE], Vec::new());
        let mut counter = (!self.is_easy()).then(|| Counter::new(self, options));
        // A chain of conflicts gives many pieces with nothing in them.
        while let Some(counter) = &mut counter
            && open.len() < wanted
            && closed.len() < tuning::EMPTY_PIECES * wanted
            && let Some(piece) = open.pop()
        {
            options.stop.check()?;
            let Some(halves) = counter.halves(&piece) else {
                closed.push(piece);
                continue;
            };
            for half in halves {
                match half.share() > 0.0 {
                    true => open
                        .insert(open.partition_point(|other| other.share() < half.share()), half),
                    false => closed.push(half),
                }
            }
        }
        open.reverse();
        open.append(&mut closed);
        Ok(open)
    }

    /// Halves each of `pieces` for as long as `is_divided` says so.
    pub fn refine(
        &self,
        mut pieces: Vec<Piece>,
        is_divided: impl Fn(&Piece) -> bool,
        options: &Options,
    ) -> Result<Vec<Piece>, Error> {
        let (mut counter, mut refined) = (Counter::new(self, options), Vec::new());
        while let Some(piece) = pieces.pop() {
            options.stop.check()?;
            match is_divided(&piece).then(|| counter.halves(&piece)).flatten() {
                Some(halves) => pieces.extend(halves.into_iter().rev()),
                None => refined.push(piece),
            }
        }
        refined.reverse();
        Ok(refined)
    }

    /// Counts pending pieces of `tally`, for about `work` on each thread.
    pub fn advance(&self, tally: &mut Tally, work: u64, options: &Options) -> Result<(), Error> {
        if let (Some(whole), [piece]) = (&self.whole, &tally.pending[..])
            && piece.cube.is_empty()
        {
            tally.pending.clear();
            tally.finished.push(whole.clone());
            return Ok(());
        }
        // A lone piece may well be easy, and not worth a thread.
        let is_alone = tally.pending.len() == 1;
        let threads = if is_alone { 1 } else { thread_count(options.threads) };
        let limit = if is_alone { 0 } else { work.saturating_mul(threads as u64) };
        let board = Mutex::new(Board { tally, busy: 0, spent: 0, limit, error: None });
        let changed = Condvar::new();
        thread::scope(|scope| {
            let take_part = || self.take_pieces(&board, &changed, options);
            // The count goes on without a thread that the system refuses.
            (1..threads).for_each(|_| drop(thread::Builder::new().spawn_scoped(scope, take_part)));
            take_part();
        });
        lock(&board).error.map_or(Ok(()), Err)
    }

    /// The number of fixed points in `pieces`.
    pub(crate) fn total(&self, pieces: Vec<Piece>, options: &Options) -> Result<BigUint, Error> {
        let (mut tally, mut total) =
            (Tally { pending: pieces, finished: Vec::new() }, BigUint::ZERO);
        while !tally.pending.is_empty() {
            self.advance(&mut tally, tuning::ROUND_WORK, options)?;
            total += tally.finished.drain(..).map(|piece| piece.count).sum::<BigUint>();
        }
        Ok(total)
    }

    fn take_pieces(&self, board: &Mutex<Board>, changed: &Condvar, options: &Options) {
        let mut counter = Counter::new(self, options);
        let nodes = self.circuit().node_count() as u64;
        let work = match options.forced {
            Some(_) => nodes,
            None => tuning::PIECE_WORK + tuning::PIECE_WORK_PER_NODE * nodes,
        };
        loop {
            let is_over = |board: &Board| board.error.is_some() || board.spent > board.limit;
            let must_wait = |board: &mut Board| {
                board.tally.pending.is_empty() && board.busy > 0 && !is_over(board)
            };
            let mut held =
                changed.wait_while(lock(board), must_wait).unwrap_or_else(PoisonError::into_inner);
            let Some(piece) = (!is_over(&held)).then(|| held.tally.pending.pop()).flatten() else {
                return;
            };
            held.busy += 1;
            drop(held);

            let (_release, before) = (Release(board, changed), counter.work());
            let attempt = counter.attempt(&piece, work);
            let halves = matches!(attempt, Ok(None)).then(|| counter.halves(&piece)).flatten();
            let mut held = lock(board);
            held.spent += 1 + counter.work() - before;
            match (attempt, halves) {
                (Ok(Some(finished)), _) => held.tally.finished.push(finished),
                (Ok(None), halves) => {
                    let halves = halves.expect("only a search can run out of work");
                    held.tally.pending.extend(halves.into_iter().rev());
                }
                (Err(error), _) => {
                    held.tally.pending.push(piece);
                    held.error.get_or_insert(error);
                }
            }
        }
    }
}

/// Tells the other threads that a piece is no longer held, even after a panic.
struct Release<'a, 't>(&'a Mutex<Board<'t>>, &'a Condvar);

impl Drop for Release<'_, '_> {
    fn drop(&mut self) {
        lock(self.0).busy -= 1;
        self.1.notify_all();
    }
}

fn lock<'a, 't>(board: &'a Mutex<Board<'t>>) -> MutexGuard<'a, Board<'t>> {
    board.lock().unwrap_or_else(PoisonError::into_inner)
}
