//! A count under way.
//!
//! Invariant: the pieces that are pending, finished, settled or of other shards make up the whole
//! count, with none twice. The checker confirms that at the end.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::Write;
use std::ops::Bound;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use bnfix_check::Setting;
use bnfix_check::internal::pieces::{self, Prover, Share};
use bnfix_check::internal::{Proved, Total, VERSION, certify_count, check_partition, journal};
use bnfix_count::Stats;
use bnfix_count::internal::{Job, Piece, Tally};
use bnfix_network::Network;
use bnfix_proof::Proof;
use bnfix_work::trial;
use num_bigint::BigUint;
use sha2::{Digest, Sha256};

use super::settled::{Line, Settled};
use crate::base::{Algorithm, Error, Options, expect_equal, tuning};
use crate::solve::shard::Shard;

/// The count of one network, or one shard of it.
pub struct Counting<'a> {
    network: Cow<'a, Network>,
    shard: Shard,
    job: Job,
    /// The first pieces of all shards, in the order in which they are dealt.
    units: Vec<Piece>,
    named: OnceLock<journal::Job>,
    prover: Option<Prover<'a>>,
    tally: Tally,
    settled: Vec<Settled>,
    /// How many of the settled pieces were counted elsewhere, or earlier.
    absorbed: usize,
    /// When this run began to count pieces, and the share that was done by then.
    start: Option<(Instant, f64)>,
}

impl<'a> Counting<'a> {
    /// Plans the count, and divides it.
    pub fn new(
        network: Cow<'a, Network>,
        shard: Option<Shard>,
        options: &Options,
    ) -> Result<Self, Error> {
        options.progress.enter("counting");
        let job = Job::plan(&network, options.verify, &options.for_counter(None))?;
        Self::of_job(network, job, shard, options)
    }

    /// [`Self::new`] with a `job` for `network` that is traced if `options` ask for a check.
    pub(crate) fn of_job(
        network: Cow<'a, Network>,
        job: Job,
        shard: Option<Shard>,
        options: &Options,
    ) -> Result<Self, Error> {
        let shard = shard.unwrap_or(Shard::WHOLE);
        let wanted = (tuning::UNITS_PER_SHARD * shard.count() as usize).min(tuning::MOST_UNITS);
        let units = job.divide(wanted, &options.for_counter(None))?;
        let mut pending: Vec<Piece> = dealt(&units, shard, true).cloned().collect();
        // In a scrambled order, the pace so far is a fair guide to the rest.
        pending.sort_by_cached_key(|piece| Sha256::digest(piece.path()));
        Ok(Self {
            network,
            shard,
            job,
            units,
            named: OnceLock::new(),
            prover: None,
            tally: Tally { pending, finished: Vec::new() },
            settled: Vec::new(),
            absorbed: 0,
            start: None,
        })
    }

    /// Whether the planning has found the whole count already.
    pub fn is_easy(&self) -> bool {
        self.job.is_easy()
    }

    /// The names of the pieces that are still to be counted.
    pub fn pending(&self) -> Vec<String> {
        self.tally.pending.iter().map(Piece::path).collect()
    }

    /// How many pieces were counted elsewhere, or by an earlier run.
    pub fn absorbed(&self) -> usize {
        self.absorbed
    }

    pub(crate) fn shard(&self) -> Shard {
        self.shard
    }

    pub(crate) fn network(&self) -> &Network {
        &self.network
    }

    pub(crate) fn stats(&self) -> Stats {
        self.job.stats()
    }

    pub(crate) fn algorithm(&self) -> Algorithm {
        Algorithm::of_counter(self.job.follows_dtree())
    }

    /// The job, as journals and shards name it.
    pub(crate) fn named(&self) -> &journal::Job {
        self.named.get_or_init(|| {
            let units: Vec<_> = self.units.iter().map(|unit| self.job.cube(unit)).collect();
            journal::Job::new(&self.network, &self.job.rewritten(), &units)
        })
    }

    /// Counts and checks all that is pending. If there is a `record`, it gets the lines of the pieces
    /// every few seconds.
    #[allow(clippy::type_complexity)]
    pub fn run(
        &mut self,
        mut record: Option<&mut dyn FnMut(&[String]) -> Result<(), Error>>,
        options: &Options,
    ) -> Result<(), Error> {
        while !self.tally.pending.is_empty() {
            let round = self.round(options);
            let is_due =
                record.is_some() || self.tally.pending.is_empty() || self.job.is_trace_long();
            // Without a check, even a stopped round leaves pieces that are worth keeping.
            if is_due && (round.is_ok() || !options.verify) {
                let first = self.settled.len();
                self.settle(options).inspect_err(|_| self.show_bounds(options))?;
                record.as_mut().map_or(Ok(()), |record| record(&self.lines(first)))?;
            }
            round?;
        }
        Ok(())
    }

    /// Counts some of the piece called `path`, for a few seconds at most, and returns the lines of the
    /// pieces that it finished. There is at least one.
    pub fn count_piece(&mut self, path: &str, options: &Options) -> Result<Vec<String>, Error> {
        let is_above =
            |piece: &Piece| piece.path().len() < path.len() && path.starts_with(&piece.path());
        let mut pending =
            self.job.refine(vec![Piece::WHOLE], is_above, &options.for_counter(None))?;
        pending.retain(|piece| piece.path() == path);
        if pending.is_empty() {
            return Err(Error::Request(format!("this count has no piece {path}")));
        }
        (self.tally, self.settled) = (Tally { pending, finished: Vec::new() }, Vec::new());
        let enough = self.job.stats().work + tuning::TASK_WORK;
        while !self.tally.pending.is_empty()
            && (self.tally.finished.is_empty() || self.job.stats().work < enough)
        {
            self.round(options)?;
        }
        self.settle(options)?;
        Ok(self.lines(0))
    }

    /// Takes the counts that `lines` have for pending pieces, or parts of them, and tells how many
    /// those were. A checked run takes only checked ones, unless they are `fresh` from a worker.
    pub fn absorb<'l>(
        &mut self,
        lines: impl Iterator<Item = &'l str>,
        fresh: bool,
        options: &Options,
    ) -> Result<usize, Error> {
        let entries: BTreeMap<String, Line> = lines
            .flat_map(serde_json::from_str::<Line>)
            .filter(|line| fresh || !options.verify || line.level == "proved")
            .map(|line| (line.piece.clone(), line))
            .collect();
        let job = &self.job;
        let known = |piece: &Piece| entries.get(&piece.path())?.read(piece, job, self.named());
        let is_divided = |piece: &Piece| {
            let path = piece.path();
            let mut later = entries.range::<String, _>((Bound::Excluded(&path), Bound::Unbounded));
            later.next().is_some_and(|(other, _)| other.starts_with(&path))
                && known(piece).is_none()
        };
        let (mut pending, mut taken) = (Vec::new(), Vec::new());
        for piece in
            job.refine(self.tally.pending.clone(), is_divided, &options.for_counter(None))?
        {
            match known(&piece) {
                Some(settled) => taken.push(settled),
                None => pending.push(piece),
            }
        }
        let len = taken.len();
        (self.tally.pending, self.absorbed) = (pending, self.absorbed + len);
        self.settled.append(&mut taken);
        Ok(len)
    }

    /// The sum, and its proof if every piece has one. Nothing may be pending.
    pub(crate) fn total(
        &self,
        options: &Options,
    ) -> Result<(BigUint, Option<Proved<Share>>), Error> {
        let cube = |piece| self.job.cube(piece);
        let mut cubes: Vec<_> = dealt(&self.units, self.shard, false).map(cube).collect();
        let proofs: Option<Vec<_>> = self.settled.iter().map(|one| one.proof.as_ref()).collect();
        if let Some(proofs) = proofs.filter(|_| options.verify) {
            let share = pieces::add_up(&self.network, &proofs, &cubes)?;
            return Ok((share.count.clone(), Some(share)));
        }
        cubes.extend(self.settled.iter().map(|one| cube(&one.piece)));
        check_partition(&cubes)?;
        Ok((self.lower(), None))
    }

    /// Counts all, and writes the proof to `out`. Returns the count, and what the checker made of it.
    pub(crate) fn certify(
        &mut self,
        settings: &[Setting],
        out: impl Write,
        options: &Options,
    ) -> Result<(BigUint, Proved<Total>), Error> {
        // On one thread the pieces, and so the certificate, are always the same.
        while !self.tally.pending.is_empty() {
            self.round(&options.clone().with_threads(1))?;
            if self.job.is_trace_torn() {
                return Err(Error::Memory);
            }
        }
        options.progress.enter("proving the count");
        let finished = &self.tally.finished;
        let proof = Proof {
            rewritten: self.job.rewritten(),
            cubes: finished.iter().map(|done| self.job.cube(&done.piece)).collect(),
            guide: self.job.guide(finished).ok_or(Error::Memory)?,
        };
        let limits = options.for_checker();
        Ok((self.lower(), certify_count(&self.network, (&proof, VERSION), settings, out, &limits)?))
    }

    /// The count is at least the first of these, and at most the second.
    pub fn bounds(&self) -> (BigUint, BigUint) {
        (self.lower(), self.lower() + self.job.upper_bound(&self.tally.pending))
    }

    fn show_bounds(&self, options: &Options) {
        if options.progress.coverage().is_some() {
            let (_, upper) = self.bounds();
            options.progress.cover(|coverage| coverage.upper = upper);
            self.show(options);
        }
    }

    /// Counts for up to a second. The first rounds are shorter, so that progress soon shows.
    fn round(&mut self, options: &Options) -> Result<(), Error> {
        options.progress.enter("counting");
        self.start = self.start.or(Some((Instant::now(), self.share())));
        let work = (self.job.stats().work / 4).min(tuning::ROUND_WORK);
        let advanced = self.job.advance(&mut self.tally, work, &options.for_counter(None));
        if advanced.is_err() || self.tally.pending.is_empty() {
            self.show_bounds(options);
        } else {
            self.show(options);
        }
        Ok(advanced?)
    }

    /// Has the checker count the finished pieces, if `options` ask for that and it can.
    fn settle(&mut self, options: &Options) -> Result<(), Error> {
        let Self { job, tally: Tally { finished, pending }, .. } = self;
        let mut proofs = None;
        if options.verify
            && !finished.is_empty()
            && (job.follows_dtree() || trial::allows("replay"))
        {
            options.progress.enter("proving the count");
            let new = || {
                Prover::new(self.network.clone(), Cow::Owned(job.rewritten()), options.max_memory)
            };
            let cubes: Vec<_> = finished.iter().map(|done| job.cube(&done.piece)).collect();
            if let Some(guide) = job.guide(finished) {
                let prover = self.prover.get_or_insert_with(new);
                proofs = prover.count(&cubes, &guide, &options.for_checker())?;
            }
        }
        let mut proofs = proofs.into_iter().flatten();
        for done in finished.drain(..) {
            let proof = proofs.next();
            proof
                .iter()
                .try_for_each(|one| expect_equal("the count", &done.count, one.count.clone()))?;
            self.settled.push(Settled { piece: done.piece, count: done.count, proof });
        }
        if !pending.is_empty() && job.is_trace_long() {
            job.forget(&options.for_counter(None));
        }
        Ok(())
    }

    /// The lines of the settled pieces from position `first` on.
    fn lines(&self, first: usize) -> Vec<String> {
        self.settled[first..].iter().map(|one| one.line(&self.job, self.named())).collect()
    }

    fn lower(&self) -> BigUint {
        let finished = self.tally.finished.iter().map(|done| &done.count);
        self.settled.iter().map(|settled| &settled.count).chain(finished).sum()
    }

    fn share(&self) -> f64 {
        let finished = self.tally.finished.iter().map(|done| &done.piece);
        let done: f64 =
            self.settled.iter().map(|one| &one.piece).chain(finished).map(Piece::share).sum();
        let all = done + self.tally.pending.iter().map(Piece::share).sum::<f64>();
        if all > 0.0 { done / all } else { 1.0 }
    }

    fn show(&self, options: &Options) {
        let share = self.share();
        let time_left = self.start.and_then(|(since, before)| {
            let seconds = since.elapsed().as_secs_f64() * (1.0 - share) / (share - before);
            (share > before).then(|| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        });
        options.progress.cover(|shown| {
            (shown.share, shown.time_left, shown.lower) = (share, time_left, self.lower())
        });
    }
}

/// The `units` that go to `shard`, or those that do not.
fn dealt(units: &[Piece], shard: Shard, is_own: bool) -> impl Iterator<Item = &Piece> {
    let takers = units.iter().zip((1..=shard.count()).cycle());
    takers.filter(move |&(_, taker)| (taker == shard.index()) == is_own).map(|(unit, _)| unit)
}
