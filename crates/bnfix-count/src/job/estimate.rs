//! Estimating the work of a job from random pieces of it.
//!
//! # References
//!
//! - Knuth, *Estimating the efficiency of backtrack programs* (Mathematics of Computation, 1975).

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::definition::Job;
use super::piece::Piece;
use super::thread::Counter;
use crate::{Error, Options, tuning};

impl Job {
    /// The work that the whole count might take, judged with about `work`. It errs on the high side,
    /// since a small piece gets less from the cache than a large one.
    pub(super) fn estimate(&self, work: u64, options: &Options) -> Result<f64, Error> {
        let (mut counter, mut rng) = (Counter::new(self, options), ChaCha8Rng::seed_from_u64(0));
        let for_each = work / tuning::PROBES;
        // The share at which a piece is first attempted, and the estimate from each that finished.
        let (mut share, mut estimates) = (0.25, Vec::new());
        while counter.work() < work {
            let (mut piece, mut first_try) = (Piece::WHOLE, true);
            while counter.work() < work {
                let halves = (piece.share() > share).then(|| counter.halves(&piece)).flatten();
                if let Some([first, second]) = halves {
                    let takes_first = rng.random::<f64>() * piece.share() < first.share();
                    piece = if takes_first { first } else { second };
                    continue;
                }
                let before = counter.work();
                if counter.attempt(&piece, for_each)?.is_some() {
                    estimates.push((counter.work() - before + 1) as f64 / piece.share());
                    share *= if first_try { 2.0 } else { 1.0 };
                    break;
                }
                (share, first_try) = (share.min(piece.share()) / tuning::PROBE_SHRINK, false);
            }
            if piece.share() >= 1.0 {
                break;
            }
        }
        // The early probes mostly fill the cache.
        let later = &mut estimates.split_off(estimates.len() / 2);
        later.sort_by(f64::total_cmp);
        Ok(later.get(later.len() * 3 / 4).copied().unwrap_or(f64::INFINITY))
    }
}
