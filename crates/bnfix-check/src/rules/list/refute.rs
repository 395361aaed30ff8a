//! Refuting the partitions of a list, several at a time, with the results in the tree's order.

use std::io::Write;

use bnfix_network::State;
use tempfile::SpooledTempFile;
use varisat::CnfFormula;

use super::exclusion;
use super::partition::{Partitions, Step};
use crate::kernel::sat;
use crate::run::scratch::Scratch;
use crate::run::spread::spread;
use crate::tuning;
use crate::{Error, Options};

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
    let most = threads.saturating_mul(tuning::PARTITIONS_PER_THREAD);
    let steps = std::iter::from_fn(|| partitions.next_step().transpose()).take(most);
    let steps: Vec<Step> = steps.collect::<Result<_, _>>()?;
    let search = |at: usize| search(&steps[at], base, keep_proofs, options);
    let outcomes = spread(steps.len(), threads, || search)?;
    Ok(steps.into_iter().zip(outcomes).collect())
}

fn search(step: &Step, base: &CnfFormula, keep: bool, options: &Options) -> Result<Outcome, Error> {
    let Step::Part(part) = step else { return Ok(Outcome::default()) };
    options.stop.check()?;
    let mut drat = keep.then(|| Scratch(tempfile::spooled_tempfile(DRAT_IN_MEMORY)));
    let target = drat.as_mut().map(|drat| drat as &mut dyn Write);
    let cnf = exclusion::unlisted(base, part);
    let missing = sat::solve_once(&cnf, part.points.width(), target, &options.stop)?;
    Ok(Outcome { missing, drat })
}
