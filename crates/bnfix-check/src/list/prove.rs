//! Refuting the partitions of a list, several at a time, with the results in the tree's order.

use std::io::Write;
use std::sync::Mutex;

use bnfix_network::State;
use tempfile::SpooledTempFile;
use varisat::CnfFormula;

use super::diagram;
use super::partition::{Partitions, Step};
use super::scratch::Scratch;
use crate::tuning;
use crate::{Error, Options, sat};

/// A refutation as DRAT text.
pub(crate) type Drat = Scratch<SpooledTempFile>;

const DRAT_IN_MEMORY: usize = 4 << 20;

/// What varisat found in one step; nothing for a split.
#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) missing: Option<State>,
    pub(crate) drat: Option<Drat>,
}

/// Searches the next partitions for a model of `base` that they do not list. Empty at the end.
pub(crate) fn next_batch(
    partitions: &mut Partitions<'_>,
    base: &CnfFormula,
    keep_proofs: bool,
    options: &Options,
) -> Result<Vec<(Step, Outcome)>, Error> {
    let threads = options.thread_count();
    let mut jobs = Vec::new();
    while jobs.len() < threads.saturating_mul(tuning::PARTITIONS_PER_THREAD)
        && let Some(step) = partitions.next_step()?
    {
        jobs.push((step, Err(Error::Stopped)));
    }
    let helpers = threads.min(jobs.len()).saturating_sub(1);
    let queue = Mutex::new(jobs.iter_mut());
    let take = || queue.lock().expect("taking a job cannot panic").next();
    let work = || {
        while let Some((step, outcome)) = take() {
            *outcome = search(step, base, keep_proofs, options);
        }
    };
    std::thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        (0..helpers).for_each(|_| _ = std::thread::Builder::new().spawn_scoped(scope, work));
        work();
    });
    jobs.into_iter().map(|(step, outcome)| Ok((step, outcome?))).collect()
}

fn search(step: &Step, base: &CnfFormula, keep: bool, options: &Options) -> Result<Outcome, Error> {
    let Step::Part(part) = step else { return Ok(Outcome::default()) };
    options.stop.check()?;
    let mut drat = keep.then(|| Scratch(tempfile::spooled_tempfile(DRAT_IN_MEMORY)));
    let target = drat.as_mut().map(|drat| drat as &mut dyn Write);
    let cnf = diagram::unlisted(base, part);
    let missing = sat::solve_once(&cnf, part.points.width(), target, &options.stop)?;
    Ok(Outcome { missing, drat })
}
