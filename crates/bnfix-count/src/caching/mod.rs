//! The counting search: branch, propagate, strip, split, reuse.
//!
//! This is #SAT by component caching, on a cyclic circuit in place of a CNF. What is particular to
//! it is stripping, which a CNF cannot do since it hides which way a gate points.
//!
//! # References
//!
//! - Sang, Bacchus, Beame, Kautz and Pitassi, *Combining component caching and clause learning for
//!   effective model counting* (SAT 2004): Cachet.
//! - Thurley, *sharpSAT: counting models with advanced component caching and implicit BCP*
//!   (SAT 2006): compact keys, and a cache of bounded size.

mod diagram;
mod eliminate;
mod heuristic;
mod lookahead;
mod portfolio;
mod split;
mod tall;
mod whole;
mod worker;

use bnfix_circuit::Circuit;

use crate::cache::Cache;
use crate::dnnf::Dnnf;
use crate::meter::Meter;
use crate::{Error, Options, Stats};
pub(crate) use heuristic::Heuristic;
pub(crate) use portfolio::race;
pub(crate) use tall::Intake;
pub(crate) use worker::{Attempt, Shared, Worker};

/// Searches on one thread with no eviction, and keeps every decision. The `pinned` nodes are never
/// stripped.
pub(crate) fn compile(
    circuit: &Circuit,
    pinned: &[usize],
    options: &Options,
) -> Result<(Dnnf, Stats), Error> {
    let (intake, cache, meter) = (Intake::of(circuit), Cache::new(usize::MAX), Meter::default());
    let shared = Shared {
        circuit,
        intake: intake.as_ref(),
        options,
        cache: &cache,
        trace: None,
        meter: &meter,
    };
    let Some(mut worker) = Worker::new(shared, pinned, Heuristic::vsads(circuit)) else {
        return Ok(Default::default());
    };
    worker.record = Some(Dnnf::default());
    if race(&mut worker)?.is_none() {
        worker.attempt(&[], u64::MAX)?;
    }
    let dnnf = worker.record.take().unwrap_or_default().pruned();
    drop(worker);
    Ok((dnnf, meter.stats()))
}
